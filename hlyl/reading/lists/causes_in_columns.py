"""A list with a column for each cause."""

import re
from collections.abc import Sequence
from textwrap import shorten

from hlyl.errors import InputError
from hlyl.labels import plain
from hlyl.reading.cells import vocabulary
from hlyl.reading.lists import icd, words
from hlyl.reading.lists.cause_layouts import (
    UNITS,
    ByCause,
    heading_of,
    is_all_causes,
    likeness_to_total,
    may_be_deaths,
    of_the_area,
)
from hlyl.reading.lists.cause_list import SUM, Cause
from hlyl.reading.lists.choosing import named, some_of
from hlyl.reading.lists.figures import AgeList
from hlyl.reading.outlines.outline import Column

_LONGEST_NAME = 80


def _name(column: Column, place: str) -> str:
    """The heading, less the words for the unit, the sex, the year and the area."""
    texts = [re.sub(r"\((?:%|per [\d, ]+)\)|%", "", text) for text in (*column.spanning, *column.headings)]
    kept = [
        word
        for word in words.without(" ".join(texts), *UNITS).split()
        if vocabulary.sex_in(word) not in ("female", "male") and word != column.year
        if plain(word) not in plain(place).split()
    ]
    return re.sub(r"^(?:of|from|due to) ", "", " ".join(kept))


def in_columns(found: AgeList) -> ByCause:
    request, rows = found.request, found.in_order(found.entries)
    total = None if plain(request.given("total")) == SUM else found.column_for("total")
    causes, place = found.columns_for("deaths")[0], ""
    others = [c for c in found.header.figures if may_be_deaths(c) and c is not total and c not in causes]
    if not (causes and request.given("total")):
        others, place = of_the_area(found, others)
        others = found.chooser.columns(others)
    totals = [
        c for c in others if c.heading and (is_all_causes(_name(c, place)) or icd.covers_all_deaths(c.own))
    ]
    if not causes:
        # A lone column headed "deaths" or "share" is the cause meant, as is "deaths" beside "total".
        causes = [c for c in others if c not in totals] or [c for c in totals if not _name(c, place)][:1]
        _check_is_one_area(found, causes, place)
    if not causes:
        raise found.misread(f"No column holds a cause of death. The list has: {some_of(map(named, others))}.")
    if not request.given("total"):
        totals = [column for column in totals if column not in causes]
        total = max(totals, key=lambda c: likeness_to_total(c.heading, causes[0].heading), default=None)
    names = [_name(column, place) or f"cause {number}" for number, column in enumerate(causes, start=1)]
    names = [shorten(request.download.only_cause, _LONGEST_NAME)] if request.download.only_cause else names
    if len(set(map(plain, names))) < len(names):
        raise found.misread(
            f"Two columns are for the same cause, among: {some_of(map(named, causes))}. Give one."
        )
    found.note_unused([*causes, total])

    def read(name: str, column: Column) -> Cause:
        values, withheld = found.numbers(column, rows, dash=0), found.withheld(column, rows)
        return Cause(name, column.heading, column.own, heading_of(column), values, withheld)

    return ByCause(rows, list(map(read, names, causes)), read(total.heading, total) if total else None)


def _check_is_one_area(found: AgeList, causes: Sequence[Column], place: str) -> None:
    """india_cancer, india_other, china_cancer, china_other are two lists, and not four causes."""
    for side in (0, -1):
        groups: dict[str, list[str]] = {}
        for column in causes:
            parts = plain(_name(column, place)).split() or [""]
            groups.setdefault(parts.pop(side), []).append(" ".join(parts))
        first, *others = groups.values() or [[]]
        if others and len(first) > 1 and all(rest == first for rest in others):
            advice = found.request.advice("population", next(iter(groups)))
            raise InputError(f"The same causes are given for each of: {some_of(groups)}. {advice}")
