"""Years lost carried from a table for which they are known, the anchor, to another year, region or scenario.

The implied prevalence is solved on the anchor's table and applied to the other. hlyl/api/known_figures/ finds
each table's anchor, and scripts/fit_anchoring.py fits the interval and writes anchoring.json.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Protocol

import numpy as np

from hlyl.arrays import Flags, Floats, ratio
from hlyl.construction.identities import build_columns
from hlyl.health_expectancy.implied import (
    JOIN_AGE,
    ImpliedPrevalence,
    checked_curve,
    solve_curve,
    years_lost_under,
)
from hlyl.lost_years.calibration import (
    DEFAULT_RELEASE,
    FIRST_HEALTH_YEAR,
    NO_HEALTH_DATA,
    Calibrated,
    middle_years,
)
from hlyl.lost_years.noise import warn_of_few_deaths
from hlyl.lost_years.prediction import Prediction
from hlyl.results.estimates import Estimates
from hlyl.table import AGES, LifeTable, Stack

# In WHO's figures, ill health at each age falls by about 0.4% when life expectancy rises by 1%.
HEALTH_GAIN = 0.4
WIDTHS_FILE = Path(__file__).with_name("anchoring.json")
WIDTH_TERMS = ("constant", "years_apart", "life_expectancy_apart", "short_life", "pandemic")
PANDEMIC_YEARS = (2020, 2021)
# The longest span over which the method could be tested.
TESTED_YEARS = 21
# The interval widens faster the further that the anchor's life expectancy at birth falls short of this.
LONG_LIFE = 80.0
# Life expectancy rises by about this much a year, which can hide how far a region lags behind an earlier anchor.
YEARLY_GAIN = 0.2
# Halving ln(factor) this often between ±4 settles a life expectancy to a millionth of a year.
_HALVINGS, _WIDEST_LOG_FACTOR = 28, 4.0

PANDEMIC = "Carried to or from 2020 or 2021, the pandemic years, the estimate is less certain."
TOO_FAR = f"The anchor is {{years:.0f}} years away; the method was tested up to {TESTED_YEARS}."


@dataclass(frozen=True, eq=False)
class AnchorPoint:
    """One table's anchor. NaN is unknown. Where there is no anchor, `remarks` says why."""

    # Whose figures they are, in words.
    source: str = ""
    remarks: str = ""
    at_birth: float = np.nan
    at_60: float = np.nan
    year: float = np.nan
    # Their life table. Without it, the table to be estimated is scaled to `e0` and `e60` and stands in.
    table: LifeTable | None = None
    e0: float = np.nan
    e60: float = np.nan
    # The calibration that is comparable with the figures.
    calibration: str = DEFAULT_RELEASE
    # The figures are for the very population, sex and year of the table to be estimated.
    is_own: bool = False
    # The table to be estimated is a region's or a scenario's, and not the anchor's population in another year.
    is_another_population: bool = False

    @property
    def note(self) -> str:
        return f"Anchored on {self.source}. {self.remarks}".strip() if self.source else self.remarks


@dataclass(frozen=True, eq=False)
class AnchorPoints:
    """The anchors of `many`. `years` are the anchors' and `own_years` the tables'."""

    each: Sequence[AnchorPoint]
    many: Stack
    at_birth: Floats
    at_60: Floats
    years: Floats
    own_years: Floats

    @classmethod
    def of(cls, many: Stack, points: Sequence[AnchorPoint]) -> "AnchorPoints":
        figures = [(point.at_birth, point.at_60, point.year) for point in points]
        at_birth, at_60, years = np.array(figures, dtype=np.float64).T
        return cls(points, many, at_birth, at_60, years, middle_years(many))

    @cached_property
    def tables(self) -> Stack:
        """Each anchor's life table, or what stands in for it."""
        e0, e60 = np.array([(point.e0, point.e60) for point in self.each], dtype=np.float64).T
        values = self.many.values.copy()
        for row, point in enumerate(self.each):
            if point.table:
                values[:, row] = point.table.values
        stand_ins = np.flatnonzero([point.table is None and not np.isnan(point.e0) for point in self.each])
        if stand_ins.size:
            values[:, stand_ins] = scaled_to(self.many.take(stand_ins), e0[stand_ins], e60[stand_ins]).values
        return replace(self.many, values=values)

    def known_at(self, age: int) -> Floats:
        return self.at_60 if age else self.at_birth

    @property
    def is_own(self) -> Flags:
        return np.array([point.is_own for point in self.each])

    @property
    def is_another_population(self) -> Flags:
        return np.array([point.is_another_population for point in self.each])

    @property
    def years_apart(self) -> Floats:
        return np.abs(self.own_years - self.years)

    @property
    def pandemic_apart(self) -> Floats:
        """WHO's years lost were unusually high in 2020, which counts as 1, and more so in 2021, which counts as 2."""
        anchors, own = (
            sum(count * (years == year) for count, year in enumerate(PANDEMIC_YEARS, start=1))
            for years in (self.years, self.own_years)
        )
        return np.asarray(np.abs(anchors - own), dtype=np.float64)


class AnchorSource(Protocol):
    """What this folder needs of `hlyl.Anchor`."""

    @property
    def calibration(self) -> str: ...

    def points(self, many: Stack, for_best: bool = False) -> AnchorPoints: ...


@dataclass(frozen=True, eq=False, repr=False)
class Anchored(Calibrated):
    """An anchored estimate with the ends of its 90% prediction interval. Its note names the anchor.

    >>> table = hlyl.example_table("female")
    >>> found = hlyl.anchored(table, hlyl.Anchor(lost_at_birth=12))
    >>> round(found.estimate, 6), found.low < 12 < found.high
    (12.0, True)
    """


@cache
def widths() -> dict[str, list[float]]:
    """The weights in the interval's half-width: those of `WIDTH_TERMS`, and a line for another population."""
    return dict(json.loads(WIDTHS_FILE.read_bytes()))


def anchored_curve(many: Stack, points: AnchorPoints, multiplier: float = 1.0) -> ImpliedPrevalence:
    known = solve_curve(points.tables, points.at_birth, points.at_60)
    gain = ratio(points.tables.ex[:, 0], many.ex[:, 0]) ** HEALTH_GAIN
    source = (
        Estimates(np.fmax(points.at_birth, points.at_60), [point.note for point in points.each])
        .warn(points.pandemic_apart > 0, PANDEMIC)
        .warn(points.years_apart > TESTED_YEARS, lambda i: TOO_FAR.format(years=points.years_apart[i]))
        .warn((points.own_years < FIRST_HEALTH_YEAR) & ~points.is_own, NO_HEALTH_DATA)
    )
    return checked_curve(many, multiplier * gain[:, None] * known, warn_of_few_deaths(source, many))


def anchored_at(many: Stack, points: AnchorPoints, age: int) -> Prediction:
    """The estimate and its interval, at birth or at 60."""
    curve = anchored_curve(many, points)
    lost = curve.at_birth.with_values(years_lost_under(many, curve.prevalence, age))
    return Prediction(lost, _half_width(many, points, age))


def _half_width(many: Stack, points: AnchorPoints, age: int) -> Floats:
    """The drift over the years and the difference between populations are independent, so their squares add."""
    terms, name = width_terms(many, points, age), f"at_{age or 'birth'}"
    is_known = ~np.isnan(points.known_at(age))
    over_time = np.where(is_known, terms @ widths()[name], terms @ widths()[f"{name}_from_the_other_age"])
    constant, slope = widths()[f"another_population_{name}"]
    between_populations = constant + slope * _population_gap(many, points, age)
    return np.asarray(np.hypot(over_time, between_populations * points.is_another_population))


def _population_gap(many: Stack, points: AnchorPoints, age: int) -> Floats:
    """The gap in life expectancy, as it is or less the usual gain since the anchor's year, whichever is larger."""
    gap = many.ex[:, age] - points.tables.ex[:, age]
    gain = YEARLY_GAIN * np.nan_to_num(points.own_years - points.years)
    return np.asarray(np.maximum(np.abs(gap), np.abs(gap - gain)))


def width_terms(many: Stack, points: AnchorPoints, age: int) -> Floats:
    """The columns of `WIDTH_TERMS`. Health drifts from year to year, and faster where life is short."""
    years = np.nan_to_num(points.years_apart)
    apart = np.abs(many.ex[:, age] - points.tables.ex[:, age])
    short = np.maximum(LONG_LIFE - points.tables.ex[:, 0], 0)
    return np.column_stack([np.ones(len(many)), years, apart, years * short, points.pandemic_apart])


def scaled_to(many: Stack, e0: Floats, e60: Floats) -> Stack:
    """The tables with their mortality scaled, from 60 on and then below 60, to these life expectancies.

    It stands in for an anchor's table that is not at hand. Where `e60` is NaN, one factor serves all ages.
    """
    old, has_60 = AGES >= JOIN_AGE, ~np.isnan(e60)
    hazard = np.column_stack([-np.log1p(-np.minimum(many.qx[:, :-1], 0.999)), many.mx[:, -1]])
    hazard = _scaled(many, hazard, old & has_60[:, None], JOIN_AGE, e60)
    hazard = _scaled(many, hazard, ~(old & has_60[:, None]), 0, e0)
    return replace(many, values=_columns(many, hazard))


def _scaled(many: Stack, hazard: Floats, where: Flags, age: int, goal: Floats) -> Floats:
    log_factor, step = np.zeros((len(many), 1)), _WIDEST_LOG_FACTOR
    for _ in range(_HALVINGS):
        step /= 2
        too_long = _columns(many, hazard * np.exp(log_factor * where))[-1, :, age] > goal
        log_factor += np.where(too_long, step, -step)[:, None]
    return np.asarray(hazard * np.exp(log_factor * where))


def _columns(many: Stack, hazard: Floats) -> Floats:
    return build_columns(-np.expm1(-hazard[:, :-1]), many.ax[:, :-1], np.maximum(hazard[:, -1], 1e-3))
