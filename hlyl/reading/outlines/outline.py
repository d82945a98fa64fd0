"""The outline of a table: its titles, its column of ages, its rows of figures and what heads each column."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading.cells.ages import Age
from hlyl.reading.cells.numbers import is_number
from hlyl.reading.grid import Grid, column_letter, shortened
from hlyl.reading.outlines.columns import Column
from hlyl.reading.outlines.headings import Texts
from hlyl.reading.outlines.keys import rows_by_label


@dataclass(frozen=True, eq=False)
class Outline:
    """A run of rows under one header. `rows` count from 0; an age is None where it cannot be read.

    `label` is what the titles, the sheet's name and the file's name say. A table whose ages run across the page
    is transposed: `rows` are then the grid's columns, and `across` has the grid's row for each column's index. With
    several columns of keys, it is unpivoted instead, to a row a figure, and `spread` has the grid's column for each.
    """

    grid: Grid
    titles: list[str]
    label: Label
    age: Column
    rows: list[int]
    ages: list[Age | None]
    columns: list[Column]
    header: Sequence[Texts] = ()
    across: Sequence[int] = ()
    spread: Sequence[int] = ()

    @property
    def is_wide(self) -> bool:
        """True if the ages run across the page."""
        return bool(self.across or self.spread)

    @cached_property
    def figures(self) -> list[Column]:
        return [column for column in self.columns if column.kind == "figures"]

    @cached_property
    def repeated_ages(self) -> list[Column]:
        return [
            column for column in self.columns if column.kind == "age" and column.caption == self.age.caption
        ]

    def tables(self, indicators: Sequence[Column] = ()) -> dict[tuple[Label, str], list[int]]:
        """Positions in `rows`, for each label that the keys tell apart and each text of the `indicators`.

        A download's keys all lie within its own population.
        """
        return rows_by_label(self.label, self.columns, self.ages, indicators, bool(self.grid.label))

    def row_number(self, position: int, column: Column) -> int:
        """The row of a cell, as a spreadsheet counts."""
        return (self.across[column.index] if self.across else self.rows[position]) + 1

    def letter(self, position: int, column: Column) -> str:
        if self.spread and column.index >= self.age.index:
            return column_letter(self.spread[position])
        return column_letter(self.rows[position] if self.across else column.index)

    def where(self, column: Column) -> str:
        """Where a column lies on the grid, such as "column C"."""
        index = column.index
        return f"row {self.across[index] + 1}" if self.across else f"column {column_letter(index)}"

    def name(self, column: Column) -> str:
        """A column as messages name it, such as "column C (qx)"."""
        if self.spread and column.index >= self.age.index:
            return "the header" if column is self.age else "the row of figures"
        return self.where(column) + (f" ({shortened(column.heading, 40)})" if column.heading else "")

    @cached_property
    def _headed_fields(self) -> int:
        """How many fields reach to the last heading; 0 if there is none."""
        return max((c.index + 1 for c in (self.age, *self.columns) if c.headings or c.role), default=0)

    @cached_property
    def _may_be_shifted(self) -> bool:
        is_lines = self.grid.split_from_text and bool(self.columns) and not self.is_wide
        return is_lines and {len(self.grid.rows[number]) for number in self.rows} != {self._headed_fields}

    def check_fields(self, positions: Sequence[int]) -> None:
        """Refuse a line of a text file whose fields have shifted, because it has too many or too few."""
        if not self._may_be_shifted:
            return
        lines = [self.grid.rows[self.rows[position]] for position in positions]
        lengths = list(map(len, lines))
        common = max(set(lengths), key=lengths.count)
        usual = self._headed_fields or common
        for position, line, length in zip(positions, lines, lengths, strict=True):
            if length > usual and is_number(line[usual]):
                raise InputError(
                    f"Row {self.rows[position] + 1} has more fields than the {usual} columns. Does a number "
                    "hold the separator, such as a comma or a space?"
                )
            if length < min(usual, common) and position != positions[-1]:
                raise InputError(f"Row {self.rows[position] + 1} has only {length} of the {usual} fields.")
