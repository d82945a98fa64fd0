"""Turn tables whose ages run across the page, so that each age has a row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, islice

from hlyl.construction.raw import LONGEST_LIFE
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.ages import Age
from hlyl.reading.cells.numbers import is_number
from hlyl.reading.grid import Row, as_text, cell_at, filled
from hlyl.reading.outlines.headings import Texts
from hlyl.reading.outlines.rows import HEADER_SEARCH_ROWS, ReadAges, is_run_of_ages

_FEWEST_AGES = 8
# A row that numbers the columns of a wide table stops short of this.
_LOWEST_LAST_AGE = 60


@dataclass(eq=False)
class WideBlock:
    """The rows of figures under one row of ages. `ages` has the age of each of the grid's columns that has one."""

    titles: Texts
    age_row: int
    ages: dict[int, Age | None]
    rows: list[int] = field(default_factory=list)

    def header(self, grid_rows: Sequence[Row]) -> list[Texts]:
        """Each column to the left of the ages becomes a header row."""
        lines = [grid_rows[number] for number in (self.age_row, *self.rows)]
        turned = [[as_text(cell_at(line, index)) for line in lines] for index in range(min(self.ages))]
        return [row for row in turned if any(row[1:])]

    def has_keys(self, grid_rows: Sequence[Row]) -> bool:
        """True if several columns to the left of the ages hold each row's keys."""
        lines = [grid_rows[number] for number in self.rows[:HEADER_SEARCH_ROWS]]
        return (
            sum(any(filled([cell_at(line, index)]) for line in lines) for index in range(min(self.ages))) > 1
        )

    def unpivoted(self, grid_rows: Sequence[Row]) -> tuple[list[Texts], list[Row]]:
        """The header and the columns of a list with a row for each figure: the keys, the age and the figure."""
        top, lines, keys = grid_rows[self.age_row], [grid_rows[n] for n in self.rows], range(min(self.ages))
        repeated: list[Row] = [
            list(chain.from_iterable([cell_at(x, i)] * len(self.ages) for x in lines)) for i in keys
        ]
        ages = [cell_at(top, index) for index in self.ages] * len(lines)
        figures = [cell_at(line, index) for line in lines for index in self.ages]
        # The word "Age" stands before the ages, over a column that it does not head.
        headings = ["" if vocabulary.is_age_header(text := as_text(cell_at(top, i))) else text for i in keys]
        return [[*headings, "", "Value"]], [*repeated, ages, figures]

    def body(self, grid_rows: Sequence[Row]) -> list[Row]:
        return [[cell_at(grid_rows[n], index) for index in self.ages] for n in (self.age_row, *self.rows)]


def wide_blocks(rows: Sequence[Row], read: ReadAges) -> list[WideBlock]:
    """A block for each row of ages and each subtitle below it; none unless a row of ages is near the top."""
    if not any(_ages_in(row, read) for row in rows[:HEADER_SEARCH_ROWS]):
        return []
    blocks: list[WideBlock] = []
    titles: Texts = []
    for number, row in enumerate(rows):
        if ages := _ages_in(row, read):
            prefix = _prefix(row, list(ages)).strip("_. ")
            measure = vocabulary.measure_by_symbol(prefix) or vocabulary.measure_by_symbol(f"{prefix}x")
            blocks.append(WideBlock([*titles, *filter(None, [measure])], number, ages))
            titles = []
        elif blocks and _has_figures(row, last := blocks[-1]):
            if titles:
                blocks.append(
                    WideBlock(titles if last.rows else [*last.titles, *titles], last.age_row, last.ages)
                )
                titles = []
            blocks[-1].rows.append(number)
        else:
            titles += map(as_text, filled(row))
    return [block for block in blocks if block.rows]


def _has_figures(row: Row, block: WideBlock) -> bool:
    numbers = (index for index in block.ages if is_number(cell_at(row, index)))
    return len(list(islice(numbers, 3))) > 2


def _prefix(row: Row, indexes: Sequence[int]) -> str:
    """The letters before every age in headings such as X0, X1 or q_0, q_1."""
    found = {re.sub(r"\d.*", "", as_text(row[index])) for index in indexes}
    return found.pop() if len(found) == 1 else ""


def _is_figure(cell: object) -> bool:
    """A quick way to pass over a row of figures."""
    return isinstance(cell, float) and (cell % 1 > 0 or cell > LONGEST_LIFE)


def _ages_in(row: Row, read: ReadAges) -> dict[int, Age | None]:
    if len(row) < _FEWEST_AGES or _is_figure(row[len(row) * 3 // 4]):
        return {}
    ages = read(row)
    if not any(ages) and (prefix := _prefix(row, range(len(row) - _FEWEST_AGES, len(row)))):
        ages = read([as_text(cell).removeprefix(prefix) for cell in row])
    known = {index: age for index, age in enumerate(ages) if age}
    starts = [age.start for age in known.values()]
    is_long = len(starts) >= _FEWEST_AGES and starts[-1] >= _LOWEST_LAST_AGE
    if not (is_long and is_run_of_ages(starts) and starts == sorted(starts)):
        return {}
    # A label next to the ages that has a digit and cannot be read is reported, not passed over.
    near = range(min(known), min(max(known) + 2, len(row)))
    return {index: ages[index] for index in near if ages[index] or re.search(r"\d", as_text(row[index]))}
