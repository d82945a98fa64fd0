"""`Anchor`: what the user says about the years lost that are already known. known_figures/ finds them."""

import math
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from hlyl.advice import option
from hlyl.api.gate import TableInput, each_table
from hlyl.api.known_figures.candidates import OTHER_SEX, Candidates, of_sex
from hlyl.api.known_figures.from_user import UsersFigures
from hlyl.api.known_figures.from_who import STORE_MORE, WhosFigures
from hlyl.errors import InputError, NoEstimate
from hlyl.labels import Label, period_span
from hlyl.lost_years.anchored import TESTED_YEARS, AnchorPoint, AnchorPoints
from hlyl.lost_years.calibration import DEFAULT_RELEASE, middle_year, release_to_match
from hlyl.lost_years.prevalence import given_figure
from hlyl.places.lookup import require_place
from hlyl.table import LifeTable, Stack, starts_too_late
from hlyl.who.exports import read_release
from hlyl.who.release import BUILT_IN, Release
from hlyl.who.store import load_release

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
        if not isinstance(self.who, Release | str | os.PathLike | None) and self.who is not False:
            raise InputError(
                "who must be a release's name, such as 'ghe2021', a path or a Release, "
                f"not {type(self.who).__name__}."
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
        figures = self._known_figures(self._candidates(tables), for_best)
        points = []
        for table in tables:
            try:
                point = _checked_point(figures, table)
                points.append(_for_best(self, point, table.label) if for_best else point)
            except NoEstimate as reason:
                # `best` goes on without an anchor, which needs explaining only to someone who asked for one.
                points.append(AnchorPoint(remarks=str(reason) if self.is_specified or not for_best else ""))
        return AnchorPoints.of(many, points)

    def _candidates(self, estimated: list[LifeTable]) -> Candidates:
        if self.table is not None:
            return Candidates(self.given_tables, are_given=True)
        if self.among is None:
            return Candidates(estimated, are_given=False)
        is_empty = isinstance(self.among, Sequence) and not self.among
        return Candidates([] if is_empty else list(each_table(self.among, "among")), are_given=False)

    def _known_figures(self, candidates: Candidates, for_best: bool) -> UsersFigures | WhosFigures:
        if not self.has_figures:
            return WhosFigures(candidates, self.year, self.country, self.release, for_best)
        at_birth = given_figure("lost_at_birth", self.lost_at_birth)
        return UsersFigures(candidates, self.year, at_birth, given_figure("lost_at_60", self.lost_at_60))


def _checked_point(figures: UsersFigures | WhosFigures, table: LifeTable) -> AnchorPoint:
    if table.first_age:
        raise NoEstimate(starts_too_late(table.first_age, "anchored"))
    point = figures.point_for(table)
    if point.table and point.table.first_age:
        raise NoEstimate(f"The anchor's table starts at age {point.table.first_age}. It must start at birth.")
    if point.table and not of_sex([point.table], table.label.sex):
        raise NoEstimate(OTHER_SEX)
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
        raise NoEstimate(f"WHO has revised the few figures that are built in. {STORE_MORE}")
    return point
