"""What the first exit time models share (Skiadas 2016, section 3).

Health drifts as H(x) = l - (bx)^c, and death comes when it first reaches 0. l is the health state at birth,
b the pace of its decline and c the curvature. All use x = age + 1.
"""

import numpy as np

from hlyl.arrays import Flags, Floats
from hlyl.laws.law import LOWEST_CENTRE, mean_old_age

MOST_STEPS = 400
# With a lower l, equations 8 and 9 describe the deaths of children.
LOWEST_LEVEL = 5.0


def exit_density(x: Floats, level: Floats | float, b: Floats, c: Floats | float) -> Floats:
    """Equation 8: |H - xH'| / sqrt(2 pi x^3) exp(-H^2 / 2x)."""
    decline = (b * x) ** c
    return np.multiply(np.abs(level + (c - 1) * decline), kernel(x, level - decline))


def kernel(x: Floats, health: Floats) -> Floats:
    return np.divide(np.exp(-(health**2) / (2 * x)), np.sqrt(2 * np.pi * x**3))


def hump_age(x: Floats, deaths: Floats) -> Floats:
    return mean_old_age(x, deaths) + 5


def half_start(x: Floats, deaths: Floats, c: float = 6.0) -> tuple[Floats, Floats, float]:
    """l, b and c where l is small: the first year has 2l/sqrt(2 pi) of the deaths, the hump (bx)^2c = x."""
    mode = hump_age(x, deaths)
    return np.maximum(deaths[:, 0] * np.sqrt(np.pi / 2), 1e-3), mode ** (1 / (2 * c)) / mode, c


def has_old_age_hump(b: Floats, c: Floats) -> Flags:
    """Whether, with a small l, deaths peak in old age: the inverse of `half_start`."""
    return (c > 1) & (b ** (-2 * c / (2 * c - 1)) >= LOWEST_CENTRE)
