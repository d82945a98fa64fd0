"""The value of every cell of a workbook."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import numpy as np

from workbook_templates.machinery.book import Book
from workbook_templates.machinery.calculator.references import parse_reference, template_of
from workbook_templates.machinery.calculator.translation import Work, translate
from workbook_templates.machinery.calculator.values import Area, Value, attempt, plain
from workbook_templates.machinery.sheet_data import Cells, Formula, Position, positions

_LAST_COLUMN = 16384
_ROWS_TO_SPARE = 1000
# A cell asks for those that it reads, and they for theirs. The longest chain takes about 700 nested calls.
_NESTED_CALLS = 1000


class Calculation:
    """Cells are worked out when first read, and remembered."""

    def __init__(self, workbook: Book) -> None:
        self._names = {name: str(definition.attr_text) for name, definition in workbook.defined_names.items()}
        self.sheets = {title: SheetValues(self, cells) for title, cells in workbook.cells.items()}
        self.area = cache(self._area)

    @staticmethod
    @contextmanager
    def running() -> Iterator[None]:
        """Read cells within this: an overflow is then a spreadsheet error, and not also a warning."""
        usual = sys.getrecursionlimit()
        sys.setrecursionlimit(usual + _NESTED_CALLS)
        try:
            with np.errstate(all="ignore"):
                yield
        finally:
            sys.setrecursionlimit(usual)

    def evaluate(self, formula: str) -> Value:
        """The formula's value on the first sheet."""
        return _Cell(next(iter(self.sheets.values())), Formula(formula), (1, 1)).result()

    def _area(self, reference: str) -> Area:
        """A name, or a reference that names its sheet."""
        (title, *edges), _ = parse_reference(self._names.get(reference, reference))
        return self.sheets[title].area(*edges)


class SheetValues(dict[Position, Value]):
    def __init__(self, calculation: Calculation, cells: Cells) -> None:
        self.calculation, self.cells = calculation, cells
        self.area = cache(self._area)

    def __missing__(self, position: Position) -> Value:
        content = self.cells.get(position, (None,))[0]
        if type(content) is not Formula:
            self[position] = float(content) if type(content) is int else content
        elif content.array:
            self._fill_array(content)
        else:
            found = _Cell(self, content, position).result()
            self[position] = 0.0 if found is None else found
        return self[position]

    def holds_formula(self, position: Position) -> bool:
        return type(self.cells.get(position, (None,))[0]) is Formula

    def _fill_array(self, formula: Formula) -> None:
        covered = positions(formula.array)
        top, left = covered[0]
        result = _Cell(self, formula, (top, left)).result()
        if isinstance(result, list):
            cells = [result[down - top][across - left] for down, across in covered]
        else:
            cells = result.tolist() if isinstance(result, np.ndarray) else [result] * len(covered)
        self.update(zip(covered, [0.0 if cell is None else cell for cell in cells], strict=True))

    def _area(self, top: int, left: int, bottom: int, right: int) -> Area:
        # A reference to whole rows or columns ends soon after the sheet's cells do.
        if not (top and left):
            bottom = max(self.cells, default=(0, 0))[0] + _ROWS_TO_SPARE
        return Area(self, top or 1, left or 1, bottom, right or _LAST_COLUMN)


@cache
def _translated(formula: Formula) -> tuple[Work, list[str], Position]:
    template, references = template_of(formula.text)
    return translate(template), references, formula.corner


class _Cell:
    """A formula in one of its cells."""

    def __init__(self, sheet: SheetValues, formula: Formula, position: Position) -> None:
        self._sheet, (self.row, column) = sheet, position
        self._work, self._references, corner = _translated(formula)
        top, left = corner if formula.filled else position
        self._down, self._across = self.row - top, column - left

    def result(self) -> Value:
        return attempt(self._work, self)

    def area(self, reference: int) -> Area:
        sheet, top, left, bottom, right = self._find(reference)
        return sheet.area(top, left, bottom, right)

    def value(self, reference: int) -> Value:
        sheet, top, left, bottom, right = self._find(reference)
        is_one_cell = top == bottom > 0 and left == right > 0
        return plain(sheet[top, left] if is_one_cell else sheet.area(top, left, bottom, right))

    def named(self, name: str) -> Area:
        return self._sheet.calculation.area(name)

    def _find(self, reference: int) -> tuple[SheetValues, int, int, int, int]:
        (title, top, left, bottom, right), moves = parse_reference(self._references[reference])
        return (
            self._sheet.calculation.sheets[title] if title else self._sheet,
            top + moves[0] * self._down,
            left + moves[1] * self._across,
            bottom + moves[2] * self._down,
            right + moves[3] * self._across,
        )
