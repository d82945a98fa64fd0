"""Record where the life table workbook has its formulas, so that `hlyl fill` can name what a user has changed.

    python -m scripts.record_layout [FOLDER]

Run this whenever the sheets change. A released format's record must stay as it is, so raise the format's version
first. FOLDER holds an earlier release's source, as `git archive` gives it, and records that release instead.
"""

import csv
import json
import os
import subprocess
import sys
import tempfile
from dataclasses import asdict, replace
from pathlib import Path

from hlyl.construction.example import example_table
from scripts.shared_data import ROOT
from workbook_templates.life_table.carrying.layout import VALUE, Layout, kind_of, paste_names, record_path
from workbook_templates.life_table.carrying.saved import Saved
from workbook_templates.life_table.content import EDITIONS
from workbook_templates.machinery.rectangles import ranges
from workbook_templates.pasted_table.reading.years import MOST_YEARS

# In format 1 some working sheets stand before About. They are known by these names.
WORKING_NAMES = ("calc_ready", "calc_countries", "calc_years")


def workbooks(release, edition, folder):
    """Blank, filled from one year, and filled from as many as it can hold."""
    table = example_table("female")
    series = [replace(table, label=replace(table.label, year=str(1700 + step))) for step in range(MOST_YEARS)]
    commands = [["template"]]
    for name, tables in (("one.csv", series[:1]), ("many.csv", series)):
        with (folder / name).open("w", newline="") as file:
            csv.writer(file).writerows(
                [tables[0].to_rows()[0], *(r for t in tables for r in t.to_rows()[1:])]
            )
        commands.append(["fill", folder / name, "--sex", "female"])
    environment = os.environ | {"PYTHONPATH": str(release), "HLYL_DATA_DIR": str(folder)}
    for command in commands:
        options = ["--edition", edition, "-o", folder / "made.xlsx", "--force"]
        subprocess.run(
            [sys.executable, "-c", "from addin.cli import main; main()", *command, *options],
            cwd=release,
            env=environment,
            check=True,
            stdout=subprocess.DEVNULL,
        )
        yield Saved.read(folder / "made.xlsx")


def layout_of(samples):
    front, working = {}, {}
    for saved in samples:
        titles = list(saved.titles)
        after_about = titles[titles.index("About") + 1 :]
        working_sheets = {*after_about, *(saved.names[name].sheet for name in WORKING_NAMES)}
        paste_sheets = {saved.names[name].sheet for name in paste_names(saved.names)}
        for title in titles:
            kinds = {at: kind_of(entry.formula) for at, entry in saved.cells(title).items()}
            if title in working_sheets:
                formulas = {at for at, kind in kinds.items() if kind != VALUE}
                working[title] = working.get(title, formulas) & formulas
            elif title not in paste_sheets:
                for at, kind in kinds.items():
                    front.setdefault(title, {}).setdefault(kind, set()).add(at)
    names = samples[0].names
    return Layout(
        {title: {kind: " ".join(ranges(at)) for kind, at in kinds.items()} for title, kinds in front.items()},
        {title: " ".join(ranges(at)) for title, at in working.items()},
        {name: str(place) for name, place in names.items() if name.startswith(("input_", "whatif_"))},
    )


def main(release=ROOT):
    layouts = {}
    for edition in EDITIONS:
        with tempfile.TemporaryDirectory() as folder:
            made = list(workbooks(Path(release).resolve(), edition, Path(folder)))
        layouts[edition] = asdict(layout_of(made))
    path = record_path(made[0].format_version)
    path.write_text(json.dumps(layouts, indent=1) + "\n", encoding="utf-8")
    print(f"Wrote {path}")


if __name__ == "__main__":
    main(*sys.argv[1:])
