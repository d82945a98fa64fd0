"""HLYL calibrated to a release of WHO's figures, with a 90% prediction interval.

At birth the model is linear in sex, e0, e60 and `direct`, and at 60 in sex and e60. The implied prevalence
joins the two. scripts/fit_calibration.py fits both lines and writes calibration.json.
"""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Self

import numpy as np

from hlyl.arrays import Floats
from hlyl.errors import InputError, choose
from hlyl.health_expectancy.implied import ImpliedPrevalence, checked_curve, solve_curve
from hlyl.labels import Label, period_span
from hlyl.lost_years.direct import OLDER_AGE, direct_values
from hlyl.lost_years.noise import warn_of_few_deaths
from hlyl.lost_years.prediction import Prediction
from hlyl.places.lookup import find_place
from hlyl.results.estimates import Estimates, OnePerTable
from hlyl.results.result import NOTE, ColumnsByName
from hlyl.table import Stack, Tables, stack, starts_too_late

DEFAULT_RELEASE = "ghe2021"
COEFFICIENTS_FILE = Path(__file__).with_name("calibration.json")
FEMALE_SHARE = {"female": 1.0, "male": 0.0, "both": 0.5}
TERMS = ("constant", "female", "e0", "e60", "direct")
TERMS_AT_60 = ("constant", "female", "e60")
RANGED_TERMS = TERMS[2:]
# WHO publishes healthy life expectancy at these ages, so only they have an interval.
WHO_AGES = (0, OLDER_AGE)
# IHME's figures begin in this year, and WHO's ten years later.
FIRST_HEALTH_YEAR = 1990

_SAME_FIGURES = {"paper2019": "ghe2016"}

NEEDS_SEX = "The calibrated estimate needs the sex, and the table does not state it."
NEEDS_DIRECT = "The calibrated estimate needs direct, which has no value here."
NO_HEALTH_DATA = f"No health data from before {FIRST_HEALTH_YEAR} support this estimate or its range."
OUTSIDE_RANGE = "{name} is outside the range of the calibration, {low:g} to {high:g}."
MISSED = "For this country the estimate at birth has been about {years:.1f} years too {side}. Use anchored instead."


@dataclass(frozen=True)
class Calibration:
    """The lines at birth and at 60, and the ranges of the tables that they were fitted on.

    The interval's half-width at birth is `width[0] + width[1]·e0`, and at 60 `width_60[0] + width_60[1]·e60`.
    In both, the life expectancy is held within its range. `misses` holds the mean error at birth, the estimate
    less WHO's figure, for the countries where it is largest.
    """

    coefficients: dict[str, float]
    width: list[float]
    ranges: dict[str, list[float]]
    coefficients_60: dict[str, float]
    width_60: list[float]
    misses: dict[str, float] = field(default_factory=dict)

    def predict(self, terms: Floats, age: int = 0) -> tuple[Floats, Floats]:
        """The estimate and the half-width, from the columns that `predictors` gives."""
        line, width = (self.coefficients_60, self.width_60) if age else (self.coefficients, self.width)
        value = terms[:, [TERMS.index(name) for name in line]] @ np.array(list(line.values()))
        low, high = self.ranges[f"e{age}"]
        return value, width[0] + width[1] * np.clip(terms[:, TERMS.index(f"e{age}")], low, high)


@dataclass(frozen=True, eq=False, repr=False)
class Calibrated(OnePerTable):
    """An estimate with the two ends of its 90% prediction interval.

    >>> found = hlyl.calibrated(hlyl.example_table("female"))
    >>> found.low < found.estimate < found.high
    True
    """

    estimate: Estimates
    low: Estimates
    high: Estimates

    @classmethod
    def around(cls, estimate: Estimates, half_width: Floats, life_expectancy: Floats) -> Self:
        low, high = Prediction(estimate, half_width).bounds(life_expectancy)
        return cls(estimate, estimate.with_values(low), estimate.with_values(high))

    @property
    def values(self) -> Floats:
        return self.estimate.values

    @property
    def is_for_list(self) -> bool:
        return self.estimate.is_for_list

    def __float__(self) -> float:
        return self.estimate.value

    @property
    def labels(self) -> Sequence[Label]:
        return self.estimate.labels

    @property
    def notes(self) -> Sequence[str]:
        return self.estimate.notes

    def columns(self) -> ColumnsByName:
        ends = {"low": self.low.values, "high": self.high.values}
        return {self.estimate.name: self.estimate.values, **ends, NOTE: list(self.notes)}


@cache
def calibrations() -> dict[str, Calibration]:
    return {
        name: Calibration(**fields) for name, fields in json.loads(COEFFICIENTS_FILE.read_bytes()).items()
    }


def _calibration(release: str) -> Calibration:
    try:
        return calibrations()[
            choose("calibrated release", _SAME_FIGURES.get(release, release), calibrations())
        ]
    except InputError as error:
        raise InputError(f"{error} To match any other WHO release, use the anchored method.") from error


def is_matched(calibration: str, who_release: str) -> bool:
    """Whether the calibration named predicts the figures of this WHO release."""
    return _calibration(calibration) is calibrations().get(_SAME_FIGURES.get(who_release, who_release))


def release_to_match(who_release: str) -> str:
    """The calibration that can be compared with the figures of this WHO release; the default if there is none."""
    name = _SAME_FIGURES.get(who_release, who_release)
    return name if name in calibrations() else DEFAULT_RELEASE


def predictors(tables: Tables) -> Floats:
    many = stack(tables)
    female = [FEMALE_SHARE.get(label.sex, np.nan) for label in many.labels]
    direct = direct_values(many)
    return np.column_stack([np.ones(len(many)), female, many.ex[:, 0], many.ex[:, OLDER_AGE], direct])


def calibrated_at(many: Stack, release: str, age: int) -> Prediction:
    """What WHO's life expectancy less its HALE would be for these tables, at one of `WHO_AGES`."""
    model = _calibration(release)
    terms, first = predictors(many), many.first_ages
    value, half_width = model.predict(terms, age)
    estimate = (
        Estimates.of(value)
        .refuse(np.isnan(terms[:, TERMS.index("female")]), NEEDS_SEX)
        .refuse(np.isnan(value), NEEDS_DIRECT)
        .overrule(first > age, lambda i: starts_too_late(first[i], "calibrated", age))
    )
    for name in ("e60",) if age else RANGED_TERMS:
        (low, high), term = model.ranges[name], terms[:, TERMS.index(name)]
        outside = (term < low) | (term > high)
        estimate = estimate.warn(outside, OUTSIDE_RANGE.format(name=name, low=low, high=high))
    estimate = estimate.warn(middle_years(many) < FIRST_HEALTH_YEAR, NO_HEALTH_DATA)
    error = _known_errors(many, model)
    estimate = estimate.warn(
        error != 0, lambda i: MISSED.format(years=abs(error[i]), side="high" if error[i] > 0 else "low")
    )
    return Prediction(warn_of_few_deaths(estimate, many), half_width)


def middle_year(label: Label) -> float:
    """The table's year, or the middle one of its period. NaN if it states none."""
    span = period_span(label.year)
    return sum(span) // 2 if span else math.nan


def middle_years(many: Stack) -> Floats:
    return np.array([middle_year(label) for label in many.labels], dtype=np.float64)


def _known_errors(many: Stack, model: Calibration) -> Floats:
    places = (find_place(label.population) for label in many.labels)
    return np.array([model.misses.get(place.code, 0.0) if place else 0.0 for place in places])


def calibrated_curve(many: Stack, release: str, multiplier: float = 1.0) -> ImpliedPrevalence:
    """The prevalence curve through the calibrated estimates at birth and at 60."""
    at_birth, at_60 = (calibrated_at(many, release, age).lost for age in WHO_AGES)
    return checked_curve(many, multiplier * solve_curve(many, at_birth.values, at_60.values), at_birth)
