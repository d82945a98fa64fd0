"""`hlyl inspect`: what the reader makes of a file."""

import typer

from addin.cli.inputs import Batch
from addin.cli.messages import printable
from addin.cli.options import Source
from hlyl.api.argument_groups import grouped
from hlyl.reading.found import Unusable, describe
from hlyl.reading.selection import by_series, listing
from hlyl.table import LifeTable

commands = typer.Typer()


@commands.command()
@grouped
def inspect(source: Source) -> None:
    """Show what is recognised in a file, and what is done to complete it."""
    batch = Batch(source)
    for label, found in by_series(batch).items():
        tables = sorted((item for item in found if isinstance(item, LifeTable)), key=lambda t: t.label.year)
        skipped = [item for item in found if isinstance(item, Unusable)]
        lines = {
            "Population": label.population or "(not stated)",
            "Sex": label.sex or "(not stated; give --sex for the calibrated estimate and WHO)",
            "Cohorts"
            if label.cohort
            else "Years": f"{listing(t.label.year for t in tables)} ({len(tables)})",
            "Last table": tables and f"{tables[-1].label.source}. {describe(tables[-1])}",
            "Skipped": skipped and f"{listing(item.label.year for item in skipped)}. {skipped[0].error}",
        }
        print(printable(label.source))
        print(*(printable(f"  {name + ':':<12}{text}") for name, text in lines.items() if text), sep="\n")
        account = tables[-1].origin.account if tables and tables[-1].origin else ()
        for number, line in enumerate(account):
            print(printable(f"  {'' if number else 'Columns:':<12}{line}"))
    batch.faults.finish()
