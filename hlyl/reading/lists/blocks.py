"""The blocks of rows on one grid, each with its ages down the page."""

from dataclasses import replace

from hlyl.reading.cells.ages import is_total, parse_age
from hlyl.reading.cells.numbers import NO_FIGURE
from hlyl.reading.cells.phrases import says
from hlyl.reading.grid import Grid, as_text, filled
from hlyl.reading.lists import across
from hlyl.reading.lists.request import Request
from hlyl.reading.lists.reshaping import (
    ages_on_the_left,
    column_of_ends,
    down_the_page,
    with_ends,
    with_true_kinds,
)
from hlyl.reading.lists.stated import as_stated, is_stated, stated_kinds
from hlyl.reading.lists.unpivoting import Unpivoted
from hlyl.reading.outlines.outline import Outline, ReadAge, outlines, outlines_by
from hlyl.reading.outlines.references import column_index


def blocks_in(grid: Grid, request: Request, read_age: ReadAge | None = None) -> list[Outline]:
    """Every run of rows that has ages and figures. A sheet of notes has none."""
    found = _outlines(grid, request, read_age)
    if len(found) > 1 and (tidied := _without_empty_totals(grid, found[0])):
        found = _outlines(tidied, request, read_age)
    # The rows of a list that was turned have numbers, and no letters.
    is_lettered = found and not found[0].across
    kinds = (
        stated_kinds(request, found[0].grid if isinstance(found[0], Unpivoted) else grid)
        if is_lettered
        else {}
    )
    found = [with_true_kinds(down_the_page(block)) for block in found]
    if not read_age:
        found = [
            block if (ends := column_of_ends(block)) and ends.index in kinds else with_ends(block)
            for block in found
        ]
    return [block for block in as_stated(found, request, kinds) if block.figures]


def _without_empty_totals(grid: Grid, first: Outline) -> Grid | None:
    """A row for unknown age whose figures are all dashes must not end its block. None if there is no such row."""
    age = first.age.index
    empty = {
        number
        for number, row in enumerate(() if first.across else grid.rows)
        if number > first.rows[0] and len(row) > age and is_total(as_text(row[age]))
        if filled(own := [row[c.index] for c in first.figures if c.index < len(row)])
        if all(as_text(cell).lower() in NO_FIGURE for cell in own)
    }
    return (
        replace(grid, rows=[() if n in empty else row for n, row in enumerate(grid.rows)]) if empty else None
    )


def _outlines(grid: Grid, request: Request, read_age: ReadAge | None) -> list[Outline]:
    age = request.given("age")
    if (row := across.stated_row(age)) is not None:
        return across.unpivoted_below(grid, row, is_stated=True)
    if age:
        column = column_index(age, grid)
        if column is None:
            return []
        found = outlines(grid, read_age, column) if read_age else []
        if not found or any(None in block.ages for block in found):
            found = outlines_by(grid, column) or found
        # Where the ages are repeated further to the right, the columns that are named belong together.
        return [block for block in found if block.age.index == column] if is_stated(request) else found
    row = across.row_of_ages(grid)
    found = [] if row is not None and _has_causes_in_rows(grid, row, request) else outlines(grid, read_age)
    if row is not None and not any(block.across for block in found):
        return across.unpivoted_below(grid, row)
    if found and (first := ages_on_the_left(found[0], read_age or parse_age)) is not None:
        return outlines(grid, read_age, first)
    return found


def _has_causes_in_rows(grid: Grid, ages: int, request: Request) -> bool:
    is_headed = any(says(as_text(cell), "cause") for row in grid.rows[: ages + 1] for cell in filled(row))
    return request.is_for_causes and (is_headed or bool(request.given("cause")))
