"""A change in mortality, or in health: its life table, and what it does to healthy life expectancy."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from typer import Option

import hlyl
from addin.cli import options
from addin.cli.anchor_options import with_other_years
from addin.cli.inputs import read_one, with_lists
from addin.cli.messages import warn
from addin.cli.options import Source, list_option
from addin.cli.output import Destination
from hlyl.api.anchor import Anchor
from hlyl.api.argument_groups import grouped
from hlyl.api.lists import cause_to_delete
from hlyl.api.scenarios import compare_from_best
from hlyl.comparison.against_baseline import direction_warning
from hlyl.comparison.deletion import delete_cause
from hlyl.construction.complete import completed
from hlyl.errors import HlylError, InputError
from hlyl.lost_years.calibration import DEFAULT_RELEASE
from hlyl.notes import warnings
from hlyl.table import OPEN_AGE, LifeTable

commands = typer.Typer()


@dataclass(frozen=True)
class MortalityChange:
    factor: Annotated[
        float | None, Option(help="Multiply the death rates by this: 0.9 makes them 10% lower.")
    ] = None
    from_age: Annotated[int, Option(help="The first age at which mortality changes.")] = 0
    to_age: Annotated[int, Option(help="The last age at which mortality changes.")] = OPEN_AGE
    improvement: Annotated[float | None, Option(help="A yearly fall in the death rates, such as 0.02.")] = (
        None
    )
    for_years: Annotated[float | None, Option(help="The number of years for which that fall goes on.")] = None

    @property
    def scales_all_causes(self) -> bool:
        return self.factor not in (None, 1) or bool(self.improvement or self.for_years)

    def applied_to(self, table: LifeTable) -> LifeTable:
        return hlyl.scale_mortality(
            table, self.factor, self.from_age, self.to_age, self.improvement, self.for_years
        )


@commands.command()
@grouped
def what_if(
    source: Source,
    destination: Destination,
    change: MortalityChange,
    scenario: Annotated[
        Path | None,
        Option(help="A file with the scenario's own life table, such as one that `hlyl scale` wrote."),
    ] = None,
    prevalence_factor: Annotated[
        float, Option(help="Multiply the share in ill health at each age by this: 0.9 is 10% lower.")
    ] = 1.0,
    release: options.Calibration = DEFAULT_RELEASE,
    lost_at_birth: Annotated[
        str | None,
        Option(
            metavar="YEARS",
            help="The baseline's years lost at birth, if known. Or best, for the figure to quote. Default: calibrated.",
        ),
    ] = None,
    lost_at_60: Annotated[float | None, Option(help="The baseline's years lost at 60, if known.")] = None,
) -> None:
    """Show how a scenario changes healthy life expectancy, if people of each age stay as healthy as they are."""
    baseline = read_one(source)
    start = read_one(Source([scenario], sex=source.sex or baseline.label.sex)) if scenario else baseline
    tables = baseline, change.applied_to(start)
    try:
        years = None if lost_at_birth is None else float(lost_at_birth)
    except ValueError:
        anchor = with_other_years(Anchor(), source)
        found = compare_from_best(*tables, prevalence_factor, release, str(lost_at_birth), lost_at_60, anchor)
    else:
        found = hlyl.compare_scenario(
            *tables, prevalence_factor, release=release, lost_at_birth=years, lost_at_60=lost_at_60
        )
    destination.show(found)


@commands.command()
@grouped
def scale(
    source: Source,
    destination: Destination,
    change: MortalityChange,
    cause: Annotated[
        Path | None,
        list_option(
            help="Remove a cause of death. The file has its deaths, and those from all causes, by age."
        ),
    ] = None,
    cause_name: Annotated[
        str,
        list_option(
            help="The cause, if the file has several. Join two with a plus sign, or give a range of ICD-10 codes, "
            "such as C00-C97."
        ),
    ] = "",
    reduction: Annotated[
        float | None,
        list_option(help="Lower the cause's death rates by this share, such as 0.2, instead of removing it."),
    ] = None,
    cause_columns: options.CauseColumns = "",
) -> None:
    """Rebuild the life table with changed mortality, or without a cause of death. Any command can read its CSV."""
    if cause and change.scales_all_causes:
        raise InputError(
            "--factor and --improvement change all causes of death. To lower one cause by 20%, give --cause "
            "with --reduction 0.2."
        )
    if not cause and (cause_name or cause_columns or reduction is not None):
        raise InputError("--reduction, --cause-name and --cause-columns go with --cause FILE.")
    sources = with_lists(source, partial(read_one, source), cause, cause_columns)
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
