"""Weibull density of deaths: (b/T)(x/T)^(b-1) exp(-(x/T)^b), with x = age + 1.

The shape b is the estimate of HLYL. The scale T is the age that 37% reach. Skiadas 2016, equation 5.
"""

import numpy as np

from hlyl.arrays import Floats
from hlyl.laws.law import HOPELESS_SHAPE, LOWEST_CENTRE, LOWEST_SHAPE, Law, mean_old_age

START_SHAPE = 7.0
# The scale lies about this many years above the mean age at death.
START_SCALE_LEAD = 4.0


def _slopes(x: Floats, b: Floats, T: Floats) -> tuple[Floats, list[Floats]]:
    log_z = b * (np.log(x) - np.log(T))
    z = np.exp(log_z)
    density = b / x * z * np.exp(-z)
    return density, [density * (1 + log_z * (1 - z)), density * b * (z - 1)]


WEIBULL = Law(
    "weibull",
    ("b", "T"),
    "deaths",
    offset=1.0,
    curve=lambda x, b, T: _slopes(x, b, T)[0],
    slopes=_slopes,
    survival=lambda x, b, T: np.exp(-((x / T) ** b)),
    starts=lambda x, deaths: [(START_SHAPE, mean_old_age(x, deaths) + START_SCALE_LEAD)],
    plausible=lambda b, T: (b >= LOWEST_SHAPE) & (T >= LOWEST_CENTRE),
    hopeless=lambda b, T: b < HOPELESS_SHAPE,
)
