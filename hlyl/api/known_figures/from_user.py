"""Years lost that the user gave. They belong to exactly one life table, which anchors all the others."""

from collections.abc import Sequence
from dataclasses import replace

from hlyl.api.known_figures.candidates import (
    SAME_HEALTH,
    UNNAMED,
    Candidates,
    is_region_or_scenario,
    of_year,
    same_mortality,
    undated,
)
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.lost_years.anchored import AnchorPoint
from hlyl.lost_years.calibration import middle_year
from hlyl.places.lookup import find_place
from hlyl.reading.selection import listing
from hlyl.table import LifeTable


class UsersFigures:
    def __init__(self, candidates: Candidates, year: int | None, at_birth: float, at_60: float) -> None:
        self.table, self.is_table_given = _the_one_table(candidates.tables, year), candidates.are_given
        self.point = AnchorPoint(
            source=f"your figures for {self.table.label}",
            table=self.table,
            at_birth=at_birth,
            at_60=at_60,
            year=year or middle_year(self.table.label),
        )

    def point_for(self, table: LifeTable) -> AnchorPoint:
        if not _same_population(self.table.label, table.label) or is_region_or_scenario(table, self.table):
            return replace(self.point, remarks=SAME_HEALTH, is_another_population=True)
        if same_mortality(table, self.table):
            return replace(self.point, is_own=True)
        # Tables with no name are one series if they came together. One given apart may be the nation's.
        if not self.table.label.population and self.is_table_given:
            return replace(self.point, remarks=UNNAMED, is_another_population=True)
        return self.point


def _the_one_table(tables: Sequence[LifeTable], year: int | None) -> LifeTable:
    chosen = (of_year(tables, year) or undated(tables)) if year else tables
    if not chosen:
        raise InputError(
            f"Your figures are for {year}, but there is no life table for that year. The years are: "
            f"{listing(table.label.year for table in tables)}."
        )
    if len(chosen) > 1:
        raise InputError(
            f"Your figures belong to one life table, but there are {len(chosen)}: "
            f"{listing(str(table.label) for table in chosen)}. Give the anchor's year, and choose one sex "
            "and population."
        )
    return chosen[0]


def _same_population(one: Label, other: Label) -> bool:
    place = find_place(one.population)
    return one.population == other.population or (place is not None and place == find_place(other.population))
