"""Cran's moments, David's three points, and the regression on the Weibull plot that the others share."""

import math
from contextlib import suppress

import numpy as np

from hlyl.errors import InputError, NoEstimate
from hlyl.grouped_deaths.deaths import GroupedDeaths
from hlyl.grouped_deaths.distribution import Weibull3


def regression(data: GroupedDeaths, location: float) -> Weibull3:
    """β and η from the least squares line of ln(−ln R) on ln(t − γ)."""
    t, y = data.plot
    if not -math.inf < location < t[0]:
        raise NoEstimate(
            f"No fit exists with γ = {location:.2f}: some have died by age {t[0]:g}, and γ must be below it."
        )
    x = np.log(t - location)
    shape = float((x - x.mean()) @ y / ((x - x.mean()) ** 2).sum())
    return Weibull3(location, shape, math.exp(x.mean() - y.mean() / shape))


def cran_moments(data: GroupedDeaths) -> list[float]:
    """m1, m2 and m4, with R taken at each class's upper limit."""
    widths = np.diff(data.upper, prepend=data.start)[:-1]
    return [data.start + float((1 - data.cumulative[:-1]) ** order @ widths) for order in (1, 2, 4)]


def cran(data: GroupedDeaths) -> Weibull3:
    m1, m2, m4 = cran_moments(data)
    if not m1 - m2 > m2 - m4 > 0:
        raise NoEstimate("Cran's moments give no positive shape for these deaths. Try the ks method.")
    location = (m1 * m4 - m2**2) / (m1 + m4 - 2 * m2)
    shape = math.log(2) / math.log((m1 - m2) / (m2 - m4))
    return Weibull3(location, shape, (m1 - location) / math.gamma(1 + 1 / shape))


def david(data: GroupedDeaths, t_a: float) -> Weibull3:
    """γ from t_A and the ages at which ln(−ln R) is 1 and 2 higher."""
    t, y = data.plot
    if not t[0] <= t_a <= t[-1]:
        raise InputError(f"David's first point must lie from age {t[0]:g} to {t[-1]:g}.")
    y_a = float(np.interp(math.log(t_a), np.log(t), y))
    if y_a + 2 > y[-1]:
        raise NoEstimate(
            f"David's third point lies beyond the data when the first is at {t_a:g}. Start younger."
        )
    t_b, t_c = np.exp(np.interp([y_a + 1, y_a + 2], y, np.log(t))).tolist()
    bend = 2 * t_b - t_a - t_c
    return regression(data, (t_b**2 - t_a * t_c) / bend if bend else -math.inf)


def best_david(data: GroupedDeaths) -> tuple[Weibull3, float]:
    """The closest of David's fits over the class limits, and its first point."""
    fits = []
    for t_a in data.plot[0].tolist():
        with suppress(NoEstimate):
            fits.append((david(data, t_a), t_a))
    if not fits:
        raise NoEstimate("David's method gives no fit from any class limit. Try the ks method.")
    return min(fits, key=lambda found: found[0].distance(data))
