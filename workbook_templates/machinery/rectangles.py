"""Scattered cells as a short list of ranges."""

from collections import defaultdict
from collections.abc import Iterable

from openpyxl.worksheet.cell_range import CellRange

from workbook_templates.machinery.sheet_data import Position


def ranges(cells: Iterable[Position]) -> list[str]:
    """Rectangles that together hold exactly these cells, from left to right."""
    rows_by_column, columns_by_run = defaultdict(list), defaultdict(list)
    for row, column in sorted(cells):
        rows_by_column[column].append(row)
    for column, rows in sorted(rows_by_column.items()):
        for run in _runs(rows):
            columns_by_run[run].append(column)
    corners = sorted(
        (left, top, right, bottom)
        for (top, bottom), columns in columns_by_run.items()
        for left, right in _runs(columns)
    )
    return [CellRange(None, *bounds).coord for bounds in corners]


def _runs(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """The first and the last of each run of consecutive numbers."""
    runs: list[tuple[int, int]] = []
    for number in numbers:
        first = runs.pop()[0] if runs and runs[-1][1] == number - 1 else number
        runs.append((first, number))
    return runs
