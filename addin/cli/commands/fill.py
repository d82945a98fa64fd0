"""`hlyl fill`: a workbook from a life table, or a folder of workbooks from many."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from addin.cli import options, own_workbooks
from addin.cli.messages import Faults, warn, with_progress
from addin.cli.options import Source
from addin.cli.parallel import in_parallel
from addin.cli.workbook_summary import summary
from hlyl.advice import called_from
from hlyl.api.argument_groups import grouped
from hlyl.errors import HlylError, InputError, choose
from hlyl.lost_years.calibration import DEFAULT_RELEASE, calibrations
from hlyl.places.lookup import find_place, require_place
from hlyl.reading.found import Found
from hlyl.reading.reader import scan
from hlyl.reading.selection import by_series, latest_year
from hlyl.saving import check_free, save
from hlyl.table import LifeTable
from workbook_templates.life_table.content import EDITIONS, Changes, Content

commands = typer.Typer()


@commands.command()
@grouped
def fill(
    source: Source,
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", help="An .xlsx file, or a folder that gets one workbook for each table."
        ),
    ],
    country: Annotated[
        str | None,
        typer.Option(
            help="The country or region to compare with WHO. By default it is the one in the file's title."
        ),
    ] = None,
    edition: Annotated[
        str | None, typer.Option(help="portable (the default, which needs nothing installed) or addin.")
    ] = None,
    all_years: Annotated[
        bool,
        typer.Option(
            "--all-years", help="Put every year of the file into the workbook, for its year dropdown."
        ),
    ] = False,
    who: options.Who = None,
    release: Annotated[
        str | None,
        typer.Option(
            help=f"The WHO release that the calibrated estimate predicts: {DEFAULT_RELEASE} or ghe2016. By "
            "default it follows the WHO figures that the table is compared with."
        ),
    ] = None,
    force: options.Force = False,
) -> None:
    """Fill a workbook from a life table. It shows the latest year, unless you give --year.

    Given an earlier life table workbook, it makes a new one with the same paste and inputs.
    """
    is_folder = output.is_dir() or not output.suffix
    if not is_folder:
        check_workbook_name(output)
        check_free(output, force)
    changes = Changes(
        choose("edition", edition, EDITIONS) if edition else "",
        options.who_release(who) if who else None,
        country=require_place(country).name if country else "",
        calibration=choose("calibrated release", release, calibrations()) if release else "",
    )
    if own_workbooks.can_be_carried(source, is_folder):
        own_workbooks.carry_all(source, changes, output, is_folder, force)
        return
    settings = Content(
        changes.edition or "portable",
        changes.who or options.who_release(None),
        all_years=all_years,
        # With one year pasted, a blank year goes on working when the analyst pastes another table.
        fixed_year=all_years and bool(source.years),
        country=changes.country,
        calibration=changes.calibration,
    )
    _fill_from_tables(source, settings, output, is_folder, force)


def _fill_from_tables(source: Source, settings: Content, output: Path, is_folder: bool, force: bool) -> None:
    # The Trend sheet needs every year, so the years are chosen after reading.
    selection, faults = source.selection(), Faults()
    found = list(scan(source.inputs, source.options, replace(selection, years=())))
    own_workbooks.warn_of_inputs_left(source.inputs, (item.label for item in found))
    chosen = selection.exact([kept for item in found if (kept := selection.keep(item))])
    if is_folder and chosen:
        tables = _file_names(_each_table(chosen, bool(source.years), faults), output)
        warn(selection.years_not_found(item.label for item in chosen))
    else:
        tables = {output: selection.latest(chosen)}
    for path in tables:
        check_free(path, force)
    series = by_series(found)
    contents = {
        path: _content(settings, table, series.get(table.label.series, [])) for path, table in tables.items()
    }
    errors = in_parallel(partial(_write, force=force), list(contents.items()))
    for (path, content), error in zip(with_progress(contents.items(), "workbooks"), errors, strict=True):
        if error:
            faults.report(error)
            continue
        if not is_folder:
            print(summary(content))
        warn(_why_no_country(content))
        warn(f"Wrote {path}")
    faults.finish()


@called_from("command")
def _write(job: tuple[Path, Content], force: bool) -> str:
    """Returns the error's message, or "". It may run in another process."""
    from workbook_templates.life_table.build import life_table_workbook

    path, content = job
    try:
        save(path, life_table_workbook(content), force)
    except HlylError as error:
        return str(error)
    return ""


def check_workbook_name(path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        raise InputError(f"A workbook's name must end in .xlsx; not {path}.")


def _each_table(chosen: Sequence[Found], years_given: bool, faults: Faults) -> list[LifeTable]:
    series = by_series(chosen)
    wanted = [item for items in series.values() for item in (items if years_given else latest_year(items))]
    tables = [item for item in wanted if isinstance(item, LifeTable)]
    for item in wanted:
        if not isinstance(item, LifeTable):
            (faults.report if item.is_fault or not tables else warn)(str(item))
    return tables


def _file_names(tables: Sequence[LifeTable], folder: Path) -> dict[Path, LifeTable]:
    named: dict[Path, LifeTable] = {}
    for table in tables:
        label = table.label
        words = re.findall(r"[^\W_]+", label.population or Path(label.series.source).stem)
        stem = "-".join(filter(None, ["-".join(words)[:60] or "table", label.sex, label.year])).lower()
        stem = re.sub(r"[^\w-]", "-", stem)
        names = (f"{stem}{f'-{number}' if number > 1 else ''}.xlsx" for number in range(1, len(tables) + 1))
        named[next(folder / name for name in names if folder / name not in named)] = table
    return named


def _content(settings: Content, table: LifeTable, related: Sequence[Found]) -> Content:
    label = table.label
    same = [item for item in related if isinstance(item, LifeTable)]
    by_year = {item.label.year: item for item in same if item.label.year}
    # Tables with no year, or the same one, are not a series over time.
    series = [by_year[year] for year in sorted(by_year)] if 0 < len(by_year) == len(same) else [table]
    place = find_place(settings.country or label.population)
    return replace(settings, table=table, series=series, country=place.name if place else "")


def _why_no_country(content: Content) -> str:
    if content.country or content.table is None:
        return ""
    population = content.table.label.population
    why = f"{population} is not a WHO member state" if population else "the file names none"
    return (
        f"The country is left empty: {why}. To compare with WHO, pick one in the workbook or give --country."
    )
