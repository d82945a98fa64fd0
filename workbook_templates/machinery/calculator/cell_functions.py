"""The operators, and the functions of single values. Given arrays, they work cell by cell."""

import datetime as dt
import math
import operator
import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Decimal
from itertools import repeat
from statistics import NormalDist

import numpy as np

from workbook_templates.machinery.calculator.values import (
    FormulaError,
    Value,
    attempt,
    finite,
    number,
    order,
    text,
    truth,
)

Function = Callable[..., Value]

COMPARISONS: dict[str, Function] = {
    "<=": operator.le,
    ">=": operator.ge,
    "<>": operator.ne,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
_DAY_ZERO = dt.date(1899, 12, 30)


def _in_each_cell(function: Function, values: tuple[Value, ...]) -> Value:
    """An error stays in its own cell of the result."""
    columns = [value.tolist() if type(value) is np.ndarray else repeat(value) for value in values]
    return np.array(list(map(attempt, repeat(function), *columns)), object)


def _cell_by_cell(function: Function) -> Function:
    def apply(*values: Value) -> Value:
        return _in_each_cell(function, values) if np.ndarray in map(type, values) else function(*values)

    return apply


def _on_numbers(function: Function) -> Function:
    """numpy takes whole arrays at once, unless one of their cells gives an error."""

    def apply(*values: Value) -> Value:
        try:
            return finite(function(*map(number, values)))
        except FormulaError:
            if np.ndarray not in map(type, values):
                raise
        return _in_each_cell(apply, values)

    return apply


def _comparison(test: Function) -> Function:
    return lambda left, right: test(order(left, right), 0)


def _minus(first: Value, second: Value = None) -> Value:
    return -first if second is None else first - second


def _power(base: Value, exponent: Value) -> Value:
    """0^0 is an error."""
    if np.ndarray in (type(base), type(exponent)):
        return np.where((base == 0) & (exponent == 0), np.nan, np.power(base, exponent))
    try:
        return math.pow(base, exponent) if base or exponent else math.nan
    except (ValueError, OverflowError):
        return math.nan


def _rounded(value: Value, digits: Value) -> Decimal:
    """A spreadsheet has no negative zero, which adding 0 takes away."""
    exact = Decimal(f"{number(value) + 0.0:.15g}")
    return exact.quantize(Decimal(1).scaleb(-int(number(digits))), ROUND_HALF_UP)


def _log_gamma(value: Value) -> float:
    if number(value) <= 0:
        raise FormulaError("#NUM!")
    return math.lgamma(number(value))


def _quantile(probability: Value) -> float:
    if not 0 < number(probability) < 1:
        raise FormulaError("#NUM!")
    return NormalDist().inv_cdf(number(probability))


def _distribution(z: Value, cumulative: Value) -> float:
    return NormalDist().cdf(number(z)) if truth(cumulative) else NormalDist().pdf(number(z))


def _date(serial: Value) -> dt.date:
    try:
        return _DAY_ZERO + dt.timedelta(int(number(serial)))
    except OverflowError:
        raise FormulaError("#NUM!") from None


def _not_available() -> Value:
    raise FormulaError("#N/A")


def _number_value(value: Value, decimal: Value, group: Value) -> Value:
    digits = text(value).replace(" ", "").replace(text(group), "").replace(text(decimal), ".")
    # For no text at all, LibreOffice gives an error.
    return number(digits or 0.0)


def _find(part: Value, whole: Value, start: Value = 1.0) -> float:
    position = text(whole).find(text(part), int(number(start)) - 1)
    if position < 0:
        raise FormulaError("#VALUE!")
    return float(position + 1)


def wildcards(wanted: str) -> re.Pattern[str] | None:
    """The pattern that SEARCH, MATCH and COUNTIF take this text for; None if it has no wildcard."""
    if "*" not in wanted and "?" not in wanted and "~" not in wanted:
        return None
    parts = ({"*": ".*", "?": "."}.get(part, re.escape(part[-1])) for part in re.findall(r"~?.", wanted))
    return re.compile("".join(parts), re.IGNORECASE | re.DOTALL)


def _search(part: Value, whole: Value, start: Value = 1.0) -> float:
    if (pattern := wildcards(text(part))) is None:
        return _find(text(part).lower(), text(whole).lower(), start)
    if found := pattern.search(text(whole), int(number(start)) - 1):
        return float(found.start() + 1)
    raise FormulaError("#VALUE!")


def _substitute(value: Value, old: Value, new: Value, occurrence: Value = None) -> str:
    whole, old, new = text(value), text(old), text(new)
    if occurrence is None:
        return whole.replace(old, new) if old else whole
    count = _length(number(occurrence) - 1) + 1
    *before, after = whole.split(old, count)
    return f"{old.join(before)}{new}{after}" if len(before) == count else whole


def _length(count: Value) -> int:
    if number(count) < 0:
        raise FormulaError("#VALUE!")
    return int(number(count))


_OF_NUMBERS: dict[str, Function] = {
    "+": operator.add,
    "-": _minus,
    "*": operator.mul,
    "/": operator.truediv,
    "^": _power,
    "LN": np.log,
    "EXP": np.exp,
    "ABS": abs,
    "SQRT": np.sqrt,
    "INT": np.floor,
    "SIGN": np.sign,
    "MOD": np.mod,
}
_OTHERS: dict[str, Function] = {
    **{sign: _comparison(test) for sign, test in COMPARISONS.items()},
    "NOT": lambda test: not truth(test),
    "NA": _not_available,
    "N": lambda value: value if type(value) is float else float(value is True),
    "ROUND": lambda value, digits: float(_rounded(value, digits)),
    "GAMMALN": _log_gamma,
    "_xlfn.NORM.S.INV": _quantile,
    "_xlfn.NORM.S.DIST": _distribution,
    "DAY": lambda serial: float(_date(serial).day),
    "MONTH": lambda serial: float(_date(serial).month),
    "&": lambda first, second: text(first) + text(second),
    "FIXED": lambda value, digits: f"{_rounded(value, digits):,f}",
    "_xlfn.NUMBERVALUE": _number_value,
    "CHAR": lambda code: chr(int(number(code))),
    "FIND": _find,
    "SEARCH": _search,
    "EXACT": lambda first, second: text(first) == text(second),
    "LEN": lambda value: float(len(text(value))),
    "UPPER": lambda value: text(value).upper(),
    "LOWER": lambda value: text(value).lower(),
    "TRIM": lambda value: " ".join(filter(None, text(value).split(" "))),
    "LEFT": lambda value, count=1.0: text(value)[: _length(count)],
    "RIGHT": lambda value, count=1.0: text(value)[max(len(text(value)) - _length(count), 0) :],
    "MID": lambda value, start, count: text(value)[_length(number(start) - 1) :][: _length(count)],
    "REPT": lambda value, count: text(value) * _length(count),
    "SUBSTITUTE": _substitute,
    "HYPERLINK": lambda _target, shown: text(shown),
}
FUNCTIONS = {
    **{name: _on_numbers(function) for name, function in _OF_NUMBERS.items()},
    **{name: _cell_by_cell(function) for name, function in _OTHERS.items()},
}
