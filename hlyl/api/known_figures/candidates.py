"""The life tables that known figures may belong to, and how to tell them apart."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from hlyl.labels import Label, period_span
from hlyl.table import LifeTable

OTHER_SEX = "The anchor's table is for another sex."
SAME_HEALTH = "We assume that health here is like the anchor's, and widen the interval for that."
UNNAMED = "The table does not name its population, so the interval is widened as for a region."


@dataclass(frozen=True)
class Candidates:
    tables: Sequence[LifeTable]
    # The user gave them as the anchor's table. Otherwise they merely came with the tables to be estimated.
    are_given: bool


def of_sex(tables: Iterable[LifeTable], sex: str) -> list[LifeTable]:
    return [table for table in tables if not sex or table.label.sex in ("", sex)]


def undated(tables: Iterable[LifeTable]) -> list[LifeTable]:
    return [table for table in tables if not period_span(table.label.year)]


def holds_year(label: Label, year: int) -> bool:
    span = period_span(label.year)
    return span is not None and span[0] <= year <= span[1]


def of_year(tables: Iterable[LifeTable], year: int) -> list[LifeTable]:
    """The tables whose period holds the year. Of those, the ones centred nearest to it, and then the shortest."""

    def distance_and_length(table: LifeTable) -> tuple[float, int]:
        first, last = period_span(table.label.year) or (year, year)
        return abs((first + last) / 2 - year), last - first

    holding = [table for table in tables if holds_year(table.label, year)]
    closest = min(map(distance_and_length, holding), default=None)
    return [table for table in holding if distance_and_length(table) == closest]


def same_mortality(one: LifeTable, other: LifeTable) -> bool:
    return np.array_equal(one.qx, other.qx)


def is_region_or_scenario(table: LifeTable, anchors_table: LifeTable) -> bool:
    """Other death rates with no other year to explain them are a region's or a scenario's, whatever the name."""
    years = {table.label.year, anchors_table.label.year}
    return (len(years) == 1 or "" in years) and not same_mortality(table, anchors_table)
