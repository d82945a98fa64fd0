"""Deaths counted in age classes."""

import math
import re
from collections.abc import Mapping, Sequence

from hlyl.arrays import Floats
from hlyl.errors import InputError
from hlyl.grouped_deaths import cautions
from hlyl.grouped_deaths.deaths import GroupedDeaths
from hlyl.labels import plain
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.ages import Age, parse_age
from hlyl.reading.cells.numbers import parse_number
from hlyl.reading.cells.phrases import says
from hlyl.reading.grid import Cell, as_text
from hlyl.reading.grids.opening import Opening
from hlyl.reading.lists import words
from hlyl.reading.lists.age_list import AgeList, read_list
from hlyl.reading.lists.blocks import Entry
from hlyl.reading.lists.finding import Source, column_of_ends
from hlyl.reading.lists.request import Request
from hlyl.reading.outlines.columns import Column

_CLASS = re.compile(r"[\[\](]?\s*(\d+(?:\.\d+)?)\s*(?:[-–—;,]|to)\s*(\d+(?:\.\d+)?)\s*[\[\])]?")
# Larger numbers are dates, which a spreadsheet has made of labels such as 5-10.
_LARGEST_LIMIT = 30_000
_ROUNDING = 0.05
_Limits = tuple[float, float | None]


def grouped_deaths(
    source: Source,
    *,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    range: str | None = None,
    separator: str | None = None,
) -> GroupedDeaths:
    """From rows of an upper limit or a class label ("[0-5[", "0-4", "95+"), and deaths."""
    opening = Opening(sheet, encoding, range, separator)
    request = Request(
        "deaths", ("deaths",), "columns", columns=columns or {}, opening=opening, read_age=_as_age
    )
    with read_list(source, request) as found:
        found.check_is_one_list(found.rows)
        ends = column_of_ends(found.header)
        column = found.the_only("deaths", _candidates(found, ends))
        found.check_choices_apply()
        deaths = _in_their_unit(found, column)
        upper, start = _upper_limits(_classes(found, ends), found.rows)
        found.note_unused([column, ends])
        return GroupedDeaths.of(upper, deaths, start, [row.number + 1 for row in found.rows], found.notes)


def _in_their_unit(found: AgeList, column: Column) -> Floats:
    """Per cent become shares, so that their sum is not taken for a number of deaths."""
    deaths = found.numbers(column)
    total = float(deaths.sum())
    unit = words.per(column.heading) or (100.0 if says(column.heading, "share") else None)
    if not unit or total <= cautions.MOST_IN_SHARES:
        return deaths
    if not math.isclose(total, unit, rel_tol=_ROUNDING):
        raise InputError(
            f"The figures in {found.name(column)} add up to {total:,g} and not to {unit:,.0f}, so they are not shares "
            "of all deaths. Give the number of deaths in each class."
        )
    found.notes.append(f"The figures in {found.name(column)} add up to {unit:,.0f}, and were read as shares.")
    return deaths / total


def _limits(label: Cell) -> _Limits | None:
    number = parse_number(label)
    if number is not None and 0 <= number < _LARGEST_LIMIT:
        return number, None
    age = parse_age(label)
    if age and age.days:
        return None
    if (match := _CLASS.fullmatch(as_text(label))) and not (age and math.isinf(age.end)):
        return float(match[1]), float(match[2])
    if plain(as_text(label)) in ("inf", "infinity") or as_text(label) == "∞":
        return math.inf, None
    return _limits_of(age) if age else None


def _limits_of(age: Age) -> _Limits:
    return age.start, age.end or None


def _as_age(label: Cell) -> Age | None:
    """Limits need not be whole years, so `end` carries what tells one label from another."""
    limits = _limits(label)
    return limits and Age(int(min(limits[0], _LARGEST_LIMIT)), limits[1] or limits[0])


def _candidates(found: AgeList, ends: Column | None) -> list[Column]:
    figures = [column for column in found.header.figures if column is not ends]
    measures = {
        c: vocabulary.measure_of(words.whole_heading(c)) for c in figures if "cum" not in c.heading.lower()
    }
    headed = [
        column
        for column, measure in measures.items()
        if (measure in ("deaths", "dx") or words.counts(column.heading)) and "%" not in column.heading
    ]
    return headed or [column for column, measure in measures.items() if measure in ("", "deaths")]


def _classes(found: AgeList, ends: Column | None) -> list[_Limits]:
    age = found.header.age
    classes = [_limits(entry.cell(age.index)) or _limits_of(entry.age) for entry in found.rows]
    if ends:
        highs = [_limits(entry.cell(ends.index)) for entry in found.rows]
        return [(low, high[0] if high else math.inf) for (low, _), high in zip(classes, highs, strict=True)]
    is_bare = all(high is None for _, high in classes[:-1])
    # Numbers that end in "85+", or are headed so, are where the classes begin. The last class is then open.
    begin = says(age.heading, "lower") or re.search(r"\b(?:from|start)\b", plain(age.heading))
    ends_open = len(classes) > 1 and classes[-1][1] == math.inf and classes[-1][0] > classes[-2][0]
    if is_bare and (begin or ends_open):
        lows = [low for low, _ in classes]
        return list(zip(lows, [*lows[1:], math.inf], strict=True))
    return classes


def _upper_limits(classes: Sequence[_Limits], rows: Sequence[Entry]) -> tuple[list[float], float | None]:
    """Each class's upper limit, and where the first begins if the labels say so."""
    if all(high is None for _, high in classes[:-1]):
        return [low if high is None else high for low, high in classes], None
    upper, gap = [], 0.0
    for (low, high), (following, _), entry in zip(classes, classes[1:], rows[1:], strict=False):
        gap = following - (low if high is None else high)
        if gap not in (0, 1):
            raise InputError(f"{entry.where}: a class is missing, or overlaps, before this one.")
        upper.append(following)
    low, high = classes[-1]
    # 0-4, 5-9 name the last age in the class; 0-5, 5-10 name its limit.
    return [*upper, (low if high is None else high) + gap], classes[0][0]
