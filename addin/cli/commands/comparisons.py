"""`hlyl decompose`: the gap between two life tables."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from addin.cli import options
from addin.cli.inputs import read_given, with_lists
from addin.cli.messages import warn
from addin.cli.options import Source, list_option
from addin.cli.output import Destination
from addin.cli.sides import Sides
from hlyl.api.abridged import only_table, usable_tables
from hlyl.api.argument_groups import grouped
from hlyl.api.comparisons import SideSources
from hlyl.comparison.decomposition import (
    Side,
    check_measure,
    check_release_applies,
    explain_gap,
    tables_compared,
)
from hlyl.construction.raw import AnyTable
from hlyl.errors import InputError
from hlyl.lost_years.calibration import DEFAULT_RELEASE
from hlyl.notes import steps
from hlyl.reading.options import OptionsUsed
from hlyl.reading.selection import left_out

commands = typer.Typer()


def _refuse_if_replaced(name: str, for_both: object, for_a: object, for_b: object) -> None:
    if for_both and for_a and for_b:
        raise InputError(f"--{name} has no effect, because --{name}-a and --{name}-b replace it.")


@dataclass(frozen=True)
class _Pair(Source):
    inputs: Annotated[
        list[Path],
        Argument(metavar="A [B]", help="Two life table files, or one that holds both.", readable=False),
    ]

    def check_not_replaced(self, sides: Sides) -> None:
        for name in ("year", "sex", "population", "sheet", "columns"):
            _refuse_if_replaced(
                name,
                getattr(self, "years" if name == "year" else name),
                *(sides.of(side, name) for side in "ab"),
            )

    def side(self, sides: Sides, side: str) -> Source:
        year = sides.of(side, "year")
        return replace(
            self,
            inputs=[self.inputs[0 if side == "a" else -1]],
            years=[year] if year else self.years,
            sex=sides.of(side, "sex") or self.sex,
            population=sides.of(side, "population") or self.population,
            sheet=sides.of(side, "sheet") or self.sheet,
            columns=sides.of(side, "columns") or self.columns,
        )


@dataclass(frozen=True)
class _Lists:
    causes: Annotated[
        Path | None, list_option(help="One file with the deaths by age and cause of both A and B.")
    ] = None
    causes_a: Annotated[
        Path | None, list_option(help="A's deaths by age and cause. It can be A's own file.")
    ] = None
    causes_b: Annotated[
        Path | None, list_option(help="B's deaths by age and cause. It can be B's own file.")
    ] = None
    cause_columns: options.CauseColumns = ""
    prevalence: Annotated[
        Path | None, list_option(help="One file with the share in ill health of both A and B.")
    ] = None
    prevalence_a: Annotated[Path | None, list_option(help="A's share in ill health by age.")] = None
    prevalence_b: Annotated[Path | None, list_option(help="B's share in ill health by age.")] = None
    prevalence_columns: Annotated[
        str, list_option(help="Name the columns of the prevalence: prevalence=C.")
    ] = ""

    def __post_init__(self) -> None:
        _refuse_if_replaced("causes", self.causes, self.causes_a, self.causes_b)
        _refuse_if_replaced("prevalence", self.prevalence, self.prevalence_a, self.prevalence_b)

    def sources(self, source: Source, side: str, shared: OptionsUsed) -> SideSources:
        causes = getattr(self, f"causes_{side}") or self.causes
        prevalence = getattr(self, f"prevalence_{side}") or self.prevalence
        read = partial(_read_side, source, side, shared)
        return with_lists(source, read, causes, self.cause_columns, prevalence, self.prevalence_columns)


def _read_side(source: Source, side: str, shared: OptionsUsed) -> AnyTable:
    found = read_given(source, shared)
    table = only_table(usable_tables(found, latest=not source.years), side)
    if not source.years:
        warn(left_out(found, [table]))
    return table


@commands.command()
@grouped
def decompose(
    pair: _Pair,
    sides: Sides,
    lists: _Lists,
    destination: Destination,
    measure: Annotated[
        str, Option(help="e0 (life expectancy), direct (years lost) or healthy_le (healthy life expectancy).")
    ] = "e0",
    width: Annotated[
        int | None, Option(help="Join the ages into groups of this many years, such as 10.")
    ] = None,
    release: options.Calibration = DEFAULT_RELEASE,
) -> None:
    """Explain the gap between two life tables, B less A: by age, by cause, or as mortality and disability.

    With -o FILE.xlsx, the two tables fill the compare workbook. With --width, that file holds the printed table.
    """
    if len(pair.inputs) > 2:
        raise InputError(f"Give two files to compare, not {len(pair.inputs)}.")
    sides.check_differ(pair.inputs[0], pair.inputs[1] if len(pair.inputs) > 1 else None)
    pair.check_not_replaced(sides)
    measure = check_measure(measure)
    used = OptionsUsed()
    a, b = (lists.sources(pair.side(sides, side), side, used).read(side.upper(), measure) for side in "ab")
    used.check()
    for name, table in zip("AB", tables_compared(a, b, measure), strict=True):
        if taken := steps(table.notes):
            warn(" ".join([f"Table {name}:", *taken]))
    if (
        not (pair.years or sides.year_a or sides.year_b)
        and len({a.table.label.year, b.table.label.year} - {""}) > 1
    ):
        warn("Each file's latest year was used, and the two differ. To compare the same year, give --year.")
    # The compare workbook has every measure, so it uses the release whichever is asked for.
    if width or not destination.is_workbook:
        check_release_applies(a, measure, release)
    gap = explain_gap(a, b, measure, width, release)
    destination.show(gap, workbook=None if width else partial(_workbook, a, b, measure, release))


def _workbook(a: Side, b: Side, measure: str, release: str) -> bytes:
    from workbook_templates.compare.build import compare_workbook

    return compare_workbook(a, b, measure, release)
