"""Kannisto's logistic curve for the oldest ages: to smooth raw rates, and to extend a short table."""

from collections.abc import Callable

import numpy as np

from hlyl.arrays import Flags, Floats, ratio
from hlyl.construction.identities import MID_YEAR, person_years, q_from_m, survival
from hlyl.table import AGES, OPEN_AGE

FIT_FROM = 80
SMOOTH_FROM_AT_LATEST = 95
ENOUGH_DEATHS = 100
# Yearly rise of logit m. Thin or heaped data can suggest slopes that no population has.
SLOPES = (0.04, 0.20)
ANCHOR_YEARS = 5
TREND_YEARS = 15
# The logit needs a rate below 1.
HIGHEST_TAIL_RATE = 0.95
# How far the logit of a tail may be moved to give the open group's life expectancy.
_LEVEL_REACH = 2.0
_MOST_STEPS, _NUDGE, _CLOSE_ENOUGH = 30, 1e-7, 1e-9


def logistic(logit: Floats) -> Floats:
    return 1 / (1 + np.exp(-logit))


def fit_old_ages(deaths: Floats, exposure: Floats) -> Floats:
    """Rates at ages 80 to 110+ by Poisson likelihood, for one table or a stack (Fisher scoring)."""
    x = AGES[FIT_FROM:] + MID_YEAR - 90
    deaths, exposure = deaths[..., FIT_FROM:], exposure[..., FIT_FROM:]
    level = np.full((*deaths.shape[:-1], 1), -1.5)
    slope = np.full_like(level, 0.12)
    for _ in range(30):
        rate = logistic(level + slope * x)
        score, weight = (deaths - exposure * rate) * (1 - rate), exposure * rate * (1 - rate) ** 2 + 1e-12
        total = weight.sum(-1, keepdims=True)
        centre = (weight * x).sum(-1, keepdims=True) / total
        spread = (weight * (x - centre) ** 2).sum(-1, keepdims=True)
        tilt = np.clip(slope + (score * (x - centre)).sum(-1, keepdims=True) / spread, *SLOPES) - slope
        level += np.clip(score.sum(-1, keepdims=True) / total - tilt * centre, -1, 1)
        slope += tilt
    return logistic(level + slope * x)


def smoothing_age(deaths: Floats) -> Floats:
    """HMD's rule: the first age from 80 with at most 100 deaths, and 95 at the latest."""
    thin = (deaths <= ENOUGH_DEATHS) | (AGES >= SMOOTH_FROM_AT_LATEST)
    return np.asarray(AGES[np.argmax(thin & (AGES >= FIT_FROM), axis=-1)])


def smooth_old_ages(mx: Floats, exposure: Floats, from_age: Floats | float) -> Floats:
    smoothed = mx.copy()
    smoothed[..., FIT_FROM:] = fit_old_ages(mx * exposure, exposure)
    return np.where(np.asarray(from_age)[..., None] <= AGES, smoothed, mx)


def tail_rates(edges: Floats, hazards: Floats, open_ex: Floats) -> Floats:
    """mx from the last edge to 110+, for a stack of tables with these `hazards` between the ages `edges`.

    The curve passes through the mortality of the last five years. Its slope makes it give the open
    group's own life expectancy. Where that is NaN, or above 95 where it is unreliable, or where no such curve
    can give it, the slope is the trend of the last fifteen years. Each table must have some deaths.
    """
    start, middles = int(edges[-1]), (edges[:-1] + edges[1:]) / 2
    rates = np.minimum(hazards / np.diff(edges), HIGHEST_TAIL_RATE)
    # Ages with no deaths say nothing of the level, and would pull the tail towards immortality.
    seen = rates > 0
    logits = np.log(np.where(seen, rates / (1 - rates), 1.0))
    last = np.where(seen, middles, 0).max(1, keepdims=True)
    recent, trend = (seen & (middles > last - years) for years in (ANCHOR_YEARS, TREND_YEARS))
    level, x = _mean(logits, recent), AGES[min(start, OPEN_AGE) :] + MID_YEAR - _mean(middles, recent)
    offsets = middles - _mean(middles, trend)
    slope = ratio(_mean(offsets * logits, trend), _mean(offsets**2, trend))
    by_trend = logistic(level + np.clip(np.where(np.isnan(slope), np.mean(SLOPES), slope), *SLOPES) * x)
    if start >= SMOOTH_FROM_AT_LATEST or np.isnan(open_ex).all():
        return by_trend

    def surplus(logit: Floats) -> Floats:
        mx = logistic(logit)
        return np.log(tail_expectancy(q_from_m(mx[..., :-1], MID_YEAR), mx[..., -1]) / open_ex)[..., None]

    # Where a plausible slope alone gives the life expectancy, the second search leaves the level where it was.
    slope = _root(lambda tried: surplus(level + tried * x), np.full_like(level, np.mean(SLOPES)), *SLOPES)
    shift = _root(lambda tried: surplus(level + tried + slope * x), 0 * level, -_LEVEL_REACH, _LEVEL_REACH)
    matched = level + shift + slope * x
    return np.where(np.abs(surplus(matched)) < _CLOSE_ENOUGH, logistic(matched), by_trend)


def _mean(values: Floats, where: Flags) -> Floats:
    return np.asarray((values * where).sum(1, keepdims=True) / where.sum(1, keepdims=True))


def _root(falling: Callable[[Floats], Floats], guess: Floats, low: float, high: float) -> Floats:
    """Where each row's function is 0, by Newton's method, or else the nearer of `low` and `high`."""
    for _ in range(_MOST_STEPS):
        here, further = falling(np.array([guess, guess + _NUDGE]))
        step = ratio(here * _NUDGE, here - further)
        guess, before = np.clip(guess + step, low, high), guess
        if not (np.abs(guess - before) > _CLOSE_ENOUGH).any():
            break
    return guess


def tail_expectancy(closed_qx: Floats, open_mx: Floats) -> Floats:
    """Life expectancy at the first of these single ages, at which deaths fall in the middle of the year."""
    lx = survival(closed_qx)
    closed_Lx = person_years(lx[..., :-1], lx[..., :-1] * closed_qx, MID_YEAR)
    return np.asarray(closed_Lx.sum(-1) + lx[..., -1] / open_mx)


def to_all_ages(values: Floats, first_age: int = 0) -> Floats:
    """A single-year column cut, or padded with zeros, to ages 0 to 110."""
    known = np.nan_to_num(values[: OPEN_AGE + 1 - first_age])
    return np.pad(known, (first_age, OPEN_AGE + 1 - first_age - len(known)))
