"""A sheet's cells, and their XML.

openpyxl writes the rest of a workbook. It cannot give a formula its value, and a cell object each would take
most of the build time, so the cells are kept and written here.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from functools import cache, lru_cache
from itertools import product
from operator import itemgetter
from typing import NamedTuple

from openpyxl.utils.cell import get_column_letter, range_boundaries

from workbook_templates.machinery.copying import copied

Position = tuple[int, int]


class Formula(NamedTuple):
    """`text` has no "=". Each cell of the range `array` or `filled` holds the same Formula.

    An array formula is calculated once for its range. A filled one is written for the range's first cell and
    copied to the others. The file has each copy in full: Excel's shared formulas may not refer to another sheet.
    """

    text: str
    array: str = ""
    filled: str = ""

    @property
    def corner(self) -> Position:
        left, top, _, _ = _boundaries(self.array or self.filled or "A1")
        return top or 1, left or 1

    def text_in(self, position: Position) -> str:
        if not self.filled:
            return self.text
        top, left = self.corner
        return copied(self.text, position[0] - top, position[1] - left)


Content = float | int | str | bool | Formula | None
# Row and column to content and the number of its style.
Cells = dict[Position, tuple[Content, int]]
# A formula's value by row and column. An exception stands for a spreadsheet error.
Values = Mapping[Position, object]

_LIKE_A_CHARACTER = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_letter, _boundaries = cache(get_column_letter), cache(range_boundaries)


def positions(address: str) -> list[Position]:
    left, top, right, bottom = (bound or 1 for bound in _boundaries(address))
    return list(product(range(top, bottom + 1), range(left, right + 1)))


def extent(cells: Cells) -> str:
    return f"A1:{_letter(max(map(itemgetter(1), cells), default=1))}{max(cells, default=(1, 1))[0]}"


def escape(text: str) -> str:
    # xml.sax has this too, but takes longer to import than a workbook's text takes to escape.
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _cell_text(text: str) -> str:
    """Excel would read _x0041_ as the letter A."""
    return _LIKE_A_CHARACTER.sub("_x005F_", escape(text)) if "_x" in text else escape(text)


def sheet_data(cells: Cells, heights: Mapping[int, float], values: Values | None) -> str:
    rows: defaultdict[int, dict[int, str]] = defaultdict(dict, {row: {1: 's="0"/>'} for row in heights})
    for position, (content, style) in cells.items():
        if type(content) is Formula:
            kind, body = _typed(None if values is None else values[position])
            body = _formula(content, position) + body
        elif type(content) is str:
            kind, body = ' t="inlineStr"', f'<is><t xml:space="preserve">{_cell_text(content)}</t></is>'
        else:
            kind, body = _typed(content)
        rows[position[0]][position[1]] = f's="{style}"{kind}>{body}</c>'
    return "".join(["<sheetData>", *(_row(row, rows[row], heights) for row in sorted(rows)), "</sheetData>"])


def _row(row: int, cells: dict[int, str], heights: Mapping[int, float]) -> str:
    height, number = f' ht="{heights[row]}" customHeight="1"' if row in heights else "", str(row)
    body = "".join([f'<c r="{_letter(column)}{number}" {cells[column]}' for column in sorted(cells)])
    return f'<row r="{row}"{height}>{body}</row>'


def _formula(formula: Formula, position: Position) -> str:
    element, corner = _first_element(formula)
    if formula.filled:
        return copied(element, position[0] - corner[0], position[1] - corner[1])
    return "" if formula.array and position != corner else element


@cache
def _first_element(formula: Formula) -> tuple[str, Position]:
    """The formula's XML in the first cell of its range, and that cell."""
    kind = f' t="array" ref="{formula.array}"' if formula.array else ""
    return f"<f{kind}>{escape(formula.text)}</f>", formula.corner


@lru_cache(typed=True)
def _typed(value: object) -> tuple[str, str]:
    """The cell's type attribute, and its value element."""
    if value is None:
        return "", ""
    if isinstance(value, str):
        space = "" if value == value.strip() else ' xml:space="preserve"'
        return ' t="str"', f"<v{space}>{_cell_text(value)}</v>"
    if isinstance(value, bool):
        return ' t="b"', f"<v>{value:d}</v>"
    if isinstance(value, float | int):
        return "", f"<v>{value + 0:.15g}</v>"
    return ' t="e"', f"<v>{escape(str(value))}</v>"
