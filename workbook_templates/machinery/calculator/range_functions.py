"""Sums, counts and straight lines over ranges."""

import math
import statistics

import numpy as np

from workbook_templates.machinery.calculator.cell_functions import Function
from workbook_templates.machinery.calculator.values import Area, FormulaError, Value, finite, number, plain


def _cells(value: Value) -> list[Value]:
    """The first error among them is raised."""
    cells = value.cells() if type(value) is Area else value.tolist() if type(value) is np.ndarray else [value]
    return list(map(plain, cells)) if FormulaError in map(type, cells) else cells


def numbers_in(*arguments: Value) -> list[float]:
    """As SUM takes them: text, truth values and blanks in a range or an array are passed over."""
    found: list[float] = []
    for argument in arguments:
        if isinstance(argument, Area | np.ndarray):
            found += [cell for cell in _cells(argument) if type(cell) is float]
        else:
            found.append(number(argument))
    return found


def average(*arguments: Value) -> float:
    numbers = numbers_in(*arguments)
    if not numbers:
        raise FormulaError("#DIV/0!")
    return sum(numbers) / len(numbers)


def _median(*arguments: Value) -> float:
    if not (numbers := numbers_in(*arguments)):
        raise FormulaError("#NUM!")
    return statistics.median(numbers)


def _complete_rows(*arrays: Value) -> Value:
    """The arrays' numbers, at the positions where each of them has one."""
    if all(type(array) is np.ndarray and array.dtype == float for array in arrays):
        columns = list(arrays)
    else:
        columns = [[cell if type(cell) is float else math.nan for cell in _cells(array)] for array in arrays]
    if len(set(map(len, columns))) > 1:
        raise FormulaError("#VALUE!")
    table = np.array(columns)
    return table[:, ~np.isnan(table).any(axis=0)]


def _squared_differences(first: Value, second: Value) -> Value:
    left, right = _complete_rows(first, second)
    if not len(left):
        raise FormulaError("#DIV/0!")
    return finite(np.sum((left - right) ** 2))


def _line(y: Area, x: Area) -> tuple[float, float]:
    xs, ys = _complete_rows(x, y)
    if len(xs) < 2:
        raise FormulaError("#DIV/0!")
    slope = finite((xs - xs.mean()) @ ys / ((xs - xs.mean()) ** 2).sum())
    return slope, float(ys.mean() - slope * xs.mean())


def _truths(tests: tuple[Value, ...]) -> list[Value]:
    """Excel passes over text and blanks."""
    cells = [cell for test in tests for cell in _cells(test)] if np.ndarray in map(type, tests) else tests
    if not (found := [cell for cell in cells if type(cell) in (bool, float)]):
        raise FormulaError("#VALUE!")
    return found


# These make no difference between a reference and its value.
LOGICAL: dict[str, Function] = {
    "AND": lambda *tests: all(_truths(tests)),
    "OR": lambda *tests: any(_truths(tests)),
}
FUNCTIONS: dict[str, Function] = {
    "SUM": lambda *arguments: math.fsum(numbers_in(*arguments)),
    "AVERAGE": average,
    "MAX": lambda *arguments: max(numbers_in(*arguments), default=0.0),
    "MIN": lambda *arguments: min(numbers_in(*arguments), default=0.0),
    "MEDIAN": _median,
    "COUNT": lambda *areas: float(sum(list(map(type, area.cells())).count(float) for area in areas)),
    "COUNTA": lambda *areas: float(sum(cell is not None for area in areas for cell in area.cells())),
    "SUMPRODUCT": lambda *arrays: finite(np.sum(math.prod(_complete_rows(*arrays)))),
    "SUMXMY2": _squared_differences,
    "SLOPE": lambda y, x: _line(y, x)[0],
    "INTERCEPT": lambda y, x: _line(y, x)[1],
}
