"""Intervals and tests from a standard error."""

import math
from statistics import NormalDist

import numpy as np

from hlyl.advice import option
from hlyl.arrays import Floats
from hlyl.errors import InputError
from hlyl.notes import shown

DEFAULT_LEVEL, LOWEST_LEVEL = 0.95, 0.5


def check_level(level: float) -> float:
    """A level below a half is taken for a slip, such as 0.05 for 0.95."""
    if not LOWEST_LEVEL <= level < 1:
        raise InputError(
            f"The {option('level')} is a share from {LOWEST_LEVEL} to below 1, such as 0.95; not {shown(level)}."
        )
    return level


def critical_value(level: float) -> float:
    """How many standard errors an interval reaches to each side."""
    return -NormalDist().inv_cdf((1 - check_level(level)) / 2)


def limits(estimate: Floats, standard_error: Floats, level: float) -> tuple[Floats, Floats]:
    margin = critical_value(level) * standard_error
    return estimate - margin, estimate + margin


def two_sided_p(z: Floats) -> Floats:
    return np.array([math.erfc(abs(value) / math.sqrt(2)) for value in z.tolist()])
