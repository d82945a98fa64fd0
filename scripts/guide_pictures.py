"""Draw the pictures of the guides that `scripts.pictures` does not take, from our own examples."""

import io
import re
from dataclasses import replace

from openpyxl import Workbook

import hlyl
from hlyl.api.lists import survey_for
from hlyl.reading.reader import read_raw_cells
from hlyl.sampling.chiang import observed_counts
from scripts import pages
from scripts.pictures import Window
from scripts.shared_data import DATA
from tests.pastes import Pasted
from workbook_templates.health_expectancy.build import health_expectancy_workbook
from workbook_templates.life_table.build import life_table_book
from workbook_templates.life_table.content import Content
from workbook_templates.machinery.packaging import to_bytes

PICTURES = pages.DOCS / "pictures"


def gap_by_age():
    a, b = (hlyl.read_table(DATA / "hmd" / "SWE.fltper_1x1.txt", year=year) for year in (1970, 2019))
    gap = hlyl.decompose(a, b, width=10)
    axes = gap.plot()
    axes.set_title(f"Swedish women, 2019 less 1970: {gap.gap:+.1f} years (Human Mortality Database)")
    axes.figure.set_size_inches(8, 3.6)
    axes.figure.savefig(PICTURES / "gap-by-age.png", dpi=100, bbox_inches="tight")


def years_by_age():
    sweden = hlyl.read_table(DATA / "hmd" / "SWE.fltper_1x1.txt", year=2019)
    axes = hlyl.years_lost_by_age(sweden, "best").plot()
    axes.figure.set_size_inches(8, 3.6)
    axes.figure.savefig(PICTURES / "years-by-age.png", dpi=100, bbox_inches="tight")


def formulas():
    """A user's own sheet in Calc, with the add-in's formulas typed beside a table of age and qx."""
    calls = ("HLYL(A1:B111)", 'HLYL(A1:B111,"calibrated",0,"",1,"female")', "MODAL_AGE(A1:B111)")
    book, saved = Workbook(), io.BytesIO()
    sheet = book.active
    for row in [("Age", "qx"), *enumerate(hlyl.example_table("female").qx[:-1].tolist())]:
        sheet.append(row)
    for row, call in enumerate(calls, start=2):
        sheet[f"D{row}"], sheet[f"E{row}"].number_format = f"={call}", "0.00"
        sheet[f"D{row}"].data_type = "s"
    sheet.column_dimensions["D"].width = 44
    book.save(saved)
    with Window(saved.getvalue(), with_addin=True) as window:
        for row, call in enumerate(calls, start=2):
            window.go_to(f"E{row}", f"={call}")
        window.go_to("E3")
        window.picture(PICTURES / "formulas.png", "760x190+0+80")


def local_area():
    guide = (pages.DOCS / "guides/local-area.md").read_text(encoding="utf-8")
    blocks = re.findall(r"```csv\n(.*?)```", guide, re.DOTALL)
    counts, survey, _ = ([line.split(",") for line in block.splitlines()] for block in blocks)
    area = replace(observed_counts(read_raw_cells(counts)[0]), label=hlyl.Label(population="A made-up town"))
    with Window(health_expectancy_workbook(area, survey_for(hlyl.Label(), survey))) as window:
        window.picture(PICTURES / "local-area.png")


def layout():
    """The built-in example, laid out as an office might publish it."""
    men, women = (hlyl.example_table(sex) for sex in ("male", "female"))
    rows = [
        ["Sterbetafel"],
        [None, "Männer", None, "Frauen"],
        ["Vollendetes Alter", *["Sterbefälle je 1000", "Überlebende"] * 2],
        *(
            [
                f"{age} Jahre",
                *(
                    x
                    for one in (men, women)
                    for x in (round(1000 * float(one.qx[age]), 2), round(one.lx[age]))
                ),
            ]
            for age in range(101)
        ),
        ["Quelle: ein Beispiel"],
    ]
    typed = {"age_column": "A", "figures_column": "D", "figures": "qx/1000"}
    pasted = Pasted(rows, sex="female", book=life_table_book(Content()), **typed)
    sheet = pasted.book.active = pasted.book["Layout"]
    sheet.sheet_view.selection[0].activeCell = sheet.sheet_view.selection[0].sqref = "N1"
    with Window(to_bytes(pasted.book)) as window:
        window.picture(PICTURES / "layout.png", "1330x545+40+162")


if __name__ == "__main__":
    layout()
    gap_by_age()
    years_by_age()
    formulas()
    local_area()
