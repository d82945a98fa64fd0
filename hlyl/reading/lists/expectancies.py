"""Life or health expectancies by age with their uncertainty, as HLYL gives them or as an office publishes them."""

import re
from collections.abc import Mapping

import numpy as np

from hlyl.arrays import Floats
from hlyl.errors import InputError
from hlyl.labels import plain
from hlyl.reading.cells.phrases import says
from hlyl.reading.lists import words
from hlyl.reading.lists.age_list import AgeList, read_list
from hlyl.reading.lists.finding import Source
from hlyl.reading.lists.request import Request
from hlyl.reading.outlines.columns import Column
from hlyl.sampling.difference import Expectancies
from hlyl.sampling.normal import critical_value

ROLES = ("estimate", "se", "lower", "upper")
# Where a list has both measures, its standard error is that of the first.
_MEASURES = {
    "healthy_le": r"\b(?:healthy (?:le|life)|health expectancy|disability free|hle|hly|hale|dfle)\b",
    "ex": r"\b(?:ex|le|life expectancy)\b",
}
_TOTAL_VARIANCE = ("variance total", "var total", "total variance")


def read_expectancies(
    source: Source, columns: Mapping[str, str] | None = None, flag: str = "columns"
) -> Expectancies:
    """An estimate and its standard error, or its lower and upper limits, at each age. Blanks become NaN."""
    with read_list(source, Request("expectancy", ROLES, flag, columns=columns or {})) as found:
        found.check_is_one_list(found.rows)
        found.rows = sorted(found.rows, key=lambda row: row.age)
        estimate = found.the_only("estimate", _estimates(found))
        found.check_choices_apply()
        found.take_as_decimals(estimate)
        totals = [one for one in found.header.figures if plain(one.heading) in _TOTAL_VARIANCE]
        total = np.sqrt(_numbers(found, totals[0])) if totals else None
        return Expectancies(
            found.starts,
            _numbers(found, estimate),
            _standard_errors(found),
            None if total is None or np.isnan(total).all() else total,
            _measure_of(estimate),
            tuple(found.notes),
        )


def _measure_of(column: Column) -> str:
    return next((name for name, text in _MEASURES.items() if re.search(text, plain(column.heading))), "")


def _saying(found: AgeList, *meanings: str) -> list[Column]:
    return [one for one in found.header.figures if says(one.heading, *meanings)]


def _estimates(found: AgeList) -> list[Column]:
    spread = _saying(found, "standard error", "lower", "upper", "other spread")
    others = [column for column in found.header.figures if column not in spread]
    headed = ([column for column in others if _measure_of(column) == name] for name in _MEASURES)
    return next(filter(None, headed), others)


def _standard_errors(found: AgeList) -> Floats:
    errors, lower, upper = (_saying(found, meaning) for meaning in ("standard error", "lower", "upper"))
    if found.column_for("se") or (errors and not (found.column_for("lower") or found.column_for("upper"))):
        return _numbers(found, found.the_only("se", errors))
    if not ((lower or found.column_for("lower")) and (upper or found.column_for("upper"))):
        raise InputError(
            "A test needs a column headed 'standard error', or two headed 'lower' and 'upper'. For healthy "
            "life expectancy, these come from the numbers surveyed."
        )
    low, high = found.the_only("lower", lower), found.the_only("upper", upper)
    level = words.level_in(low.heading)
    found.notes.append(f"{found.name(low, high)} were taken as {100 * level:g}% limits.")
    width = _numbers(found, high) - _numbers(found, low)
    if row := found.first(width < 0):
        raise InputError(f"{row.where}: the lower limit is above the upper.")
    return width / (2 * critical_value(level))


def _numbers(found: AgeList, column: Column) -> Floats:
    return found.numbers(column, no_figure=("", "-", "withheld"))
