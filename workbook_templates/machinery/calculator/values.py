"""A formula's values, and how one kind turns into another."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, Protocol

import numpy as np

# None (blank), float, str, bool, an Area, or a numpy array of these.
Value = Any
# As text, Excel gives a longer number an exponent.
_LONGEST_PLAIN_NUMBER = 20
_NUMBER = re.compile(r" *([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?) *(%?) *")
_BLANK: dict[type, Value] = {str: "", bool: False}


class FormulaError(Exception):
    """A spreadsheet error such as #VALUE!."""


class Sheet(Protocol):
    def __getitem__(self, position: tuple[int, int], /) -> Value: ...

    def holds_formula(self, position: tuple[int, int]) -> bool: ...


@dataclass(slots=True)
class Area:
    values: Sheet
    top: int
    left: int
    bottom: int
    right: int
    # Many formulas read one range, and a cell's value never changes.
    _cells: list[Value] | None = None
    _array: Value = None

    def positions(self) -> Iterator[tuple[int, int]]:
        return product(range(self.top, self.bottom + 1), range(self.left, self.right + 1))

    def cells(self) -> list[Value]:
        if self._cells is None:
            self._cells = list(map(self.values.__getitem__, self.positions()))
        return self._cells

    def array(self) -> Value:
        if self._array is None:
            self._array = np.array(self.cells(), float if set(map(type, self.cells())) == {float} else object)
        return self._array

    def rows(self) -> list[list[Value]]:
        cells, width = self.cells(), self.right - self.left + 1
        return [cells[start : start + width] for start in range(0, len(cells), width)]


def attempt(function: Callable[..., Value], *arguments: Value) -> Value:
    """The function's result, or the spreadsheet error that it ends in."""
    try:
        return function(*arguments)
    except FormulaError as error:
        return error.with_traceback(None)
    except ZeroDivisionError:
        return FormulaError("#DIV/0!")


def plain(value: Value) -> Value:
    """A cell's value for a reference to it; an array for a range. An error is raised."""
    if type(value) is Area:
        if value.top != value.bottom or value.left != value.right:
            return value.array()
        value = value.values[value.top, value.left]
    if type(value) is FormulaError:
        raise value.with_traceback(None)
    return value


def number(value: Value) -> Value:
    """A number, or an array of numbers."""
    if type(value) is float:
        return value
    value = plain(value)
    if type(value) is np.ndarray:
        if value.dtype != object:
            return value.astype(float, copy=False)
        return np.array(list(map(number, value.tolist())))
    if type(value) is not str:
        return float(value or 0)
    if (found := number_in(value)) is None:
        raise FormulaError("#VALUE!")
    return found


def number_in(written: str) -> float | None:
    found = _NUMBER.fullmatch(written)
    return float(found[1]) / (100 if found[2] else 1) if found else None


def text(value: Value) -> str:
    if type(value) is str:
        return value
    value = plain(value)
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value).upper()
    if value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    written = np.format_float_positional(value, 15, fractional=False, trim="-")
    if len(written.lstrip("-")) <= _LONGEST_PLAIN_NUMBER:
        return written
    return np.format_float_scientific(value, 14, trim="-", exp_digits=2).upper()


def truth(value: Value) -> bool:
    if type(value) is bool:
        return value
    value = plain(value)
    if isinstance(value, str):
        raise FormulaError("#VALUE!")
    return bool(value)


def finite(value: Value) -> Value:
    if type(value) is float and value - value == 0:
        return value
    if not (np.isfinite(value).all() if isinstance(value, np.ndarray) else abs(value) < np.inf):
        raise FormulaError("#NUM!")
    return value if isinstance(value, np.ndarray) else float(value)


def order(left: Value, right: Value) -> int:
    """Negative, 0 or positive. Text sorts above numbers and ignores case; a blank is 0, "" or FALSE."""
    if type(left) is type(right) is float:
        return (left > right) - (left < right)
    if type(left) is type(right) is str:
        left, right = left.lower(), right.lower()
        return int(left > right) - int(left < right)
    left, right = plain(left), plain(right)
    if left is None:
        left = _BLANK.get(type(right), 0.0)
    if right is None:
        right = _BLANK.get(type(left), 0.0)
    first, second = (
        (2, v) if type(v) is bool else (1, v.lower()) if type(v) is str else (0, v) for v in (left, right)
    )
    return int(first > second) - int(first < second)
