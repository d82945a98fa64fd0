"""The options that say what is already known, for the methods best and anchored."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

from addin.cli import options
from addin.cli.options import Source
from hlyl.api.anchor import Anchor
from hlyl.reading.reader import scan
from hlyl.reading.selection import Selection, usable
from hlyl.table import LifeTable

_option = partial(Option, rich_help_panel="Known figures, for the methods best and anchored")


@dataclass(frozen=True)
class Anchoring:
    who: options.Who = None
    anchor_year: Annotated[
        int | None,
        _option(help="The year whose years lost are known. Default: WHO's year nearest to each table's."),
    ] = None
    anchor_table: Annotated[
        Path | None,
        _option(
            help="A file with the life table that the known figures belong to, such as the nation's for a region, "
            "or the baseline for a scenario. Not needed if that table is in the input."
        ),
    ] = None
    country: Annotated[
        str,
        _option(help="Use WHO's figures for this country, if the table is for a region or names no country."),
    ] = ""
    lost_at_birth: Annotated[
        float | None, _option(help="Your own figure for the years lost at birth, in place of WHO's.")
    ] = None
    lost_at_60: Annotated[
        float | None, _option(help="Your own figure for the years lost at 60, in place of WHO's.")
    ] = None

    def anchor(self, source: Source) -> Anchor | None:
        """None if no option is given."""
        if self == Anchoring():
            return None
        who = options.who_release(self.who) if self.who else None
        tables = None
        if self.anchor_table:
            tables = usable(list(scan([self.anchor_table], selection=Selection.of(sex=source.sex))))
        return Anchor(self.anchor_year, who, tables, self.lost_at_birth, self.lost_at_60, self.country)


def with_other_years(anchor: Anchor, source: Source) -> Anchor:
    """The anchor's table may be of a year that was not chosen, so the input is read again for it."""
    if anchor.table is not None:
        return anchor
    if anchor.has_figures:
        # Figures with no year are for the year chosen. For a year that the input lacks, the error lists all it has.
        years = [] if anchor.year else source.years or []
    else:
        # The other years would only fill the memory.
        years = [str(year) for year in anchor.release.years]
    wanted = Selection.of(",".join(years))
    found = scan(source.inputs, source.options, Selection.of(sex=source.sex, population=source.population))
    return anchor.with_candidates(
        one for one in found if isinstance(one, LifeTable) and wanted.matches(one.label)
    )
