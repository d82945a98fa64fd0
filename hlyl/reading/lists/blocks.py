"""A run of rows under one header, with a row for each age.

A list whose ages run across the page is rearranged into that form. Its messages still name the cells where they stand.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from hlyl.labels import Label
from hlyl.reading.cells import titles
from hlyl.reading.cells.ages import Age
from hlyl.reading.grid import Cell, Grid, Row, as_text, cell_at, column_letter
from hlyl.reading.outlines.columns import Column, Kind
from hlyl.reading.outlines.outline import Outline
from hlyl.reading.outlines.references import column_index, reference_to

# The age of a row whose label cannot be read. That is a fault only if the row is chosen.
UNREADABLE = Age(-1)
# By a column's index, the label and the age that head it.
Band = Mapping[int, tuple[str, Age | None]]


@dataclass(eq=False, slots=True)
class Entry:
    """One row of a block. `number` is its place in the grid, from 0."""

    block: "Block"
    number: int
    age: Age
    cells: Row

    @property
    def where(self) -> str:
        return self.block.where(self.number)

    @property
    def label(self) -> str:
        """The age as it is written."""
        return self.text(self.block.age.index)

    def cell(self, index: int) -> Cell:
        return cell_at(self.cells, index)

    def text(self, index: int) -> str:
        return as_text(self.cell(index))

    def neighbours(self) -> Iterator["Entry"]:
        """The rows beside this one that are no part of its block."""
        for number in self.block.outside.get(self.number, ()):
            yield Entry(self.block, number, UNREADABLE, self.block.grid.rows[number])


@dataclass(frozen=True, eq=False)
class Block:
    """`rows` are the grid's, counted from 0. `label` is what the titles, the sheet's name and the file's name say."""

    grid: Grid
    titles: Sequence[str]
    label: Label
    age: Column
    rows: Sequence[int]
    ages: Sequence[Age | None]
    columns: Sequence[Column]
    _indices: dict[str, int | None] = field(default_factory=dict, init=False)

    @cached_property
    def figures(self) -> list[Column]:
        return [column for column in self.columns if column.kind == "figures"]

    @cached_property
    def outside(self) -> dict[int, list[int]]:
        """For each row at an edge or a gap, the rows beside it that are no part of the block."""
        above, below = max(self.rows[0] - 2, -1), min(self.rows[-1] + 2, len(self.grid.rows))
        found: dict[int, list[int]] = {}
        for earlier, later in pairwise([above, *self.rows, below]):
            if later > earlier + 1:
                found.setdefault(earlier, []).append(earlier + 1)
                found[later] = list(range(earlier + 1, later))
        return found

    def entries(self) -> list[Entry]:
        rows = zip(self.rows, self.ages, strict=True)
        return [Entry(self, number, age or UNREADABLE, self.grid.rows[number]) for number, age in rows]

    def index_of(self, reference: str) -> int | None:
        """The column that an option names. The grid is searched once, however many areas it has."""
        if reference not in self._indices:
            self._indices[reference] = column_index(reference, self.grid)
        return self._indices[reference]

    def reference(self, column: Column) -> str:
        """How an option names the column."""
        return reference_to(column.index, self.grid)

    def name(self, column: Column) -> str:
        """How a message names the column."""
        return _with_heading(column, f"column {column_letter(column.index)}")

    def where(self, number: int) -> str:
        """How a message about this row begins."""
        return f"Row {number + 1}"

    def origin(self, number: int) -> tuple[Grid, int]:
        """The grid as the analyst gave it, and the row from which to show it in a message about this row."""
        return self.grid, number


class Transposed(Block):
    """Each row of the source has become a column, which an option names by that row's number."""

    def index_of(self, reference: str) -> int | None:
        return int(reference) - 1 if reference.isdecimal() else super().index_of(reference)

    def reference(self, column: Column) -> str:
        return str(column.index + 1)

    def name(self, column: Column) -> str:
        return _with_heading(column, f"row {column.index + 1}")

    def where(self, number: int) -> str:
        return f"Column {column_letter(number)}"

    def origin(self, number: int) -> tuple[Grid, int]:
        return replace(self.grid, rows=self.grid.columns()), self.age.index


@dataclass(frozen=True, eq=False)
class Unpivoted(Block):
    """Each figure of the `source` has become a row. `places` has the row and the column that each row came from."""

    source: Grid
    places: Sequence[tuple[int, int]]

    def name(self, column: Column) -> str:
        if column.index < self.age.index:
            return super().name(column)
        return "the age" if column is self.age else "the figure"

    def where(self, number: int) -> str:
        row, column = self.places[number]
        return f"Row {row + 1}, column {column_letter(column)}"

    def origin(self, number: int) -> tuple[Grid, int]:
        return self.source, self.places[number][0]


def _with_heading(column: Column, place: str) -> str:
    return f"{column.heading!r} ({place})" if column.heading else place


def block_of(outline: Outline) -> Block:
    kind, grid, columns = Block, outline.grid, [outline.age, *outline.columns]
    if outline.across:
        kind, grid = Transposed, replace(grid, rows=grid.columns(), split_from_text=False)
        columns = [replace(column, index=outline.across[column.index]) for column in columns]
    return kind(grid, outline.titles, outline.label, columns[0], outline.rows, outline.ages, columns[1:])


class Key(NamedTuple):
    heading: str
    kind: Kind


class Series(NamedTuple):
    """A row of the source that holds all ages: its number from 0, the cells of its keys, and its columns of ages."""

    row: int
    keys: Row
    ages: Band


def unpivoted(
    source: Grid, title_texts: Sequence[str], keys: Sequence[Key], series: Iterable[Series], heading: str = ""
) -> Unpivoted:
    """The keys should begin with the source's first columns, so that these keep their letters."""
    body: list[Row] = []
    ages, places = [], []
    for one in series:
        for index, (label, age) in one.ages.items():
            body.append([*one.keys, label, cell_at(source.rows[one.row], index)])
            ages.append(age)
            places.append((one.row, index))
    header = [*keys, Key("age", "age"), Key(heading, "figures")]
    *key_columns, age_column, figures = (
        Column(index, key.kind, (key.heading,) if key.heading else (), cells)
        for index, (key, cells) in enumerate(zip(header, zip(*body, strict=True), strict=True))
    )
    key_columns = [column for column in key_columns if any(cell not in (None, "") for cell in column.cells)]
    grid = replace(source, rows=[[key.heading for key in header], *body], split_from_text=False)
    titled, rows = titles.label_of(source, title_texts), range(1, len(body) + 1)
    # The header has no place of its own, and takes the first figure's.
    places.insert(0, places[0])
    return Unpivoted(
        grid, title_texts, titled, age_column, rows, ages, [*key_columns, figures], source, places
    )
