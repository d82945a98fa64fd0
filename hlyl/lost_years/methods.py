"""Healthy life years lost by every method, for one table or a stack."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hlyl.advice import option
from hlyl.arrays import Floats
from hlyl.errors import InputError, choose
from hlyl.health_expectancy.implied import MODELLED, ImpliedPrevalence, schedule_under, years_lost_under
from hlyl.labels import Label
from hlyl.lost_years.anchored import AnchorPoints, AnchorSource, anchored_at, anchored_curve
from hlyl.lost_years.best import DIRECT, best
from hlyl.lost_years.calibration import DEFAULT_RELEASE, WHO_AGES, calibrated_at, calibrated_curve
from hlyl.lost_years.direct import BX_METHODS, OLDER_AGE, SCHEDULE_AT_60, schedule_from_birth
from hlyl.lost_years.papers import PAPERS_METHODS, by_papers
from hlyl.lost_years.prediction import Prediction
from hlyl.results import plots
from hlyl.results.estimates import Estimates
from hlyl.results.result import ColumnsByName, SeveralPerTable, by_age
from hlyl.table import OPEN_AGE, LifeTable, Stack, Tables, check_age, stack, starts_too_late

if TYPE_CHECKING:
    from matplotlib.axes import Axes


BELOW_ZERO = "{method} gives less than no years lost here."
ABOVE_LIFE_EXPECTANCY = "{method} gives more years lost than are left to live."


# These need nothing but a life table.
METHODS = (*PAPERS_METHODS, "calibrated")
ALL_METHODS = (*METHODS, "anchored", "best")
# These give every age by Sullivan's method, from an implied prevalence.
CURVE_METHODS = ("calibrated", "anchored", "best")
# These can begin wherever the table does.
_FITS = ("weibull", "gompertz", "power", "power_total")
# The settings that only some methods use.
USED_BY = {
    "space": tuple(BX_METHODS),
    "from_age": (*_FITS, "average"),
    "release": ("calibrated", "best"),
    "anchor": ("anchored", "best"),
}


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The arguments that `years_lost` explains. Each method takes from them what it uses."""

    multiplier: float = 1.0
    space: str = "total"
    from_age: int = 0
    # Unless a release is named, `best` takes the calibration that is comparable with the known figures.
    release: str | None = None
    anchor: AnchorSource | None = None

    @property
    def calibration(self) -> str:
        return self.release or DEFAULT_RELEASE

    def check(self, methods: Sequence[str]) -> None:
        """A setting that none of the methods uses would be ignored silently. Its default counts as not given."""
        if not 0 < self.multiplier < np.inf:
            raise InputError(f"The multiplier must be above 0, not {self.multiplier:g}.")
        check_age("from_age", self.from_age)
        is_given = {
            "space": self.space.strip().lower() != "total",
            "from_age": self.from_age != 0,
            "release": self.calibration.strip().lower() != DEFAULT_RELEASE,
            "anchor": self.anchor is not None,
        }
        for name, users in USED_BY.items():
            if is_given[name] and not set(methods) & set(users):
                what = "An anchor" if name == "anchor" else option(name)
                raise InputError(
                    f"{what} applies to {', '.join(users)} only, and has no effect on {', '.join(methods)}."
                )

    def anchor_points(self, many: Stack) -> AnchorPoints:
        assert self.anchor is not None, "The public functions start from WHO's figures if given no anchor."
        return self.anchor.points(many)


def years_lost(
    tables: Tables,
    method: str = "direct",
    age: int = 0,
    multiplier: float = 1.0,
    *,
    space: str = "total",
    from_age: int = 0,
    release: str | None = None,
    anchor: AnchorSource | None = None,
) -> Estimates:
    """Healthy life years lost at `age`, by "best", by "anchored" or by one of `METHODS`.

    "best" is the figure to quote: a known figure for this very table, or else `anchored`, `calibrated` or
    `direct`, whichever is the first that can be had. The result's `rules` and `notes` say which it is.

    The methods that read bx have a value at birth and at 60, but at 60 they do not follow WHO's figures. The
    others follow `years_lost_by_age` above age 0. `multiplier` is the 2016 paper's λ; `space="survival"` takes 1
    off the bx methods; `from_age` is where the fits begin; `release` is the WHO release that `calibrated`
    predicts (default: ghe2021); `anchor` is the `Anchor` that `best` and `anchored` start from. A setting that
    the method does not use is refused.

    >>> round(hlyl.years_lost(hlyl.example_table("female"), "direct"), 1)
    9.1
    """
    method, age = choose("method", method, ALL_METHODS), check_age("age", age)
    settings = Settings(multiplier=multiplier, space=space, from_age=from_age, release=release, anchor=anchor)
    settings.check([method])
    return predict(stack(tables), method, age, settings).lost


def predict(many: Stack, method: str, age: int, settings: Settings) -> Prediction:
    """The years lost, with their interval if they have one. Every way of asking for them at one age ends here."""
    if method in CURVE_METHODS:
        found = _by_curve(many, method, age, settings)
    else:
        found = Prediction.without_interval(
            by_papers(many, method, age, settings.space, int(settings.from_age))
        )
    values = settings.multiplier * found.lost.values
    if age and method not in (*BX_METHODS, *CURVE_METHODS):
        values = schedule_from_birth(values, many)[:, age]
    first, needed = many.first_ages, _first_age_needed(method, age)
    lost = (
        found.lost.with_values(values)
        .refuse(values < 0, BELOW_ZERO.format(method=method))
        .refuse(values > many.ex[:, age], ABOVE_LIFE_EXPECTANCY.format(method=method))
        .overrule(first > needed, lambda i: starts_too_late(first[i], method, needed))
        .named("hlyl", many.labels)
    )
    return Prediction(lost, settings.multiplier * found.half_width)


def _first_age_needed(method: str, age: int) -> int:
    if method in _FITS:
        return age or OPEN_AGE
    return age if method in ("calibrated", "best") and age == OLDER_AGE else 0


def _by_curve(many: Stack, method: str, age: int, settings: Settings) -> Prediction:
    if method == "best":
        found = best(many, settings.anchor, settings.release)
        if age in WHO_AGES:
            return Prediction(found.at(age), found.figures[age].half_width)
        return Prediction.without_interval(found.at(age))
    if age not in WHO_AGES:
        curve = _curve(many, method, settings, multiplier=1.0)
        return Prediction.without_interval(
            curve.at_birth.with_values(years_lost_under(many, curve.prevalence, age))
        )
    if method == "calibrated":
        return calibrated_at(many, settings.calibration, age)
    return anchored_at(many, settings.anchor_points(many), age)


def _curve(many: Stack, method: str, settings: Settings, multiplier: float) -> ImpliedPrevalence:
    if method == "calibrated":
        return calibrated_curve(many, settings.calibration, multiplier)
    return anchored_curve(many, settings.anchor_points(many), multiplier)


def healthy_life_expectancy(
    tables: Tables,
    method: str = "direct",
    age: int = 0,
    multiplier: float = 1.0,
    *,
    space: str = "total",
    from_age: int = 0,
    release: str | None = None,
    anchor: AnchorSource | None = None,
) -> Estimates:
    """Healthy life expectancy, estimated from mortality alone.

    It is life expectancy less `years_lost`, which explains the arguments.

    >>> table = hlyl.example_table("female")
    >>> round(hlyl.healthy_life_expectancy(table) + hlyl.years_lost(table) - table.e0, 6)
    0.0
    """
    many = stack(tables)
    lost = years_lost(
        many, method, age, multiplier, space=space, from_age=from_age, release=release, anchor=anchor
    )
    first = many.first_ages
    return (
        lost.with_values(many.ex[:, int(age)] - lost.values)
        .overrule(first > age, lambda i: starts_too_late(first[i], "healthy life expectancy", int(age)))
        .named("healthy_le", many.labels)
    )


@dataclass(frozen=True, eq=False, repr=False)
class AgeSchedule(SeveralPerTable):
    """Years lost and healthy life expectancy at each age.

    For a list of tables each array has a row per table, which is NaN where `at_birth` has no value.
    `prevalence` is the modelled share in ill health, which only `best`, `calibrated` and `anchored` have.

    >>> schedule = hlyl.years_lost_by_age(hlyl.example_table("female"))
    >>> list(schedule.to_frame().columns)
    ['population', 'sex', 'year', 'age', 'ex', 'hlyl', 'healthy_le']
    """

    hlyl: Floats
    healthy_le: Floats
    at_birth: Estimates
    prevalence: Floats | None = None
    caution: str = ""

    @property
    def labels(self) -> Sequence[Label]:
        return self.at_birth.labels

    @property
    def notes(self) -> Sequence[str]:
        return self.at_birth.notes

    def columns(self) -> ColumnsByName:
        years = {"ex": self.hlyl + self.healthy_le, "hlyl": self.hlyl, "healthy_le": self.healthy_le}
        return by_age(years if self.prevalence is None else {**years, "prevalence": self.prevalence})

    def remarks(self) -> list[str]:
        return [*filter(None, [self.caution]), *super().remarks()]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Life expectancy, healthy life expectancy and years lost, by age."""
        series = {"ex": "Life expectancy", "healthy_le": "Healthy life expectancy", "hlyl": "Years lost"}
        return plots.lines(self, "age", series, "Years", ax)


def years_lost_by_age(
    tables: Tables,
    method: str = "direct",
    multiplier: float = 1.0,
    *,
    space: str = "total",
    from_age: int = 0,
    release: str | None = None,
    anchor: AnchorSource | None = None,
) -> AgeSchedule:
    """Years lost and healthy life expectancy at every age. `years_lost` explains the arguments.

    `best`, `calibrated` and `anchored` use Sullivan's method on a modelled prevalence, which the result holds too. The
    others follow the 2016 paper: HLYL(x) = HLYL(0)·(1 − (x/97)²), held within 0 and e(x). For the methods that
    read bx, that is not the value which `years_lost` gives at 60.

    >>> schedule = hlyl.years_lost_by_age(hlyl.example_table("female"))
    >>> print(round(schedule.hlyl[60] / schedule.hlyl[0], 3), round(1 - (60 / 97) ** 2, 3))
    0.617 0.617
    """
    method, many = choose("method", method, ALL_METHODS), stack(tables)
    settings = Settings(multiplier=multiplier, space=space, from_age=from_age, release=release, anchor=anchor)
    settings.check([method])
    at_birth, lost, prevalence = _schedule(many, method, settings)
    rows = 0 if isinstance(tables, LifeTable) else slice(None)
    if prevalence is None:
        caution = SCHEDULE_AT_60 if method in BX_METHODS else ""
        return AgeSchedule(lost[rows], (many.ex - lost)[rows], at_birth, None, caution)
    return AgeSchedule(lost[rows], (many.ex - lost)[rows], at_birth, prevalence[rows], MODELLED)


def _schedule(many: Stack, method: str, settings: Settings) -> tuple[Estimates, Floats, Floats | None]:
    """The estimate at birth, the years lost at every age, and the prevalence if there is one."""
    if method == "best":
        found = best(many, settings.anchor, settings.release)
        figure, lost, prevalence = found.by_age(settings.multiplier)
        return figure, lost, None if set(found.rules) == {DIRECT} else prevalence
    if method in CURVE_METHODS:
        curve = _curve(many, method, settings, settings.multiplier)
        return curve.at_birth, schedule_under(many, curve.prevalence), curve.prevalence
    at_birth = predict(many, method, 0, settings).lost
    return at_birth, schedule_from_birth(at_birth.values, many), None
