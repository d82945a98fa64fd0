"""The second order model, equation 13 of Skiadas 2016: equation 10 and a term in H'' of weight k.

`first_exit` explains l, b and c.
"""

import numpy as np

from hlyl.arrays import Floats
from hlyl.laws.first_exit import MOST_STEPS, half_start, has_old_age_hump, kernel
from hlyl.laws.law import Law


def _curve(x: Floats, level: Floats, b: Floats, c: Floats, k: Floats) -> Floats:
    decline = (b * x) ** c
    first = np.abs(level + (c - 1) * decline)
    second = k * x * c * (c - 1) * decline / (2 * first)
    return np.asarray(2 * (first + second) * kernel(x, level - decline))


SECOND_ORDER = Law(
    "second_order",
    ("l", "b", "c", "k"),
    "deaths",
    offset=1.0,
    curve=_curve,
    starts=lambda x, deaths: [(*half_start(x, deaths), 0.0)],
    signed=("k",),
    plausible=lambda level, b, c, k: has_old_age_hump(b, c),
    most_steps=MOST_STEPS,
)
