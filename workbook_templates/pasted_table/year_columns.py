"""A working sheet that is written from the top down, with the same formulas in a column for each year."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from workbook_templates.machinery import styles
from workbook_templates.machinery.blocks import Column, Grid
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page, shifted

_FIRST_COLUMN = "E"
# A cell in the formula's own row or near it: in the year's column, or in one that all the years share.
_MOVING_CELL = re.compile(rf"(?<![\w$!])({_FIRST_COLUMN}|\$[B-D])(\d+)")
_OWN_COLUMN = re.compile(rf"(?<![\w$!]){_FIRST_COLUMN}(?=\$\d)")


class Arrays(Grid):
    """One array formula for each year, where no row needs the result of the row above."""

    def fill(self, formula: str, shown: str = "General", first: str = "", last: str = "") -> Column:
        """It is written as if for the first row, and must work cell by cell: no AND, MAX or N of a moving cell."""
        assert not (first or last), "The ends of an array cannot differ."
        style = styles.working(shown)
        on_ranges = _MOVING_CELL.sub(
            lambda cell: f"{cell[1]}${cell[2]}:{cell[1]}${int(cell[2]) + len(self.rows) - 1}", formula
        )
        for letter in self.letters:
            address = f"{letter}{self.rows[0]}:{letter}{self.rows[-1]}"
            self.page.array(address, _OWN_COLUMN.sub(letter, on_ranges), style)
        return self


class YearColumns:
    def __init__(self, page: Page, count: int) -> None:
        self.page, self._count, self._row = page, count, FIRST_ROW
        page.header(f"A{HEADER_ROW}", ["Step", "", "", ""], left=1)
        page.rows(f"{_FIRST_COLUMN}{HEADER_ROW}", [range(1, count + 1)], [styles.HEADER] * count)
        page.widths({"A": 48, "B:D": 8, f"{_FIRST_COLUMN}:{shifted(_FIRST_COLUMN, count - 1)}": 9})

    @contextmanager
    def only_first(self, count: int) -> Iterator[None]:
        """What is written meanwhile leaves the other columns empty."""
        usual, self._count = self._count, count
        yield
        self._count = usual

    def grid(self, rows: range) -> Grid:
        return Grid(self.page, _FIRST_COLUMN, rows, self._count)

    def arrays(self, rows: range) -> Arrays:
        return Arrays(self.page, _FIRST_COLUMN, rows, self._count)

    def array_block(self, title: str, ages: Sequence[int], heading: str = "Age") -> tuple[Column, Arrays]:
        shared, grid = self.block(title, ages, heading)
        return shared, self.arrays(grid.rows)

    def block(self, title: str, ages: Sequence[int], heading: str = "Age") -> tuple[Column, Grid]:
        """The ages, and the cells beside them. The rows above and below stay empty, for the formulas at the ends."""
        self.page.put(f"A{self._row + 1}", title, styles.HEADLINE)
        first = self._row + 2
        self._row = first + len(ages)
        grid = self.grid(range(first, self._row))
        self.page.rows(f"B{first}", [[age] for age in ages], [styles.NUMBER])
        return self.beside(grid, "B", heading), grid

    def beside(self, grid: Grid, letter: str, heading: str) -> Column:
        """A column that all the years share."""
        self.page.put(f"{letter}{grid.rows[0] - 1}", heading, styles.HEADER)
        return Column(self.page, letter, grid.rows)

    def row(self, label: str) -> Grid:
        self.page.put(f"A{self._row}", label, styles.LABEL)
        self._row += 1
        return self.grid(range(self._row - 1, self._row))

    def line(self, label: str, formula: str, shown: str = "General") -> str:
        """One cell for each year. Returns how formulas in the same column refer to it."""
        return self.row(label).fill(formula, shown).at(0)

    def each_its_own(self, label: str, formulas: Sequence[str]) -> str:
        cells = self.row(label)
        for step, formula in enumerate(formulas):
            self.page.formula(f"{shifted(_FIRST_COLUMN, step)}{cells.rows[0]}", self.page.local(formula))
        return cells.at(0)

    def shared(self, label: str, formula: str) -> str:
        """One cell for all the years."""
        return self.page.formula(f"B{self.row(label).rows[0]}", self.page.local(formula))
