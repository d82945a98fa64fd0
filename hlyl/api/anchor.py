"""Find each table's anchor: known years lost, from the user or from WHO, and the life table that they belong to."""

import math
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from pathlib import Path

import numpy as np

from hlyl.advice import option
from hlyl.api.gate import TableInput, each_table
from hlyl.errors import InputError, NoEstimate
from hlyl.labels import Label, period_span, plain
from hlyl.lost_years.anchored import PANDEMIC_YEARS, TESTED_YEARS, AnchorPoint, AnchorPoints
from hlyl.lost_years.calibration import DEFAULT_RELEASE, middle_year, release_to_match
from hlyl.lost_years.prevalence import given_figure
from hlyl.places.lookup import Place, find_place, require_place
from hlyl.reading.selection import listing
from hlyl.table import LifeTable, Stack, starts_too_late
from hlyl.who.exports import read_release
from hlyl.who.release import AT_BIRTH, BUILT_IN, Key, Release
from hlyl.who.store import load_release

# Years of life expectancy by which a table may differ from WHO's before it is doubted.
_FAR_FROM_WHO = 1.0

_OTHER_SEX = "The anchor's table is for another sex."
_SAME_HEALTH = "We assume that health here is like the anchor's, and widen the interval for that."
_STAND_IN = "This table, scaled to WHO's life expectancy, stands in for that year's."
_DIFFERS_FROM_WHO = (
    "The life table of {year} gives e0 = {e0:.1f}, but WHO {whos:.1f}. If it is a scenario or a region, give the "
    "national table as the anchor."
)
_UNNAMED = "The table does not name its population, so the interval is widened as for a region."
_TAKEN_FOR_NATION = (
    "The table does not name its population, and is taken for the nation's. If it is a region's, name it."
)
_STORE_MORE = "Store more with `hlyl who update`."
_REVISED = (
    "WHO has since revised this built-in figure. Other years do not start from it, so a series can jump here. For a "
    "series use calibrated, or store WHO's current figures with `hlyl who update`."
)


@dataclass(frozen=True, eq=False)
class Anchor:
    """What is already known, for the methods `best` and `anchored` to start from.

    The known years lost are `lost_at_birth`, `lost_at_60` or both. Without them they are WHO's for `year`,
    which by default is WHO's year nearest to each table's own, passing over 2020 and 2021. `who` is a
    `Release`, the path of WHO's files or the name of a stored release (default: the latest stored). `country`
    says whose figures to take, where the table is for a region or does not name its country.

    `table` is the life table that the figures belong to, or several to choose from by sex and year. Without it
    the anchor's table is looked for in `among`, which by default holds the tables being estimated. If WHO's year
    is not there, each table is scaled to WHO's life expectancy and stands in.

    >>> baseline = hlyl.example_table("female")
    >>> anchor = hlyl.Anchor(table=baseline, lost_at_birth=12, lost_at_60=6)
    >>> 12 < hlyl.years_lost(hlyl.scale_mortality(baseline, 0.8), "anchored", anchor=anchor) < 13
    True
    """

    year: int | None = None
    who: "Release | str | os.PathLike[str] | None" = None
    table: "TableInput | None" = None
    lost_at_birth: float | None = None
    lost_at_60: float | None = None
    country: str = ""
    among: Sequence[LifeTable] | None = None

    def __post_init__(self) -> None:
        at_birth = given_figure("lost_at_birth", self.lost_at_birth)
        if given_figure("lost_at_60", self.lost_at_60) > at_birth * 2:
            raise InputError(
                f"{option('lost_at_60')} is far above {option('lost_at_birth')}. Are they swapped?"
            )
        if self.year is not None:
            year = str(self.year).removesuffix(".0")
            if not (year.isdecimal() and period_span(year)):
                raise InputError(f"The anchor's year must be a year such as 2010, not {self.year}.")
            object.__setattr__(self, "year", int(year))
        if not isinstance(self.who, Release | str | os.PathLike | None):
            raise InputError(
                f"who must be a release's name, such as 'ghe2021', a path or a Release, not {self.who}."
            )
        if self.has_figures and (self.country or self.who):
            chosen = option("country") if self.country else "A WHO release"
            raise InputError(f"{chosen} chooses WHO's figures, so it cannot go with figures of your own.")
        if self.country:
            require_place(self.country)

    @property
    def has_figures(self) -> bool:
        return self.lost_at_birth is not None or self.lost_at_60 is not None

    @property
    def is_specified(self) -> bool:
        """Whether the user said anything about the anchor, and so should be told if it is not used."""
        return self.has_figures or self.table is not None or bool(self.year or self.who or self.country)

    @property
    def has_only_built_in_figures(self) -> bool:
        return not (self.has_figures or self.who) and self.release.name == BUILT_IN

    @property
    def calibration(self) -> str:
        """The calibration that is comparable with the known figures, for the tables that have none."""
        if self.has_figures or self.has_only_built_in_figures:
            return DEFAULT_RELEASE
        return release_to_match(self.release.name)

    @cached_property
    def release(self) -> Release:
        if isinstance(self.who, Release):
            return self.who
        if not self.who:
            return load_release()
        if isinstance(self.who, str) and Path(self.who).stem == self.who:
            return load_release(self.who)
        return read_release(Path(self.who))

    @cached_property
    def given_tables(self) -> list[LifeTable]:
        return list(each_table(self.table, "The anchor's table"))

    def with_candidates(self, tables: Iterable[LifeTable]) -> "Anchor":
        """For work in batches, where a table's anchor may lie in another batch."""
        return replace(self, among=list(tables)) if self.table is None and self.among is None else self

    def points(self, many: Stack, for_best: bool = False) -> AnchorPoints:
        """Each table's anchor. `for_best` leaves out those that `best` does not start from."""
        tables = [LifeTable(many.values[:, row], label) for row, label in enumerate(many.labels)]
        if self.table is not None:
            candidates = self.given_tables
        elif self.among is None:
            candidates = tables
        else:
            is_empty = isinstance(self.among, Sequence) and not self.among
            candidates = [] if is_empty else list(each_table(self.among, "among"))
        find = _from_user(self, candidates) if self.has_figures else _from_who(self, candidates, for_best)
        points = []
        for table in tables:
            try:
                point = _checked(find, table)
                points.append(_for_best(self, point, table.label) if for_best else point)
            except NoEstimate as reason:
                # `best` goes on without an anchor, which needs explaining only to someone who asked for one.
                points.append(AnchorPoint(remarks=str(reason) if self.is_specified or not for_best else ""))
        return AnchorPoints.of(many, points)


# It gives a table's anchor, or raises NoEstimate with the reason that there is none.
_Finder = Callable[[LifeTable], AnchorPoint]


def _checked(find: _Finder, table: LifeTable) -> AnchorPoint:
    if table.first_age:
        raise NoEstimate(starts_too_late(table.first_age, "anchored"))
    point = find(table)
    if point.table and point.table.first_age:
        raise NoEstimate(f"The anchor's table starts at age {point.table.first_age}. It must start at birth.")
    if point.table and not _of_sex([point.table], table.label.sex):
        raise NoEstimate(_OTHER_SEX)
    return point


def _for_best(anchor: Anchor, point: AnchorPoint, label: Label) -> AnchorPoint:
    """`best` stays within the years tested, and carries a doubtful anchor only if the user chose it."""
    is_chosen = anchor.has_figures or anchor.year or anchor.table is not None
    is_revised = not is_chosen and anchor.has_only_built_in_figures
    if point.is_own:
        return replace(point, remarks=f"{_REVISED} {point.remarks}".strip()) if is_revised else point
    years_apart = abs(middle_year(label) - point.year)
    if years_apart > TESTED_YEARS:
        raise NoEstimate(f"The known figure, for {point.year:.0f}, is more than {TESTED_YEARS} years away.")
    if math.isnan(years_apart) and not is_chosen:
        raise NoEstimate("The table does not state its year. To use WHO's figures, give the anchor's year.")
    if is_revised:
        raise NoEstimate(f"WHO has revised the few figures that are built in. {_STORE_MORE}")
    return point


def _from_user(anchor: Anchor, candidates: Sequence[LifeTable]) -> _Finder:
    """The years lost that the user gave belong to exactly one of the candidates."""
    chosen = (_of_year(candidates, anchor.year) or _undated(candidates)) if anchor.year else candidates
    if not chosen:
        raise InputError(
            f"Your figures are for {anchor.year}, but there is no life table for that year. The years are: "
            f"{listing(table.label.year for table in candidates)}."
        )
    if len(chosen) > 1:
        raise InputError(
            f"Your figures belong to one life table, but there are {len(chosen)}: "
            f"{listing(str(table.label) for table in chosen)}. Give the anchor's year, and choose one sex "
            "and population."
        )
    known = chosen[0]
    point = AnchorPoint(
        source=f"your figures for {known.label}",
        table=known,
        at_birth=given_figure("lost_at_birth", anchor.lost_at_birth),
        at_60=given_figure("lost_at_60", anchor.lost_at_60),
        year=anchor.year or middle_year(known.label),
    )

    def find(table: LifeTable) -> AnchorPoint:
        if not _same_population(known.label, table.label) or _is_variant(table, known):
            return replace(point, remarks=_SAME_HEALTH, is_another_population=True)
        if _same_mortality(table, known):
            return replace(point, is_own=True)
        # Tables with no name are one series if they came together. One given apart may be the nation's.
        if not known.label.population and anchor.table is not None:
            return replace(point, remarks=_UNNAMED, is_another_population=True)
        return point

    return find


def _from_who(anchor: Anchor, candidates: Sequence[LifeTable], for_best: bool) -> _Finder:
    years = anchor.release.years
    by_country: dict[Place | None, list[LifeTable]] = {}
    for table in candidates:
        if not table.label.cohort:
            by_country.setdefault(find_place(table.label.population), []).append(table)

    # The many years of one series share their country's figures.
    @cache
    def figures_for(series: Label) -> _WhosFigures:
        return _WhosFigures(anchor, series.sex, *_country_and_tables(anchor, series, by_country), years)

    def find(table: LifeTable) -> AnchorPoint:
        if table.label.cohort:
            raise NoEstimate("WHO's figures are for periods, so they cannot anchor a cohort's table.")
        return figures_for(replace(table.label, year="")).point_for(table, for_best)

    return find


def _country_and_tables(
    anchor: Anchor, label: Label, by_country: dict[Place | None, list[LifeTable]]
) -> tuple[Place, list[LifeTable]]:
    """The country whose figures anchor this table, and its life tables of the same sex."""
    country = find_place(anchor.country or label.population)
    tables = _of_sex(by_country.get(country, []), label.sex) if country else []
    # The table's own series comes first, as where a country has a civilian and a total table.
    tables.sort(key=lambda one: (one.label.population != label.population, one.label.source != label.source))
    if anchor.table is not None and not tables:
        # The user's choice of table stands, though it is of another population or does not name one.
        tables = _of_sex(anchor.given_tables, label.sex)
        if not tables:
            raise NoEstimate(_OTHER_SEX)
        if len({plain(table.label.population) for table in tables}) > 1:
            raise NoEstimate(f"The anchor holds several populations. Choose one with {option('country')}.")
        country = find_place(anchor.country or tables[0].label.population) or country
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


class _WhosFigures:
    """WHO's figures for one country and sex, and the life tables that they may belong to."""

    def __init__(
        self, anchor: Anchor, sex: str, country: Place, tables: Sequence[LifeTable], years: Sequence[int]
    ) -> None:
        self.anchor, self.release, self.country, self.tables = anchor, anchor.release, country, tables
        self.tables_of_year = cache(partial(_of_year, tables))
        self.sex = sex or self._sex_of_given_tables()
        self.years = self._allowed([year for year in years if not math.isnan(self._lost(year, "le", "hale"))])

    def point_for(self, table: LifeTable, for_best: bool) -> AnchorPoint:
        label = table.label
        year = self._nearest_year(label, for_best)
        anchors_table, e0 = self._table_of_year(year), self._figure(year, "le")
        at_60 = self._lost(year, "le60", "hale60")
        is_whos_year = _holds_year(label, year)
        if anchors_table and _is_variant(table, anchors_table):
            is_national = False
        elif label.population:
            is_national = find_place(label.population) == self.country
        else:
            # A table with no name is taken for the country's, unless its life expectancy says otherwise.
            is_national = not (is_whos_year and abs(table.e0 - e0) > _FAR_FROM_WHO)
        is_own = is_national and is_whos_year

        remarks = [] if is_national else [_SAME_HEALTH]
        if is_national and not label.population:
            remarks.append(_TAKEN_FOR_NATION if is_own and for_best else _UNNAMED)
        if math.isnan(at_60):
            remarks.append("WHO has no figure at 60, so the other ages follow from that at birth.")
        compared = anchors_table or (table if is_own else None)
        if compared is None:
            remarks.append(_STAND_IN)
        elif abs(compared.e0 - e0) > _FAR_FROM_WHO:
            remarks.append(_DIFFERS_FROM_WHO.format(year=year, e0=compared.e0, whos=e0))
        return AnchorPoint(
            source=f"{self.country.name} in {year} ({self.release.title})",
            remarks=" ".join(remarks),
            table=anchors_table,
            at_birth=self._lost(year, "le", "hale"),
            at_60=at_60,
            year=year,
            e0=e0,
            e60=self._figure(year, "le60"),
            calibration=release_to_match(self.release.name),
            is_own=is_own,
            is_another_population=not (is_national and label.population),
        )

    def _figure(self, year: int, indicator: str) -> float:
        return self.release.figures.get(Key(self.country.code, self.sex, year, indicator), math.nan)

    def _lost(self, year: int, life: str, healthy_life: str) -> float:
        return self._figure(year, life) - self._figure(year, healthy_life)

    def _sex_of_given_tables(self) -> str:
        stated = {table.label.sex for table in self.tables} - {""}
        if self.anchor.table is None or len(stated) != 1:
            raise NoEstimate(
                f"WHO's figures are by sex, and the table does not state it. Give {option('sex')}."
            )
        return stated.pop()

    def _allowed(self, years: list[int]) -> list[int]:
        """Of the years that WHO has, the one asked for, or else those of the anchor's table, or else all."""
        asked, name = self.anchor.year, self.release.name
        if not self.release.has(AT_BIRTH):
            raise NoEstimate(self.release.lack_report())
        if not years or (asked and asked not in years):
            wanted = ", ".join(str(part) for part in (self.country.name, self.sex, asked) if part)
            available = f" It has: {listing(map(str, years))}." if years else ""
            advice = f" {_STORE_MORE}" if name == BUILT_IN else ""
            raise NoEstimate(f"The WHO release {name} has no figures for {wanted}.{available}{advice}")
        if asked or self.anchor.table is None:
            return [asked] if asked else years
        if of_given_tables := [year for year in years if self.tables_of_year(year)]:
            return of_given_tables
        raise NoEstimate(f"{name} has no figures for the year of the anchor's table. Give the anchor's year.")

    def _nearest_year(self, label: Label, for_best: bool) -> int:
        """A pandemic year comes last, unless it is the table's own. `best` prefers any year of the table's period."""
        years = self.years
        if for_best:
            years = [year for year in years if _holds_year(label, year)] or years
        own = middle_year(label) if period_span(label.year) else max(years) + 1
        return min(years, key=lambda year: (year in PANDEMIC_YEARS and year != own, abs(year - own), year))

    def _table_of_year(self, year: int) -> LifeTable | None:
        found = self.tables_of_year(year)
        if self.anchor.table is not None and not found:
            found = _undated(self.tables)
            if not found:
                raise NoEstimate(f"The anchor has no life table for {year}.")
        return found[0] if found else None


def _same_population(one: Label, other: Label) -> bool:
    place = find_place(one.population)
    return one.population == other.population or (place is not None and place == find_place(other.population))


def _same_mortality(one: LifeTable, other: LifeTable) -> bool:
    return np.array_equal(one.qx, other.qx)


def _is_variant(table: LifeTable, anchors_table: LifeTable) -> bool:
    """Other death rates with no other year to explain them are a region's or a scenario's, whatever the name."""
    years = {table.label.year, anchors_table.label.year}
    return (len(years) == 1 or "" in years) and not _same_mortality(table, anchors_table)


def _of_sex(tables: Iterable[LifeTable], sex: str) -> list[LifeTable]:
    return [table for table in tables if not sex or table.label.sex in ("", sex)]


def _undated(tables: Iterable[LifeTable]) -> list[LifeTable]:
    return [table for table in tables if not period_span(table.label.year)]


def _holds_year(label: Label, year: int) -> bool:
    span = period_span(label.year)
    return span is not None and span[0] <= year <= span[1]


def _of_year(tables: Iterable[LifeTable], year: int) -> list[LifeTable]:
    """The tables whose period holds the year. Of those, the ones centred nearest to it, and then the shortest."""

    def distance_and_length(table: LifeTable) -> tuple[float, int]:
        first, last = period_span(table.label.year) or (year, year)
        return abs((first + last) / 2 - year), last - first

    holding = [table for table in tables if _holds_year(table.label, year)]
    closest = min(map(distance_and_length, holding), default=None)
    return [table for table in holding if distance_and_length(table) == closest]
