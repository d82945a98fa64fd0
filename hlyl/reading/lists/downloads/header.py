"""What the readers of standard downloads share: the header, and the rows for the life table's people."""

from collections.abc import Callable, Collection, Sequence
from itertools import islice
from typing import NamedTuple

from hlyl.labels import Label, plain
from hlyl.reading.cells.ages import Age
from hlyl.reading.cells.vocabulary import SEX_NUMBERS
from hlyl.reading.grid import Grid, Row, as_text, cell_at, filled
from hlyl.reading.lists.blocks import Block, Key
from hlyl.reading.lists.choosing import Chooser, Populations
from hlyl.reading.lists.request import Download, Request
from hlyl.reading.outlines.columns import Column, Kind

_TOP_ROWS = 20
_KINDS: dict[str, Kind] = {"country": "place", "year": "year", "sex": "sex", "cause": "text"}
_NO_SEX = ("", "9")
# What is known of a download, with its rows unpivoted, or with the grid on which its blocks are to be found.
Known = tuple[Download, Grid | Block]


class Header(NamedTuple):
    """`row` counts from 0. `headings` are in lower case, with spaces for all punctuation."""

    row: int
    headings: list[str]

    def reference(self, heading: str) -> str:
        """How an option names the column."""
        return str(self.headings.index(heading) + 1)

    def text(self, row: Row, heading: str) -> str:
        """A code that was saved again as 2.0 is 2."""
        index = self.headings.index(heading) if heading in self.headings else len(row)
        return as_text(cell_at(row, index)).removesuffix(".0")


def header_of(grid: Grid, test: Callable[[Collection[str]], bool]) -> Header | None:
    top = islice(((number, row) for number, row in enumerate(grid.rows) if filled(row)), _TOP_ROWS)
    headers = (Header(number, [plain(as_text(cell)) for cell in row]) for number, row in top)
    return next((header for header in headers if test(header.headings)), None)


def chosen_rows(grid: Grid, header: Header, request: Request) -> tuple[list[Key], dict[int, Row]]:
    """The columns that say whose a row is, and their cells in each row for the life table's people.

    The rows are chosen before they are unpivoted, because a database's files are large.
    """
    headings = header.headings[: max(n for n, text in enumerate(header.headings) if text in _KINDS) + 1]
    keys = [Key(as_text(grid.rows[header.row][n]), _KINDS.get(x, "unused")) for n, x in enumerate(headings)]
    rows = [
        n for n in range(header.row + 1, len(grid.rows)) if header.text(grid.rows[n], "sex") not in _NO_SEX
    ]
    cells = {number: _key_cells(header, grid.rows[number], headings) for number in rows}
    columns = [
        Column(index, key.kind, (key.heading,), [row[index] for row in cells.values()])
        for index, key in enumerate(keys)
        if key.heading not in request.keys
    ]
    block = Block(grid, [], Label(), Column(-1, "age", (), ()), rows, [Age(0)] * len(rows), columns)
    chosen = Chooser(request).rows(Populations([block], request)) if rows else []
    return keys, {entry.number: cells[entry.number] for entry in chosen}


def _key_cells(header: Header, row: Row, headings: Sequence[str]) -> Row:
    """A part of a country, or of its people, is an area of its own: 2070-901 is not 2070."""
    own = {heading: header.text(row, heading) for heading in headings}
    own["country"] = "-".join(filter(None, map(own.get, ("country", "admin1", "subdiv"))))
    own["sex"] = SEX_NUMBERS.get(own["sex"], own["sex"])
    return [own[heading] for heading in headings]
