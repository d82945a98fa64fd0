"""Health surveys and local areas."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from addin.cli.inputs import read_given
from addin.cli.messages import Faults, warn
from addin.cli.options import Source
from addin.cli.output import Destination
from addin.cli.sides import Sides
from hlyl.api.abridged import only_table, usable_tables
from hlyl.api.argument_groups import grouped
from hlyl.api.lists import holds_prevalence, opened_alike, survey_for
from hlyl.api.surveys import by_area, health_by_area
from hlyl.construction.abridged import CHIANG_A0
from hlyl.construction.raw import AnyTable
from hlyl.errors import InputError
from hlyl.health_expectancy.sullivan import health_expectancy, table_used
from hlyl.health_expectancy.survey import Survey
from hlyl.notes import steps
from hlyl.reading.found import Unusable
from hlyl.reading.lists.expectancies import read_expectancies
from hlyl.reading.options import parse_columns
from hlyl.reading.selection import left_out
from hlyl.results.blocks import after_labels
from hlyl.results.ranking import Ranking
from hlyl.results.result import Result
from hlyl.sampling.chiang import observed_counts
from hlyl.sampling.difference import Expectancies, difference_test
from hlyl.sampling.normal import DEFAULT_LEVEL

commands = typer.Typer()

_Level = Annotated[float, Option(help="The interval's confidence level.")]
_A0 = "The share of the first age group that is lived by the infants who die in it."


@commands.command()
@grouped
def life_expectancy(
    source: Source,
    destination: Destination,
    level: _Level = DEFAULT_LEVEL,
    a0: Annotated[float, Option(help=_A0)] = CHIANG_A0,
    open_age: Annotated[
        int | None, Option(help="Join the groups from this age on into one open group, such as 85+.")
    ] = None,
) -> None:
    """Life expectancy with Chiang's interval, from deaths and population by age group.

    Each area gets a block of rows. With -o FILE.xlsx, one area fills the health expectancy workbook, and many are
    ranked in a chart.
    """
    areas = read_given(source)
    found, unusable = by_area(areas, level, a0, open_age)
    if unusable and len(areas) == 1:
        raise InputError(str(unusable[0]))
    workbook = None
    if len(areas) == 1:
        workbook = partial(_workbook, only_table(areas), None, level, a0, None, open_age)
    _show_areas(destination, found, unusable, level, workbook)


@commands.command()
@grouped
def sullivan(
    source: Source,
    destination: Destination,
    prevalence: Annotated[
        Path | None,
        Option(
            help="A file with the share in ill health by age group, and the number surveyed. It is not needed "
            "if the table's own file has a column headed prevalence."
        ),
    ] = None,
    prevalence_columns: Annotated[
        str, Option(help="Name the survey's columns by letter or heading: prevalence=C,surveyed=D.")
    ] = "",
    level: _Level = DEFAULT_LEVEL,
    a0: Annotated[
        float | None,
        Option(help=f"{_A0} With it, the groups are used as they stand, as in the Sullivan guide."),
    ] = None,
    q0: Annotated[
        float | None, Option(help="Infant deaths per birth, to use as the first probability of dying.")
    ] = None,
) -> None:
    """Healthy life expectancy by Sullivan's method, from a life table or deaths and population, and a survey.

    Each area gets a block of rows. With -o FILE.xlsx, one area fills the health expectancy workbook, and many are
    ranked in a chart.
    """
    raw = read_given(source)
    tables = usable_tables(raw, latest=not source.years)
    warn(left_out(raw, tables))
    path, columns = prevalence or _own_file(source), parse_columns(prevalence_columns)
    if not prevalence:
        columns = opened_alike(source.options.opening, columns)
    if len(tables) > 1:
        found, unusable = health_by_area(tables, path, columns, level, a0, q0)
        return _show_areas(destination, found, unusable, level)
    table = only_table(tables)
    if destination.is_workbook:
        # The workbook starts from counts, and always takes their age groups as they stand.
        table, a0 = observed_counts(table), CHIANG_A0 if a0 is None else a0
    survey = survey_for(table.label, path, columns)
    result = health_expectancy(table, survey, level, a0, q0)
    name = table.label if any(table.label.to_record().values()) else table.label.source
    warn(" ".join([f"Table: {name}.", *steps(table_used(table, a0, q0).notes)]))
    destination.show(result, workbook=lambda: _workbook(table, survey, level, a0 or 0.0, q0))


def _show_areas(
    destination: Destination,
    found: Result,
    unusable: Sequence[Unusable],
    level: float,
    workbook: Callable[[], bytes] | None = None,
) -> None:
    faults = Faults()
    for fault in unusable:
        faults.report(fault)
    destination.show(after_labels(found), workbook=workbook, ranking=Ranking.of_expectancies(found, level))
    faults.finish()


def _own_file(source: Source) -> Path:
    if len(source.inputs) > 1 or not holds_prevalence(source.inputs[0], source.options.opening):
        raise InputError("No column is headed prevalence. Give the survey with --prevalence FILE.")
    return source.inputs[0]


def _workbook(
    table: AnyTable,
    survey: Survey | None,
    level: float,
    a0: float,
    q0: float | None,
    open_age: int | None = None,
) -> bytes:
    from workbook_templates.health_expectancy.build import health_expectancy_workbook

    return health_expectancy_workbook(observed_counts(table, open_age), survey, level, a0, q0)


@commands.command()
@grouped
def difference(
    a: Annotated[
        Path,
        Argument(
            help="A file that hlyl life-expectancy or hlyl sullivan wrote, or one with columns of age, estimate "
            "and standard error."
        ),
    ],
    sides: Sides,
    destination: Destination,
    b: Annotated[
        Path | None, Argument(help="A second such file. Leave it out if A's file holds both.")
    ] = None,
    level: _Level = DEFAULT_LEVEL,
) -> None:
    """Test whether two life expectancies, or two healthy life expectancies, differ by more than chance."""
    sides.check_differ(a, b)
    first, second = _expectancies(a, sides, "a"), _expectancies(b or a, sides, "b")
    destination.show(difference_test(first, second, level))


def _expectancies(path: Path, sides: Sides, side: str) -> Expectancies:
    chosen = {key: value for key in ("year", "sex", "population", "sheet") if (value := sides.of(side, key))}
    return read_expectancies(path, chosen | parse_columns(sides.of(side, "columns")), f"columns_{side}")
