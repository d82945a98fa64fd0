"""Standard downloads, each known by its header, and put in order before any table is looked for.

Every cell keeps its row and its column, so that messages and options refer to the analyst's own file. `hmd` alone
goes straight from bytes to tables, because the whole database is often read at once.
"""

from hlyl.reading.downloads import genesis, ons, wonder
from hlyl.reading.grid import Grid
from hlyl.reading.options import ReadOptions, split_unit


def tidied(grid: Grid) -> Grid | None:
    """None for a grid that is no standard download."""
    return next((source.tidied(grid) for source in (wonder, genesis, ons) if source.is_download(grid)), None)


def for_life_tables(grid: Grid, options: ReadOptions) -> tuple[Grid, dict[str, str]]:
    """The rows that make life tables, and the columns that the download is known to have.

    Raises InputError, with what to download instead, if its figures would give a wrong table.
    """
    if grid.download == wonder.NAME:
        grid = wonder.with_warnings(grid)
        return (grid, {}) if options.names_measures else wonder.deaths_and_population(grid)
    if grid.download == genesis.NAME:
        genesis.check_ages(grid, [*options.columns, split_unit(options.figures or "")[0]])
    return grid, {}


def hint(grid: Grid) -> str:
    """What may lie behind a fault in a table of this download."""
    return wonder.FEW_DEATHS if grid.download == wonder.NAME else ""
