"""Healthy life years lost by every method, for one table or a stack."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hlyl.advice import caller, option
from hlyl.arrays import Floats
from hlyl.errors import InputError, choose
from hlyl.health_expectancy.implied import MODELLED, ImpliedPrevalence, schedule_under, years_lost_under
from hlyl.labels import Label
from hlyl.laws.fitting import fit_laws
from hlyl.lost_years.anchored import AnchorPoints, AnchorSource, anchored_at, anchored_curve
from hlyl.lost_years.best import DIRECT, best
from hlyl.lost_years.calibration import DEFAULT_RELEASE, WHO_AGES, calibrated_at, calibrated_curve
from hlyl.lost_years.direct import (
    BX_METHODS,
    OLDER_AGE,
    SCHEDULE_AT_60,
    bx_at_older_age,
    bx_maximum,
    schedule_from_birth,
)
from hlyl.lost_years.extended import space_offset
from hlyl.lost_years.health_areas import lhly3
from hlyl.lost_years.noise import warn_of_few_deaths
from hlyl.lost_years.power_exponent import power_exponent
from hlyl.lost_years.prediction import Prediction
from hlyl.results import plots
from hlyl.results.estimates import Estimates
from hlyl.results.result import ColumnsByName, SeveralPerTable, by_age
from hlyl.table import OPEN_AGE, LifeTable, Stack, Tables, check_age, stack, starts_too_late

if TYPE_CHECKING:
    from matplotlib.axes import Axes


BELOW_ZERO = "{method} gives less than no years lost here."
ABOVE_LIFE_EXPECTANCY = "{method} gives more years lost than are left to live."
WITHOUT_FITS = "The mean leaves out the Weibull and Gompertz fits: one or both are invalid here."


def _plus_one(estimates: Estimates) -> Estimates:
    return estimates.with_values(estimates.values + 1)


def _average(many: Stack, from_age: int) -> Estimates:
    direct, *others = (
        _AT_BIRTH[name](many, from_age) for name in ("direct", "direct_mx", "weibull", "gompertz")
    )
    values = np.array([part.values for part in (direct, *others)])
    # The two fits stand or fall together, so that the mean is always of two estimates or of four.
    fitted = ~np.isnan(values[2:]).any(0)
    mean = direct.with_values(np.where(fitted, values.mean(0), values[:2].mean(0)))
    return mean.warn(~fitted, WITHOUT_FITS)


# The papers' methods, from the tables and the age at which the fits begin.
_AT_BIRTH: dict[str, Callable[[Stack, int], Estimates]] = {
    "direct": lambda many, _: bx_maximum(many, "direct")[0],
    "peak": lambda many, _: bx_maximum(many, "peak")[0],
    "direct_mx": lambda many, _: bx_maximum(many, "direct_mx")[0],
    "weibull": lambda many, from_age: fit_laws(many, "weibull", from_age).parameter("b"),
    "gompertz": lambda many, from_age: fit_laws(many, "gompertz", from_age).parameter("l"),
    "power": lambda many, from_age: power_exponent(many, from_age),
    "power_total": lambda many, from_age: _plus_one(power_exponent(many, from_age)),
    "average": _average,
    "health_state": lambda many, _: lhly3(many),
}
# These need nothing but a life table.
METHODS = (*_AT_BIRTH, "calibrated")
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
        check_age("from_age", self.from_age)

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
    by_method = _by_curve if method in CURVE_METHODS else _by_papers
    found = by_method(many, method, age, settings)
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


def _by_papers(many: Stack, method: str, age: int, settings: Settings) -> Prediction:
    """The methods that read bx give their value at `age`, and the others that at birth."""
    if method not in BX_METHODS or not age:
        lost = _AT_BIRTH[method](many, int(settings.from_age))
    elif age == OLDER_AGE:
        lost = bx_at_older_age(many, method)
    else:
        by_age = {"python": "years_lost_by_age", "command": "`hlyl by-age`", "worksheet": "HLYL_BY_AGE"}
        raise InputError(
            f"{method} is defined at birth and at {OLDER_AGE} only. For other ages use best or calibrated, or "
            f"{by_age[caller()]}."
        )
    if method in BX_METHODS:
        lost = lost.with_values(lost.values - space_offset(settings.space))
    return Prediction.without_interval(warn_of_few_deaths(lost, many))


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
