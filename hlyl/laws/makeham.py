"""Makeham's death rate: c + a exp(bx), with x = age + 0.5, fitted to ln mx at ages 30 to 90.

c is mortality that does not depend on age, a the level of the rest and b its rate of increase.
"""

import numpy as np

from hlyl.arrays import Floats
from hlyl.laws.law import Law, two_point_trend


def _starts(x: Floats, log_rates: Floats) -> list[tuple[Floats, Floats, float]]:
    low, high, early, late = two_point_trend(x, np.exp(log_rates))
    b = np.clip(np.log(high / low) / (late - early), 0.02, 0.3)
    return [(high * np.exp(-b * late), b, 0.0)]


def _slopes(x: Floats, a: Floats, b: Floats, c: Floats) -> tuple[Floats, list[Floats]]:
    senescent = a * np.exp(b * x)
    rate = c + senescent
    return rate, [senescent, senescent * b * x, np.ones_like(rate)]


MAKEHAM = Law(
    "makeham",
    ("a", "b", "c"),
    "log rates",
    offset=0.5,
    curve=lambda x, a, b, c: _slopes(x, a, b, c)[0],
    slopes=_slopes,
    starts=_starts,
    ages=(30, 90),
    signed=("c",),
)
