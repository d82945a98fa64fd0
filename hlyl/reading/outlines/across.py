"""Turn tables whose ages run across the page, so that each age has a row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from hlyl.construction.raw import LONGEST_LIFE
from hlyl.labels import Label
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.ages import Age
from hlyl.reading.cells.numbers import is_number
from hlyl.reading.grid import Grid, Row, as_text, cell_at, filled
from hlyl.reading.outlines.columns import columns_of
from hlyl.reading.outlines.headings import Texts
from hlyl.reading.outlines.outline import Outline
from hlyl.reading.outlines.rows import HEADER_SEARCH_ROWS, ReadAges, is_run_of_ages

_FEWEST_AGES = 8
# A row that numbers the columns of a wide table stops short of this.
_LOWEST_LAST_AGE = 60


@dataclass(eq=False)
class _Block:
    """The rows of figures under one row of ages. `ages` has the age of each of the grid's columns that has one."""

    titles: Texts
    age_row: int
    ages: dict[int, Age | None]
    rows: list[int] = field(default_factory=list)

    @property
    def keys(self) -> range:
        """The columns to the left of the ages."""
        return range(min(self.ages))


def outlines_across(grid: Grid, read: ReadAges, unpivot: bool) -> list[Outline]:
    """An outline, still without its label, for each row of ages and each subtitle below it."""
    return [
        _unpivoted(grid, block) if unpivot and _has_several_keys(grid, block) else _transposed(grid, block)
        for block in _blocks(grid.rows, read)
    ]


def _has_several_keys(grid: Grid, block: _Block) -> bool:
    lines = [grid.rows[number] for number in block.rows[:HEADER_SEARCH_ROWS]]
    return sum(any(as_text(cell_at(line, index)) for line in lines) for index in block.keys) > 1


def _transposed(grid: Grid, block: _Block) -> Outline:
    """Each column to the left of the ages becomes a header row."""
    across = [block.age_row, *block.rows]
    lines = [grid.rows[number] for number in across]
    keys = [[as_text(cell_at(line, index)) for line in lines] for index in block.keys]
    header = [row for row in keys if any(row[1:])]
    age, columns = columns_of(header, [[cell_at(line, index) for index in block.ages] for line in lines], 0)
    rows, ages = list(block.ages), list(block.ages.values())
    return Outline(grid, block.titles, Label(), age, rows, ages, columns, header, across)


def _unpivoted(grid: Grid, block: _Block) -> Outline:
    """A list with a row for each figure: the keys, the age and the figure."""
    top = grid.rows[block.age_row]
    rows = [number for number in block.rows for _ in block.ages]
    spread = list(block.ages) * len(block.rows)
    body = [
        *([cell_at(grid.rows[number], index) for number in rows] for index in block.keys),
        [cell_at(top, index) for index in spread],
        [cell_at(grid.rows[number], index) for number, index in zip(rows, spread, strict=True)],
    ]
    # The word "Age" stands before the ages, over a column that it does not head.
    headings = ["" if vocabulary.is_age_header(text := as_text(top[index])) else text for index in block.keys]
    header = [[*headings, "", "Value"]]
    age, columns = columns_of(header, body, len(block.keys))
    ages = [block.ages[index] for index in spread]
    return Outline(grid, block.titles, Label(), age, rows, ages, columns, header, spread=spread)


def _blocks(rows: Sequence[Row], read: ReadAges) -> list[_Block]:
    """There are none unless a row of ages is near the top."""
    if not any(_ages_in(row, read) for row in rows[:HEADER_SEARCH_ROWS]):
        return []
    blocks: list[_Block] = []
    titles: Texts = []
    for number, row in enumerate(rows):
        if ages := _ages_in(row, read):
            prefix = _prefix(row, list(ages)).strip("_. ")
            measure = vocabulary.measure_by_symbol(prefix) or vocabulary.measure_by_symbol(f"{prefix}x")
            blocks.append(_Block([*titles, *filter(None, [measure])], number, ages))
            titles = []
        elif blocks and _has_figures(row, last := blocks[-1]):
            if titles:
                inherited = [] if last.rows else last.titles
                blocks.append(_Block([*inherited, *titles], last.age_row, last.ages))
                titles = []
            blocks[-1].rows.append(number)
        else:
            titles += map(as_text, filled(row))
    return [block for block in blocks if block.rows]


def _has_figures(row: Row, block: _Block) -> bool:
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
