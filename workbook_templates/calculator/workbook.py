"""The value of every cell of an openpyxl workbook."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from openpyxl import Workbook
from openpyxl.utils.cell import range_boundaries
from openpyxl.worksheet.formula import ArrayFormula

from udfs import FUNCTIONS, CellError
from workbook_templates.calculator.parsing import compile_formula
from workbook_templates.calculator.values import Area, FormulaError, Value, plain

Position = tuple[int, int]


@dataclass(frozen=True, slots=True)
class _Formula:
    text: str
    cells: tuple[int, int, int, int]


class Calculation:
    """Cells are worked out when first read, and remembered."""

    def __init__(self, workbook: Workbook) -> None:
        self.names = {name: str(definition.attr_text) for name, definition in workbook.defined_names.items()}
        self.sheets = {sheet.title: SheetValues(self, sheet.title) for sheet in workbook.worksheets}
        self._areas: dict[tuple[str, str], Area] = {}
        for sheet in workbook.worksheets:
            values = self.sheets[sheet.title]
            for position, cell in sheet._cells.items():
                values.add(position, cell.value, cell.data_type == "f")

    def area(self, reference: str, sheet: str = "") -> Area:
        found = self._areas.get((reference, sheet))
        if found is None:
            title, _, address = reference.rpartition("!")
            values = self.sheets[title.strip("'") or sheet]
            left, top, right, bottom = range_boundaries(address)
            # A reference to whole rows ends where the sheet does.
            last_row = min(bottom or 0, values.last_row + 1000) if left is None else bottom
            found = Area(values.read, top or 1, left or 1, last_row or 1, right or 16384)
            self._areas[reference, sheet] = found
        return found

    def evaluate(self, formula: str) -> Value:
        """A formula whose references all name their sheet."""
        return next(iter(self.sheets.values())).evaluate(formula)


class SheetValues:
    def __init__(self, calculation: Calculation, title: str) -> None:
        self.calculation, self.title = calculation, title
        self.cells: dict[Position, Value] = {}
        self.formulas: list[Position] = []
        self.spilled: list[Position] = []
        self.last_row = 0

    def add(self, position: Position, value: Value, is_formula: bool) -> None:
        self.last_row = max(self.last_row, position[0])
        if isinstance(value, ArrayFormula):
            left, top, right, bottom = (bound or 0 for bound in range_boundaries(value.ref))
            covered = [(row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)]
            self.cells |= dict.fromkeys(covered, _Formula(str(value.text), (top, left, bottom, right)))
            self.spilled += covered[1:]
        elif value is not None and position not in self.cells:
            self.cells[position] = (
                _Formula(value, position * 2) if is_formula else float(value) if type(value) is int else value
            )
        if is_formula:
            self.formulas.append(position)

    def read(self, row: int, column: int) -> Value:
        value = self.cells.get((row, column))
        if type(value) is _Formula:
            self._work_out(value)
            return self.cells[row, column]
        return value

    def evaluate(self, formula: str) -> Value:
        node, references = compile_formula(formula)
        try:
            with np.errstate(all="ignore"):
                return plain(node(_Scope(self, references)))
        except FormulaError as error:
            return error

    def _work_out(self, formula: _Formula) -> None:
        result = self.evaluate(formula.text)
        top, left, bottom, right = formula.cells
        for row in range(top, bottom + 1):
            for column in range(left, right + 1):
                value = result[row - top][column - left] if isinstance(result, list) else result
                self.cells[row, column] = 0.0 if value is None else value


@dataclass(slots=True)
class _Scope:
    sheet: SheetValues
    references: list[str]

    def reference(self, position: int) -> Area:
        return self.sheet.calculation.area(self.references[position], self.sheet.title)

    def name(self, name: str) -> Area:
        return self.sheet.calculation.area(self.sheet.calculation.names[name])

    def call(self, function: str, arguments: Sequence[Value]) -> Value:
        result = FUNCTIONS[function](
            *(value.rows() if isinstance(value, Area) else value for value in arguments)
        )
        if isinstance(result, CellError):
            raise FormulaError(str(result))
        return result
