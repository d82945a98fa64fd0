"""WHO's years lost for a table. Its country is chosen first, then the sex, the year, and that year's life table."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from hlyl.advice import option
from hlyl.api.known_figures.candidates import (
    OTHER_SEX,
    SAME_HEALTH,
    UNNAMED,
    Candidates,
    holds_year,
    is_region_or_scenario,
    of_sex,
    of_year,
    undated,
)
from hlyl.errors import NoEstimate
from hlyl.labels import Label, period_span, plain
from hlyl.lost_years.anchored import PANDEMIC_YEARS, AnchorPoint
from hlyl.lost_years.calibration import middle_year, release_to_match
from hlyl.places.lookup import Place, find_place
from hlyl.reading.selection import listing
from hlyl.table import LifeTable
from hlyl.who.release import AT_BIRTH, BUILT_IN, Key, Release

# Years of life expectancy by which a table may differ from WHO's before it is doubted.
_FAR_FROM_WHO = 1.0

STORE_MORE = "Store more with `hlyl who update`."
_TAKEN_FOR_NATION = (
    "The table does not name its population, and is taken for the nation's. If it is a region's, name it."
)
_NONE_AT_60 = "WHO has no figure at 60, so the other ages follow from that at birth."
_STAND_IN = "This table, scaled to WHO's life expectancy, stands in for that year's."
_DIFFERS_FROM_WHO = (
    "The life table of {year} gives e0 = {e0:.1f}, but WHO {whos:.1f}. If it is a scenario or a region, give the "
    "national table as the anchor."
)


@dataclass(frozen=True, eq=False)
class _Series:
    """One country and sex: the years that may anchor a table, and the life tables that are at hand."""

    country: Place
    sex: str
    years: list[int]
    tables: list[LifeTable]


class WhosFigures:
    """`year` and `country` are those that the user asked for, if any."""

    def __init__(
        self, candidates: Candidates, year: int | None, country: str, release: Release, for_best: bool
    ) -> None:
        self.candidates, self.asked_year, self.asked_country = candidates, year, country
        self.release, self.years, self.for_best = release, release.years, for_best
        self.by_country: dict[Place | None, list[LifeTable]] = {}
        for table in candidates.tables:
            if not table.label.cohort:
                self.by_country.setdefault(find_place(table.label.population), []).append(table)
        # The many years of one population share these answers.
        self.series_for, self.table_of_year = cache(self._series_for), cache(self._table_of_year)

    def point_for(self, table: LifeTable) -> AnchorPoint:
        """Raises NoEstimate with the reason, if there is no anchor."""
        if table.label.cohort:
            raise NoEstimate("WHO's figures are for periods, so they cannot anchor a cohort's table.")
        series = self.series_for(replace(table.label, year=""))
        year = self._nearest_year(series.years, table.label)
        anchors_table = self.table_of_year(series, year)
        le, hale, le60, hale60 = (
            self.release.figures.get(Key(series.country.code, series.sex, year, indicator), math.nan)
            for indicator in ("le", "hale", "le60", "hale60")
        )
        is_national = _is_of_country(table, series.country, year, le) and not (
            anchors_table and is_region_or_scenario(table, anchors_table)
        )
        point = AnchorPoint(
            source=f"{series.country.name} in {year} ({self.release.title})",
            table=anchors_table,
            at_birth=le - hale,
            at_60=le60 - hale60,
            year=year,
            e0=le,
            e60=le60,
            calibration=release_to_match(self.release.name),
            is_own=is_national and holds_year(table.label, year),
            is_another_population=not (is_national and table.label.population),
        )
        return replace(point, remarks=self._remarks(point, table, is_national))

    def _series_for(self, label: Label) -> _Series:
        country, tables = self._country_and_tables(label)
        sex = label.sex or self._sex_of_given(tables)
        years = self._years_with_figures(country, sex)
        if self.asked_year:
            years = [self.asked_year]
        elif self.candidates.are_given:
            years = [year for year in years if of_year(tables, year)]
            if not years:
                raise NoEstimate(
                    f"{self.release.name} has no figures for the year of the anchor's table. Give the anchor's year."
                )
        return _Series(country, sex, years, tables)

    def _country_and_tables(self, label: Label) -> tuple[Place, list[LifeTable]]:
        """The country whose figures anchor this table, and its life tables of the same sex."""
        country = find_place(self.asked_country or label.population)
        tables = of_sex(self.by_country.get(country, []), label.sex) if country else []
        # The table's own series comes first, as where a country has a civilian and a total table.
        tables.sort(
            key=lambda one: (one.label.population != label.population, one.label.source != label.source)
        )
        if self.candidates.are_given and not tables:
            # The user's choice of table stands, though it is of another population or does not name one.
            tables = of_sex(self.candidates.tables, label.sex)
            if not tables:
                raise NoEstimate(OTHER_SEX)
            if len({plain(table.label.population) for table in tables}) > 1:
                raise NoEstimate(
                    f"The anchor holds several populations. Choose one with {option('country')}."
                )
            country = find_place(self.asked_country or tables[0].label.population) or country
        if country is None:
            lack = (
                f"WHO has no figures for {label.population!r}"
                if label.population
                else "The table names no country"
            )
            raise NoEstimate(
                f"{lack}. Name the country to anchor on with {option('country')}, or give {option('lost_at_birth')}."
            )
        return country, tables

    def _sex_of_given(self, tables: Sequence[LifeTable]) -> str:
        stated = {table.label.sex for table in tables} - {""}
        if not self.candidates.are_given or len(stated) != 1:
            raise NoEstimate(
                f"WHO's figures are by sex, and the table does not state it. Give {option('sex')}."
            )
        return stated.pop()

    def _years_with_figures(self, country: Place, sex: str) -> list[int]:
        """There must be some, and the year asked for must be among them."""
        release, asked = self.release, self.asked_year
        if not release.has(AT_BIRTH):
            raise NoEstimate(release.lack_report())
        years = [
            year
            for year in self.years
            if all(Key(country.code, sex, year, indicator) in release.figures for indicator in AT_BIRTH)
        ]
        if not years or (asked and asked not in years):
            wanted = ", ".join(str(part) for part in (country.name, sex, asked) if part)
            available = f" It has: {listing(map(str, years))}." if years else ""
            advice = f" {STORE_MORE}" if release.name == BUILT_IN else ""
            raise NoEstimate(
                f"The WHO release {release.name} has no figures for {wanted}.{available}{advice}"
            )
        return years

    def _nearest_year(self, years: list[int], label: Label) -> int:
        """A pandemic year comes last, unless it is the table's own. `best` prefers any year of the table's period."""
        if self.for_best:
            years = [year for year in years if holds_year(label, year)] or years
        own = middle_year(label) if period_span(label.year) else max(years) + 1
        return min(years, key=lambda year: (year in PANDEMIC_YEARS and year != own, abs(year - own), year))

    def _table_of_year(self, series: _Series, year: int) -> LifeTable | None:
        found = of_year(series.tables, year)
        if self.candidates.are_given and not found:
            found = undated(series.tables)
            if not found:
                raise NoEstimate(f"The anchor has no life table for {year}.")
        return found[0] if found else None

    def _remarks(self, point: AnchorPoint, table: LifeTable, is_national: bool) -> str:
        remarks = []
        if not is_national:
            remarks.append(SAME_HEALTH)
        elif not table.label.population:
            remarks.append(_TAKEN_FOR_NATION if point.is_own and self.for_best else UNNAMED)
        if math.isnan(point.at_60):
            remarks.append(_NONE_AT_60)
        of_whos_year = point.table or (table if point.is_own else None)
        if of_whos_year is None:
            remarks.append(_STAND_IN)
        elif abs(of_whos_year.e0 - point.e0) > _FAR_FROM_WHO:
            remarks.append(_DIFFERS_FROM_WHO.format(year=point.year, e0=of_whos_year.e0, whos=point.e0))
        return " ".join(remarks)


def _is_of_country(table: LifeTable, country: Place, year: int, whos_e0: float) -> bool:
    if table.label.population:
        return find_place(table.label.population) == country
    # A table with no name is taken for the country's, unless its life expectancy says otherwise.
    return not (holds_year(table.label, year) and abs(table.e0 - whos_e0) > _FAR_FROM_WHO)
