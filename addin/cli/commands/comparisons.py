"""One life table against another, observed or under a scenario."""

from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

import hlyl
from addin.cli import options
from addin.cli.inputs import read_given, read_one
from addin.cli.messages import warn
from addin.cli.mortality_change import MortalityChange
from addin.cli.options import Source
from addin.cli.output import Destination
from addin.cli.sides import Sides
from hlyl.api.abridged import only_table, usable_tables
from hlyl.api.argument_groups import grouped
from hlyl.api.comparisons import SideSources
from hlyl.api.lists import cause_to_delete
from hlyl.comparison.against_baseline import direction_warning
from hlyl.comparison.decomposition import (
    Side,
    check_measure,
    check_release_applies,
    explain_gap,
    tables_compared,
)
from hlyl.comparison.deletion import delete_cause
from hlyl.construction.complete import completed
from hlyl.construction.raw import AnyTable
from hlyl.errors import HlylError, InputError
from hlyl.labels import Label
from hlyl.lost_years.calibration import DEFAULT_RELEASE
from hlyl.notes import steps, warnings
from hlyl.reading.options import OptionsUsed, parse_columns
from hlyl.reading.selection import left_out
from hlyl.table import LifeTable

commands = typer.Typer()

_LISTS = "Causes of death and prevalence"
_CauseColumns = Annotated[
    str,
    Option(
        help="Name the columns of the list by cause, or its total: cause=B,deaths=D,total=C00. total=sum confirms "
        "that the causes are complete.",
        rich_help_panel=_LISTS,
    ),
]


def _file(text: str) -> object:
    return Option(help=text, rich_help_panel=_LISTS)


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
    causes: Annotated[Path | None, _file("One file with the deaths by age and cause of both A and B.")] = None
    causes_a: Annotated[Path | None, _file("A's deaths by age and cause. It can be A's own file.")] = None
    causes_b: Annotated[Path | None, _file("B's deaths by age and cause. It can be B's own file.")] = None
    cause_columns: _CauseColumns = ""
    prevalence: Annotated[Path | None, _file("One file with the share in ill health of both A and B.")] = None
    prevalence_a: Annotated[Path | None, _file("A's share in ill health by age.")] = None
    prevalence_b: Annotated[Path | None, _file("B's share in ill health by age.")] = None
    prevalence_columns: Annotated[str, _file("Name the columns of the prevalence: prevalence=C.")] = ""

    def __post_init__(self) -> None:
        _refuse_if_replaced("causes", self.causes, self.causes_a, self.causes_b)
        _refuse_if_replaced("prevalence", self.prevalence, self.prevalence_a, self.prevalence_b)

    def sources(self, source: Source, side: str, shared: OptionsUsed | None = None) -> SideSources:
        selection = source.selection()
        return SideSources(
            partial(_read_side, source, side, shared),
            source.inputs[0],
            getattr(self, f"causes_{side}") or self.causes,
            getattr(self, f"prevalence_{side}") or self.prevalence,
            Label(population=selection.population, sex=selection.sex, year=",".join(selection.years)),
            parse_columns(self.cause_columns),
            parse_columns(self.prevalence_columns),
            source.options.opening,
        )


def _read_side(source: Source, side: str, shared: OptionsUsed | None) -> AnyTable:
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


@commands.command()
@grouped
def scale(
    source: Source,
    destination: Destination,
    change: MortalityChange,
    cause: Annotated[
        Path | None,
        _file("Remove a cause of death. The file has its deaths, and those from all causes, by age."),
    ] = None,
    cause_name: Annotated[
        str,
        _file(
            "The cause, if the file has several. Join two with a plus sign, or give a range of ICD-10 codes, such as "
            "C00-C97."
        ),
    ] = "",
    reduction: Annotated[
        float | None,
        _file("Lower the cause's death rates by this share, such as 0.2, instead of removing it."),
    ] = None,
    cause_columns: _CauseColumns = "",
) -> None:
    """Rebuild the life table with changed mortality, or without a cause of death. Any command can read its CSV."""
    if cause and change.scales_all_causes:
        raise InputError(
            "--factor and --improvement change all causes of death. To lower one cause by 20%, give --cause "
            "with --reduction 0.2."
        )
    if not cause and (cause_name or cause_columns or reduction is not None):
        raise InputError("--reduction, --cause-name and --cause-columns go with --cause FILE.")
    lists = _Lists(causes=cause, cause_columns=cause_columns)
    sources = replace(lists.sources(source, "a"), read_table=partial(read_one, source))
    table = completed(found := sources.table())
    if table is not found:
        warn(" ".join(table.notes))
    if cause:
        shares = cause_to_delete(table, cause, cause_name, sources.columns_of_causes)
        changed = delete_cause(
            table, shares, 1.0 if reduction is None else reduction, change.from_age, change.to_age
        )
    else:
        changed = change.applied_to(table)
    added = changed.notes[len(table.notes) :]
    for note in added if cause else warnings(added):
        warn(note)
    warn(_at_unchanged_health(table, changed))
    warn(direction_warning(table, changed))
    destination.show(changed.in_hmd_layout())


def _at_unchanged_health(baseline: LifeTable, scenario: LifeTable) -> str:
    """Nothing where the model has no figure, as for a table of unknown sex."""
    try:
        years = hlyl.compare_scenario(baseline, scenario).healthy_le
    except HlylError:
        return ""
    return (
        f"At unchanged health, healthy life expectancy at birth goes from {years.baseline:.2f} to "
        f"{years.scenario:.2f}. The share in ill health is modelled."
    )
