"""Standard downloads, each known by its header. Each module's `read` gives None for any other grid."""

from hlyl.reading.grid import Grid
from hlyl.reading.lists.downloads import genesis, hcd, who_files, who_platform, wonder
from hlyl.reading.lists.downloads.header import Known
from hlyl.reading.lists.request import Request


def known(grid: Grid, request: Request) -> Known | None:
    sources = (wonder, hcd, who_files, who_platform, genesis) if request.is_for_causes else (who_files,)
    found: Known | None = next(filter(None, (source.read(grid, request) for source in sources)), None)
    # An analyst who names the ages of a download that has them across the page reads it otherwise.
    return None if found and request.stated("age") and not isinstance(found[1], Grid) else found
