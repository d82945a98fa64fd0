"""What the two layouts of a list by cause share: with a column for each cause, or a row for each cause and age."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from hlyl.labels import plain
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.ages import is_total
from hlyl.reading.cells.phrases import says
from hlyl.reading.lists import icd, words
from hlyl.reading.lists.cause_list import Cause
from hlyl.reading.lists.choosing import Entry, same_place
from hlyl.reading.lists.figures import AgeList
from hlyl.reading.outlines.outline import Column

ROLES = ("deaths", "cause", "total", "figures")
UNITS = (*words.DEATHS, "rate", "share", "per cent", "count", "estimate")
_IDLE_IN_TOTAL = re.compile(
    r"\b(?:of|de|des|les|las|le|toutes|tutte|(?:all)?causes?|mortality|per 1[0 ]*0(?: population)?)\b"
)
_NUMBERING = re.compile(r"^(?:[\d\W]|\b[IVX]+\b)+")
# The words for a total of ages include those for an unknown age.
_UNKNOWN = re.compile(r"unk\w*|open|onbekend|unbekannt|inconnu|ignorada|uoplyst")


class ByCause(NamedTuple):
    """The figures as they are written. `rows` has one row of each age group."""

    rows: list[Entry]
    causes: list[Cause]
    total: Cause | None


def is_all_causes(name: str) -> bool:
    """ "All causes", "Total" and "A00-Y89" are; "All other", "All cancers" and "Total (C00-C97)" are not."""
    if icd.codes_in(name):
        return icd.covers_all_deaths(name)
    # An office may number its causes, as in "001-102 I-XXII. Todas las causas".
    name = _NUMBERING.sub("", name) if says(name, "cause") else name
    rest = _IDLE_IN_TOTAL.sub("", plain(words.without(name, *UNITS, "cause"))).split()
    return all(is_total(word) and not _UNKNOWN.fullmatch(word) for word in rest)


def of_the_area(found: AgeList, columns: Sequence[Column]) -> tuple[list[Column], str]:
    """Where headings such as india_cancer name the area, its columns and the words that name it."""
    wanted = found.request.wanted("population")
    places = {column: _place_in(column, wanted) for column in columns} if wanted else {}
    kept = [column for column, place in places.items() if place]
    return (kept, places[kept[0]]) if kept else (list(columns), "")


def _place_in(column: Column, wanted: str) -> str:
    parts = plain(heading_of(column)).split()
    runs = (" ".join(parts[start:end]) for start in range(len(parts)) for end in range(len(parts), start, -1))
    return next((run for run in runs if same_place(wanted, run)), "")


def may_be_deaths(column: Column) -> bool:
    """False for the other columns of a life table, and for the limits of an interval."""
    measure = vocabulary.measure_of(column.heading)
    is_limit = not words.without(column.heading, "lower", "upper", "standard error", "other spread")
    return measure in ("", "deaths", "mx") and not (column.heading and is_limit)


def is_rate(heading: str) -> bool:
    return says(heading, "rate") or bool(words.per(heading))


def likeness_to_total(name: str, cause: str) -> tuple[bool, bool]:
    """Of several totals, the best is in the unit of the `cause`, and then says that it is for all causes."""
    return is_rate(name) == is_rate(cause), says(name, "cause") or bool(icd.codes_in(name))


def heading_of(column: Column) -> str:
    return " ".join((*column.spanning, column.heading))
