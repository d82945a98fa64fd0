"""Life or health expectancies by age with their uncertainty, as HLYL gives them or as an office publishes them."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from hlyl.arrays import Floats
from hlyl.errors import InputError
from hlyl.labels import plain
from hlyl.reading.cells.phrases import says
from hlyl.reading.grid import as_text
from hlyl.reading.lists import words
from hlyl.reading.lists.choosing import Entry, named
from hlyl.reading.lists.figures import AgeList, age_of
from hlyl.reading.lists.request import Request
from hlyl.reading.lists.source import Source, named_in_errors
from hlyl.reading.outlines.outline import Column
from hlyl.sampling.difference import Expectancies
from hlyl.sampling.normal import critical_value

ROLES = ("estimate", "se", "lower", "upper")
# Where a list has both measures, its standard error is that of the first.
_MEASURES = {
    "healthy_le": r"\b(?:healthy (?:le|life)|health expectancy|disability free|hle|hly|hale|dfle)\b",
    "ex": r"\b(?:ex|le|life expectancy)\b",
}
_TOTAL_VARIANCE = ("variance total", "var total", "total variance")
_NO_FIGURE = ("", "-", "withheld")


def read_expectancies(
    source: Source, columns: Mapping[str, str] | None = None, flag: str = "columns"
) -> Expectancies:
    """An estimate and its standard error, or its lower and upper limits, at each age. Blanks become NaN."""
    request = Request("expectancy", ROLES, flag, columns=columns or {})
    with named_in_errors(source, request):
        found = AgeList.read(source, request)
        found.check_is_one_list(found.entries)
        rows = sorted(found.entries, key=age_of)
        estimate = found.column_for("estimate") or found.the_only("estimate", _estimates(found))
        found.check_choices_apply()
        totals = [one for one in found.header.figures if plain(one.heading) in _TOTAL_VARIANCE]
        total = np.sqrt(_numbers(found, totals[0], rows)) if totals else None
        return Expectancies(
            np.array([age_of(row).start for row in rows]),
            _numbers(found, estimate, rows),
            _standard_errors(found, rows),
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


def _standard_errors(found: AgeList, rows: Sequence[Entry]) -> Floats:
    errors, lower, upper = (_saying(found, meaning) for meaning in ("standard error", "lower", "upper"))
    if given := found.column_for("se"):
        return _numbers(found, given, rows)
    stated_low, stated_high = found.column_for("lower"), found.column_for("upper")
    if errors and not (stated_low or stated_high):
        return _numbers(found, found.the_only("se", errors), rows)
    if not ((stated_low or lower) and (stated_high or upper)):
        raise InputError(
            "A test needs a column headed 'standard error', or two headed 'lower' and 'upper'. For healthy "
            "life expectancy, these come from the numbers surveyed."
        )
    low, high = stated_low or found.the_only("lower", lower), stated_high or found.the_only("upper", upper)
    level = words.level_in(low.heading)
    found.notes.append(f"{named(low)} and {named(high)} were taken as {100 * level:g}% limits.")
    width = _numbers(found, high, rows) - _numbers(found, low, rows)
    if (width < 0).any():
        raise InputError(f"Row {rows[int((width < 0).argmax())].row}: the lower limit is above the upper.")
    return width / (2 * critical_value(level))


def _numbers(found: AgeList, column: Column, rows: Sequence[Entry]) -> Floats:
    known = [as_text(row.cell(column.index)).lower() not in _NO_FIGURE for row in rows]
    values = np.full(len(rows), np.nan)
    if any(known):
        values[known] = found.numbers(column, [row for row, has in zip(rows, known, strict=True) if has])
    return values
