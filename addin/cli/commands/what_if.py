"""What a change in mortality, or in health, does to healthy life expectancy."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Option

import hlyl
from addin.cli import options
from addin.cli.anchor_options import with_other_years
from addin.cli.inputs import read_one
from addin.cli.mortality_change import MortalityChange
from addin.cli.options import Source
from addin.cli.output import Destination
from hlyl.api.anchor import Anchor
from hlyl.api.argument_groups import grouped
from hlyl.api.scenarios import compare_from_best
from hlyl.lost_years.calibration import DEFAULT_RELEASE

commands = typer.Typer()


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
