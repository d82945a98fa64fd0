"""Kannisto's death rate: a exp(b(x-80)) / (1 + a exp(b(x-80))), with x = age + 0.5, at ages 80 to 109.

a is the odds of the rate at 80, and b their rate of increase. HMD Methods Protocol v6, section 7.1.
"""

import numpy as np

from hlyl.arrays import Floats
from hlyl.construction.old_ages import FIT_FROM, logistic
from hlyl.laws.law import Law


def _curve(x: Floats, a: Floats, b: Floats) -> Floats:
    return logistic(np.log(a) + b * (x - FIT_FROM))


KANNISTO = Law(
    "kannisto",
    ("a", "b"),
    "rates",
    offset=0.5,
    curve=_curve,
    starts=lambda x, rates: [(0.07, 0.11)],
    ages=(80, 109),
)
