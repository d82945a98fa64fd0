"""The figure to quote: a known figure, or else `anchored`, or else `calibrated`, or else `direct`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hlyl.arrays import Floats
from hlyl.health_expectancy.implied import MODELLED, checked_curve, schedule_under, solve_curve
from hlyl.lost_years.anchored import AnchorPoints, AnchorSource, anchored_at
from hlyl.lost_years.calibration import DEFAULT_RELEASE, WHO_AGES, calibrated_at
from hlyl.lost_years.direct import OLDER_AGE, bx_maximum, schedule_from_birth
from hlyl.lost_years.noise import warn_of_few_deaths
from hlyl.lost_years.prediction import Prediction
from hlyl.results.estimates import Estimates
from hlyl.results.result import ColumnsByName
from hlyl.table import Stack, starts_too_late

KNOWN, ANCHORED, CALIBRATED, DIRECT = "known", "anchored", "calibrated", "direct"
# A figure that is known at one age narrows the interval of `calibrated` at the other to this share.
SCALED_WIDTH = 0.75

_BY_KNOWN = "The years lost are known: {source}. {remarks}"
_SCALED = "At this age the figure is the calibrated one, scaled in proportion to that at the other age."
_BY_CALIBRATION = "Calibrated to the WHO release {release}."
_BY_DIRECT = "By the direct method, because the table does not state its sex."


@dataclass(frozen=True, eq=False, repr=False)
class BestEstimates(Estimates):
    """Estimates with the rule that gave each. The note says it too, in words."""

    rules: Sequence[str] = ()

    def columns(self) -> ColumnsByName:
        return {self.name: self.values, "rule": list(self.rules), **super().columns()}


@dataclass(frozen=True)
class Best:
    """The figures to quote at birth and at 60, and the rule that gave them, for each of `many`."""

    many: Stack
    rules: Sequence[str]
    figures: dict[int, Prediction]

    def at(self, age: int) -> BestEstimates:
        if age in self.figures:
            return self._with_rules(self.figures[age].lost)
        at_birth, lost, _ = self.by_age()
        return self._with_rules(
            at_birth.with_values(lost[:, age]).warn(np.array(self.rules) != DIRECT, MODELLED)
        )

    def by_age(self, multiplier: float = 1.0) -> tuple[BestEstimates, Floats, Floats]:
        """The figure at birth, the years lost at every age, and the prevalence, which `direct` does not have."""
        many, is_direct = self.many, np.array(self.rules) == DIRECT
        at_birth, at_60 = (multiplier * self.figures[age].lost.values for age in WHO_AGES)
        figure = self.figures[0].lost.with_values(at_birth)
        curve = checked_curve(many, solve_curve(many, at_birth, at_60), figure)
        prevalence = np.where(is_direct[:, None], np.nan, curve.prevalence)
        lost = np.where(
            is_direct[:, None], schedule_from_birth(at_birth, many), schedule_under(many, prevalence)
        )
        return self._with_rules(curve.at_birth.replaced(is_direct, figure)), lost, prevalence

    def _with_rules(self, found: Estimates) -> BestEstimates:
        return BestEstimates(found.values, found.notes, self.many.labels, "hlyl", self.rules)


def best(many: Stack, anchor: AnchorSource | None, release: str | None = None) -> Best:
    """`release` names the calibration. By default it is the one that is comparable with the anchor's figures."""
    has_sex = np.array([bool(label.sex) for label in many.labels])
    rules = np.where(has_sex, CALIBRATED, DIRECT)
    calibration = release or (anchor.calibration if anchor else DEFAULT_RELEASE)
    direct = _by_direct(many)
    figures = {
        age: direct[age].replaced(has_sex, _by_calibration(many, calibration, age)) for age in WHO_AGES
    }
    if anchor is None:
        return Best(many, rules.tolist(), figures)

    points = anchor.points(many, for_best=True)
    known = _from_known_figures(many, points, release)
    has_anchor = known[0].exists
    # An anchor may have been found, but give no curve.
    why_no_anchor = [
        note if point.source else point.remarks
        for point, note in zip(points.each, known[0].lost.notes, strict=True)
    ]
    for age, estimated in figures.items():
        explained = replace(estimated, lost=estimated.lost.warn(~has_anchor, lambda i: why_no_anchor[i]))
        figures[age] = explained.replaced(has_anchor, known[age])
    rules = np.where(has_anchor, np.where(points.is_own, KNOWN, ANCHORED), rules)
    return Best(many, rules.tolist(), figures)


def _by_direct(many: Stack) -> dict[int, Prediction]:
    direct, first = warn_of_few_deaths(bx_maximum(many, "direct")[0], many), many.first_ages
    direct = direct.overrule(first > 0, lambda i: starts_too_late(first[i], "direct"))
    direct, lost = direct.introduced(_BY_DIRECT), schedule_from_birth(direct.values, many)
    return {age: Prediction.without_interval(direct.with_values(lost[:, age])) for age in WHO_AGES}


def _by_calibration(many: Stack, release: str, age: int) -> Prediction:
    found = calibrated_at(many, release, age)
    return replace(found, lost=found.lost.introduced(_BY_CALIBRATION.format(release=release)))


def _from_known_figures(many: Stack, points: AnchorPoints, release: str | None) -> dict[int, Prediction]:
    """The known figures themselves, or `anchored`. An age with no known figure follows from the other age."""
    notes = [_BY_KNOWN.format(source=point.source, remarks=point.remarks).strip() for point in points.each]
    carried = {}
    for age in WHO_AGES:
        own = Prediction.without_interval(Estimates(points.known_at(age), notes))
        carried[age] = anchored_at(many, points, age).replaced(points.is_own & own.exists, own)

    calibration = release or next(
        (point.calibration for point in points.each if point.source), DEFAULT_RELEASE
    )
    expected = {age: calibrated_at(many, calibration, age) for age in WHO_AGES}
    figures = {}
    for age, other_age in ((0, OLDER_AGE), (OLDER_AGE, 0)):
        scaled = _scaled(carried[other_age], expected[age], expected[other_age])
        figures[age] = carried[age].replaced(np.isnan(points.known_at(age)) & scaled.exists, scaled)
    return figures


def _scaled(known: Prediction, wanted: Prediction, beside_known: Prediction) -> Prediction:
    """`calibrated` at one age, in the proportion that the known figure bears to `calibrated` at the other."""
    ratio = wanted.lost.values / beside_known.lost.values
    half_width = np.hypot(SCALED_WIDTH * wanted.half_width, ratio * np.nan_to_num(known.half_width))
    return Prediction(
        known.lost.with_values(ratio * known.lost.values).warn(known.exists, _SCALED), half_width
    )
