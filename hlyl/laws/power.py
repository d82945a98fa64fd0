"""Power law of the death rate: mx = (x/T)^b, with x = age.

b is the curvature, and T the age at which the rate reaches 1. Skiadas 2016, equation 1. It is also the
Weibull hazard from which Dotlačilová derives the modal age.
"""

import numpy as np

from hlyl.arrays import Floats
from hlyl.laws.law import Law, two_point_trend


def _slopes(x: Floats, b: Floats, T: Floats) -> tuple[Floats, list[Floats]]:
    log_rate = b * (np.log(np.maximum(x, 1e-30)) - np.log(T))
    rate = np.exp(log_rate)
    return rate, [rate * log_rate, -b * rate]


def _starts(x: Floats, rates: Floats) -> list[tuple[Floats, Floats]]:
    low, high, early, late = two_point_trend(x, rates)
    b = np.maximum(np.log(high / low) / np.log(late / max(early, 0.5)), 1.0)
    return [(b, late * high ** (-1 / b))]


POWER = Law(
    "power",
    ("b", "T"),
    "rates",
    offset=0.0,
    curve=lambda x, b, T: _slopes(x, b, T)[0],
    slopes=_slopes,
    starts=_starts,
    plausible=lambda b, T: b >= 1,
)
