"""The national life tables of the Office for National Statistics: a sheet for each period, among sheets of notes."""

import re
from dataclasses import replace

from hlyl.labels import Label, find_period
from hlyl.reading.grid import Grid, first_text

NAME = "ONS"
_TITLE = re.compile(r"National Life Tables(?:, (?P<place>[^,]+).*)?")
_NOTES = ("Contents", "Cover sheet", "Notation", "Methodology")


def is_download(grid: Grid) -> bool:
    is_titled = any(_TITLE.fullmatch(first_text(row)) for row in grid.rows[:1])
    return is_titled and (grid.sheet in _NOTES or bool(_label(grid)))


def tidied(grid: Grid) -> Grid:
    """A sheet of notes is left empty: the one on methods lists ages with figures beside them."""
    return replace(grid, rows=[] if grid.sheet in _NOTES else grid.rows, download=NAME, label=_label(grid))


def _label(grid: Grid) -> Label | None:
    title = _TITLE.fullmatch(first_text(grid.rows[0]))
    is_period = grid.sheet and find_period(grid.sheet) == grid.sheet
    has_sexes = any(sum("ales" in str(cell) for cell in row) == 2 for row in grid.rows[:10])
    if title and title["place"] and is_period and has_sexes:
        return Label(population=title["place"], year=grid.sheet)
    return None
