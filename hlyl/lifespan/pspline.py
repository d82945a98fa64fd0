"""Death rates smoothed by a Poisson P-spline (Camarda 2012), and their modal age (Ouellette and Bourbeau 2011)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from hlyl.arrays import Floats, Ints, highest, ratio
from hlyl.construction.identities import MID_YEAR
from hlyl.construction.old_ages import to_all_ages
from hlyl.errors import NoEstimate
from hlyl.labels import Label
from hlyl.laws.law import LOWEST_CENTRE
from hlyl.results import plots
from hlyl.results.estimates import Estimates
from hlyl.results.result import ColumnsByName, Result
from hlyl.table import AGES, OPEN_AGE, RADIX, LifeTable, Origin, Stack, check_age_range, counts_in, stack

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SMOOTHED_AGES = (10, OPEN_AGE - 1)
AGES_A_KNOT = 5
PENALTIES = 10 ** np.linspace(-4, 6, 21)
FEWEST_AGES, FEWEST_DEATHS = 15, 50
NO_COUNTS = (
    "The table has no deaths and exposures by single age, so its own dx and Lx were smoothed as if they were "
    f"counts of {RADIX:,.0f} deaths."
)
AMONG_THE_YOUNG = "The most deaths are among young adults, as in a war or an epidemic."
# The knots reach past the ages by this share of their range, as in the R package MortalitySmooth.
_MARGIN = 0.01
_MOST_STEPS = 50
# Newton's method squares the error at each step, so the last step is far larger than the error that it leaves.
_LAST_STEP = 1e-6
_SEARCH_STEP = 0.1
_BATCH = 256


@dataclass(frozen=True, eq=False, repr=False)
class SmoothedRates(Result):
    """The observed and the smoothed death rate at each age. `search` has the fit for each penalty tried.

    >>> smoothed = hlyl.smooth_mortality(hlyl.example_table("female"))
    >>> list(smoothed.columns()), list(smoothed.search)
    (['age', 'observed', 'smoothed'], ['penalty', 'degrees_of_freedom', 'bic'])
    """

    age: Ints
    observed: Floats
    smoothed: Floats
    penalty: float
    search: dict[str, Floats]
    labels: Sequence[Label] = ()
    notes: Sequence[str] = ()

    def columns(self) -> ColumnsByName:
        return {"age": self.age, "observed": self.observed, "smoothed": self.smoothed}

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Both rates by age, on a logarithmic scale."""
        ax = plots.lines(self, "age", {"observed": "Observed", "smoothed": "Smoothed"}, "Death rate", ax)
        ax.set_yscale("log")
        return ax


class _Counts(NamedTuple):
    """A row for each table. Ages that are not fitted have no exposure, and `spans` holds the first and last."""

    deaths: Floats
    exposure: Floats
    spans: Ints
    reasons: list[str]
    notes: list[str]


class _Fits(NamedTuple):
    """For each table, the coefficients at the lowest BIC, and the figures for every penalty."""

    coefficients: Floats
    degrees_of_freedom: Floats
    bic: Floats


def smooth_mortality(
    table: LifeTable, from_age: int = SMOOTHED_AGES[0], to_age: int = SMOOTHED_AGES[1]
) -> SmoothedRates:
    """Smooth the log death rates with cubic B-splines, a knot every five ages and a penalty chosen by BIC.

    >>> table = hlyl.life_table(mx=[0.02] * 111)
    >>> print(hlyl.smooth_mortality(table).smoothed[0].round(6))
    0.02
    """
    counts = _counts(stack(table), *check_age_range(from_age, to_age))
    if counts.reasons[0]:
        raise NoEstimate(counts.reasons[0])
    first, last = counts.spans[0].tolist()
    ages = np.arange(first, last + 1)
    deaths, exposure = counts.deaths[:, ages], counts.exposure[:, ages]
    basis = _basis(AGES[ages], first, last)
    fits = _fit(basis, deaths, exposure)
    search = {"penalty": PENALTIES, "degrees_of_freedom": fits.degrees_of_freedom[0], "bic": fits.bic[0]}
    rates, penalty = np.exp(basis @ fits.coefficients[0]), float(PENALTIES[fits.bic[0].argmin()])
    return SmoothedRates(
        ages, ratio(deaths, exposure)[0], rates, penalty, search, [table.label], counts.notes
    )


def smoothed_mode(many: Stack, from_age: int, to_age: int) -> Estimates:
    """The age at which the density of deaths under the smoothed rates is highest."""
    counts = _counts(many, from_age, to_age)
    modes, usable = np.full(len(many), np.nan), np.array([not reason for reason in counts.reasons])
    for first, last in np.unique(counts.spans[usable], axis=0).tolist():
        alike = np.flatnonzero(usable & (counts.spans == (first, last)).all(1))
        ages, basis = slice(first, last + 1), _basis(AGES[first : last + 1], first, last)
        for rows in np.array_split(alike, -(-len(alike) // _BATCH)):
            fits = _fit(basis, counts.deaths[rows, ages], counts.exposure[rows, ages])
            modes[rows] = _mode(fits.coefficients, first, last)
    return (
        Estimates.of(modes)
        .refuse(~usable, counts.reasons.__getitem__)
        .refuse(np.isnan(modes), "The smoothed deaths have no peak within the ages fitted.")
        .warn(np.array(list(map(bool, counts.notes))), NO_COUNTS)
        .warn(modes < LOWEST_CENTRE, AMONG_THE_YOUNG)
    )


def _counts(many: Stack, from_age: int, to_age: int) -> _Counts:
    scale = RADIX / np.nanmax(many.lx, axis=1, keepdims=True)
    deaths, exposure = np.nan_to_num(many.dx * scale), np.nan_to_num(many.Lx * scale)
    notes = [NO_COUNTS] * len(many)
    for row, origin in enumerate(many.origins):
        if origin and (observed := _observed(origin)):
            (deaths[row], exposure[row]), notes[row] = observed, ""
    fitted = (exposure > 0) & (from_age <= AGES) & (min(to_age, OPEN_AGE - 1) >= AGES)
    deaths, exposure = deaths * fitted, exposure * fitted
    spans = np.stack([fitted.argmax(1), OPEN_AGE - fitted[:, ::-1].argmax(1)], axis=1)
    too_few = (fitted.sum(1) < FEWEST_AGES) | (deaths.sum(1) < FEWEST_DEATHS) | ((deaths > 0).sum(1) < 3)
    reason = f"Smoothing needs at least {FEWEST_AGES} ages and {FEWEST_DEATHS} deaths spread over them."
    return _Counts(deaths, exposure, spans, [reason if few else "" for few in too_few], notes)


def _observed(origin: Origin) -> tuple[Floats, Floats] | None:
    observed = counts_in(origin.columns)
    if origin.is_abridged or not observed:
        return None
    deaths, exposure = observed
    # An open group that is not marked as one still shows: it holds more people than the age before it.
    closed = len(deaths) - int(origin.ends_open or exposure[-1] > exposure[-2])
    first = int(origin.ages[0])
    known = np.where(np.isnan(deaths), 0.0, exposure)
    return to_all_ages(deaths[:closed], first), to_all_ages(known[:closed], first)


def _basis(x: Floats, first: int, last: int) -> Floats:
    """Cubic B-splines on equally spaced knots, with a column for each."""
    pieces, margin = (last - first + 1) // AGES_A_KNOT, _MARGIN * (last - first)
    position = (x - first + margin) * pieces / (last - first + 2 * margin)
    distance = np.abs(position[:, None] - np.arange(-1, pieces + 2))
    return np.asarray(np.maximum(2 - distance, 0) ** 3 - 4 * np.maximum(1 - distance, 0) ** 3) / 6


def _fit(basis: Floats, deaths: Floats, exposure: Floats) -> _Fits:
    """Penalised Poisson likelihood by Newton's method. Each penalty starts from the fit of the next higher."""
    size = basis.shape[1]
    differences = np.diff(np.eye(size), 2, axis=0)
    roughness = differences.T @ differences
    products = (basis[:, :, None] * basis[:, None, :]).reshape(len(basis), -1)
    weights = np.where(exposure > 0, deaths + 0.5, 0.0)
    start = (weights * np.nan_to_num(np.log(ratio(deaths + 0.5, exposure)))) @ basis
    coefficients = _solve((weights @ products).reshape(-1, size, size) + PENALTIES[-1] * roughness, start)
    tried = []
    for penalty in PENALTIES[::-1]:
        for _ in range(_MOST_STEPS):
            expected = exposure * np.exp(coefficients @ basis.T)
            information = (expected @ products).reshape(-1, size, size)
            score = (deaths - expected) @ basis - penalty * coefficients @ differences.T @ differences
            step = _solve(information + penalty * roughness, score)
            longest = np.abs(step @ basis.T).max(1, keepdims=True)
            coefficients = coefficients + step / np.maximum(longest, 1)
            if longest.max() < _LAST_STEP:
                break
        expected = exposure * np.exp(coefficients @ basis.T)
        information = (expected @ products).reshape(-1, size, size)
        freedom = np.trace(np.linalg.solve(information + penalty * roughness, information), axis1=1, axis2=2)
        bic = _deviance(deaths, expected) + np.log((exposure > 0).sum(1)) * freedom
        tried.append((coefficients, freedom, bic))
    fitted, freedom, bic = (np.stack(column[::-1], axis=1) for column in zip(*tried, strict=True))
    return _Fits(fitted[np.arange(len(deaths)), bic.argmin(1)], freedom, bic)


def _solve(matrices: Floats, vectors: Floats) -> Floats:
    return np.asarray(np.linalg.solve(matrices, vectors[..., None])[..., 0], dtype=np.float64)


def _deviance(deaths: Floats, expected: Floats) -> Floats:
    excess = np.log(np.where(deaths > 0, ratio(deaths, expected), 1.0))
    return np.asarray(2 * (deaths * excess - deaths + expected).sum(1))


def _mode(coefficients: Floats, first: int, last: int) -> Floats:
    """The highest peak of rate × survivors. An age's rate belongs to its middle. NaN where there is no peak."""
    x = np.linspace(first, last, round((last - first) / _SEARCH_STEP) + 1)
    log_rate = coefficients @ _basis(x, first, last).T
    rate = np.exp(log_rate)
    log_density = log_rate - (np.cumsum(rate, axis=1) - rate / 2) * _SEARCH_STEP
    rise, fall = log_density[:, 1:-1] - log_density[:, :-2], log_density[:, 1:-1] - log_density[:, 2:]
    top, position = highest(np.where((rise > 0) & (fall >= 0), log_density[:, 1:-1], np.nan))
    rise, fall = (values[np.arange(len(top)), position] for values in (rise, fall))
    # The vertex of the parabola through the three highest points.
    mode = x[position + 1] + MID_YEAR + _SEARCH_STEP * (ratio(rise, rise + fall) - 0.5)
    # Deaths that still rise at the last age, or fall from a first age in adult life, peak outside the fit.
    outside = (log_density[:, -1] > top) | ((log_density[:, 0] > top) & (first >= LOWEST_CENTRE))
    return np.where(np.isnan(top) | outside, np.nan, mode)
