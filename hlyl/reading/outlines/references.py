"""Find the column that the analyst names by its heading, its letter or its number."""

from contextlib import suppress
from itertools import islice

from hlyl.errors import InputError
from hlyl.labels import plain
from hlyl.reading.cells.numbers import is_number
from hlyl.reading.grid import Grid, as_text, column_letter, column_number, filled
from hlyl.reading.outlines.columns import year_of

_HEADER_SEARCH_ROWS = 50


def column_index(reference: str, grid: Grid) -> int | None:
    top = list(islice(filter(filled, grid.rows), _HEADER_SEARCH_ROWS))
    width = max(map(len, grid.rows), default=0)
    is_letter = reference.isupper() and len(reference) < 3
    if is_letter:
        # An F among the figures is a sex or a flag, and no heading.
        top = [row for row in top if not any(is_number(cell) and not year_of(cell) for cell in row)]
    for fold in () if reference.isdecimal() and len(reference) < 4 else (as_text, plain):
        for row in top:
            headed = [index for index, cell in enumerate(row) if fold(as_text(cell)) == fold(reference) != ""]
            if len(headed) > 1:
                letters = " and ".join(map(column_letter, headed))
                raise InputError(f"Columns {letters} are all headed {reference!r}. Name one by its letter.")
            if headed:
                return headed[0]
        # A capital letter is a column's letter, even where another column is headed by the small one.
        if is_letter and column_number(reference) <= width:
            break
    return next((i for i in range(width) if reference.upper() in (column_letter(i), str(i + 1))), None)


def reference_to(index: int, grid: Grid) -> str:
    """A column's letter, or its number where that letter heads another column."""
    letter = column_letter(index)
    with suppress(InputError):
        if column_index(letter, grid) == index:
            return letter
    return str(index + 1)
