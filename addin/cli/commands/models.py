"""Laws of mortality and the health state."""

from itertools import islice
from typing import Annotated

import typer
from typer import Option

import hlyl
from addin.cli import options
from addin.cli.inputs import Batch, read_one
from addin.cli.options import Source
from addin.cli.output import Destination
from hlyl.api.argument_groups import grouped
from hlyl.api.report import BATCH, label_record
from hlyl.laws.fitting import fit_laws
from hlyl.results.result import Listing, Record, columns_of
from hlyl.table import LifeTable

commands = typer.Typer()


@commands.command()
@grouped
def fit(
    source: Source,
    destination: Destination,
    law: options.LawName = "weibull",
    from_age: options.FirstAge = None,
    to_age: options.LastAge = None,
) -> None:
    """Fit a law of mortality to each table: parameters, standard errors and R squared."""
    batch, rows = Batch(source), list[Record]()
    tables = (item for item in batch if isinstance(item, LifeTable))
    while some := list(islice(tables, BATCH)):
        for table, fitted in zip(some, fit_laws(some, law, from_age, to_age).records(), strict=True):
            note = " ".join([*table.notes, str(fitted["note"])]).strip()
            rows.append({**label_record(table.label), **fitted, "note": note})
    destination.show(Listing(columns_of(rows)))
    batch.faults.finish()


@commands.command()
@grouped
def curve(
    source: Source,
    destination: Destination,
    law: options.LawName = "weibull",
    from_age: options.FirstAge = None,
    to_age: options.LastAge = None,
) -> None:
    """A fitted law's deaths and death rates at every age, beside the table's."""
    destination.show(hlyl.fit_law(read_one(source), law, from_age, to_age).by_age())


@commands.command()
@grouped
def stability(source: Source, destination: Destination, from_age: options.FromAge = 0) -> None:
    """The power law's b and T for each last age fitted."""
    destination.show(hlyl.power_stability(read_one(source), from_age))


@commands.command()
@grouped
def health_state(
    source: Source,
    destination: Destination,
    by_age: Annotated[bool, Option("--by-age", help="Give H at every age instead.")] = False,
) -> None:
    """The health state function's peak and zero ages, its areas, and LHLY1 to LHLY3.

    The smooth model behind them is inferred, not the paper's own, and they are sensitive to it.
    """
    found = hlyl.health_state(read_one(source))
    destination.show(found.by_age() if by_age else found)
