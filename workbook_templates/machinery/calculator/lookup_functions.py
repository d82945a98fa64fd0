"""Finding a cell in a range."""

from collections.abc import Callable
from itertools import compress

import numpy as np

from workbook_templates.machinery.calculator.cell_functions import COMPARISONS, Function, wildcards
from workbook_templates.machinery.calculator.range_functions import average
from workbook_templates.machinery.calculator.values import (
    Area,
    FormulaError,
    Value,
    number,
    number_in,
    order,
    plain,
)


def _span(first: Area, last: Area) -> Area:
    top, left = min(first.top, last.top), min(first.left, last.left)
    return Area(first.values, top, left, max(first.bottom, last.bottom), max(first.right, last.right))


def _index(area: Area, row: Value, column: Value = None) -> Area:
    """Row 0 is the whole column, and column 0 the whole row."""
    down, across = int(number(row)), 1 if column is None else int(number(column))
    if column is None and area.top == area.bottom:
        down, across = 1, down
    top, left = area.top + max(down, 1) - 1, area.left + max(across, 1) - 1
    if min(down, across) < 0 or top > area.bottom or left > area.right:
        raise FormulaError("#REF!")
    return Area(area.values, top, left, top if down else area.bottom, left if across else area.right)


def _match(wanted: Value, area: Area, kind: Value = 1.0) -> float:
    """Kind 0 finds the first equal cell. Kind 1 finds the last that is not greater, in a rising range,
    and kind -1 the last that is not less, in a falling one.
    """
    wanted, exact, found = plain(wanted), number(kind) == 0, 0
    pattern = wildcards(wanted) if exact and type(wanted) is str else None
    for position, cell in enumerate(area.cells(), start=1):
        if type(cell) is type(wanted) and cell is not None:
            side = not pattern.fullmatch(cell) if pattern else order(cell, wanted)
            if exact and not side:
                return float(position)
            if not exact and side * number(kind) <= 0:
                found = position
    if not found:
        raise FormulaError("#N/A")
    return float(found)


def _criterion(criterion: Value) -> Callable[[Value], bool]:
    """The test of a cell that a number, a text with wildcards, or a comparison such as "<5" stands for."""
    sign, wanted = "=", plain(criterion)
    if wanted is None:
        wanted = 0.0
    elif type(wanted) is str:
        sign = next((sign for sign in COMPARISONS if wanted.startswith(sign)), "")
        sign, wanted = sign or "=", wanted.removeprefix(sign)
        wanted = wanted if (figure := number_in(wanted)) is None else figure
    pattern, test = wildcards(wanted) if type(wanted) is str else None, COMPARISONS[sign]

    def equals(cell: Value) -> bool:
        if type(wanted) is float and type(cell) is str and sign == "=":
            return number_in(cell) == wanted
        if type(cell) is not type(wanted):
            return cell is None and wanted == ""
        return bool(pattern.fullmatch(cell) if pattern else not order(cell, wanted))

    if sign in ("=", "<>"):
        return lambda cell: test(equals(cell), True)
    return lambda cell: type(cell) is type(wanted) and test(order(cell, wanted), 0)


def _average_if(area: Area, criterion: Value, averaged: Area) -> float:
    chosen = compress(averaged.cells(), map(_criterion(criterion), area.cells()))
    return average(np.array(list(chosen), object))


def _is_formula(area: Area) -> Value:
    found = [area.values.holds_formula(position) for position in area.positions()]
    return np.array(found) if len(found) > 1 else found[0]


def _numbers_of(first: int, last: int) -> Value:
    return float(first) if first == last else np.arange(first, last + 1.0)


FUNCTIONS: dict[str, Function] = {
    ":": _span,
    "INDEX": _index,
    "MATCH": _match,
    "COUNTIF": lambda area, criterion: float(sum(map(_criterion(criterion), area.cells()))),
    "AVERAGEIF": _average_if,
    "_xlfn.ISFORMULA": _is_formula,
    "ROWS": lambda area: float(area.bottom - area.top + 1),
    "COLUMNS": lambda area: float(area.right - area.left + 1),
    "ROW": lambda area: _numbers_of(area.top, area.bottom),
    "COLUMN": lambda area: _numbers_of(area.left, area.right),
}
