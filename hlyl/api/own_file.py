"""A list by age that stands in the life table's own file or range."""

from dataclasses import asdict

from hlyl.api.lists import Columns
from hlyl.errors import HlylError
from hlyl.labels import plain
from hlyl.reading.grids.opening import Opening
from hlyl.reading.lists.finding import Source, find_blocks
from hlyl.reading.lists.request import Request


def holds_prevalence(source: Source, opening: Opening | None = None) -> bool:
    """True if a column is headed as prevalence."""
    try:
        found, _ = find_blocks(source, Request("prevalence", (), "", opening=opening or Opening()))
    except HlylError:
        return False
    texts = (text for block in found for one in block.figures for text in (one.heading, *one.spanning))
    return any(word.startswith("preval") for text in texts for word in plain(text).split())


def opened_alike(opening: Opening, columns: Columns) -> dict[str, str]:
    """The list's columns, with the table's sheet, range, separator and encoding unless they name their own."""
    return {word: value for word, value in asdict(opening).items() if value} | dict(columns or {})
