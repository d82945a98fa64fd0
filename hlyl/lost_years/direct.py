"""HLYL read directly from the bx column."""

import numpy as np

from hlyl.arrays import Floats, Ints, centred_mean, highest
from hlyl.lost_years.extended import SMOOTHING_AGES, bx_of
from hlyl.lost_years.noise import warn_of_irregular_bx
from hlyl.results.estimates import Estimates
from hlyl.table import AGES, OPEN_AGE, Stack, Tables, stack

# Method to the rate that bx is made from, and the ages over which it is averaged.
BX_METHODS = {"direct": ("qx", SMOOTHING_AGES), "peak": ("qx", 1), "direct_mx": ("mx", SMOOTHING_AGES)}
OLDER_AGE = 60
# HLYL(x) = HLYL(0) (1 - (x/97)²), inferred from Tables IV to VI of the 2016 paper.
SCHEDULE_END_AGE = 97.0

NO_BX = "bx has no value: there are too few deaths."
AT_EDGE = "bx is highest at the edge of the table."
TOO_YOUNG = "bx is highest at age {age}, not in old age: a war, an epidemic or few deaths."
BX_AT_60 = (
    "This is bx at 60, as in the 2019 paper. It does not follow WHO's figure at 60 (calibrated does), and the "
    "schedule by age gives another value."
)
SCHEDULE_AT_60 = (
    "The schedule follows the 2016 paper. Its value at 60 differs from the estimate that reads bx at 60. To "
    "match WHO's figure at 60, use the method best."
)


def _bx(tables: Tables, method: str) -> Floats:
    rate, ages = BX_METHODS[method]
    return centred_mean(bx_of(stack(tables), rate), ages)


def bx_maximum(tables: Tables, method: str) -> tuple[Estimates, Ints]:
    """The maximum of bx, and the age at which it lies."""
    many = stack(tables)
    bx = bx_of(many)
    smoothed = centred_mean(bx, SMOOTHING_AGES)
    value, age = highest(bx if method == "peak" else smoothed if method == "direct" else _bx(many, method))
    estimates = (
        Estimates.of(value)
        .refuse(np.isnan(value), NO_BX)
        .warn(age == OPEN_AGE - 1 - BX_METHODS[method][1] // 2, AT_EDGE)
        .warn(age < OLDER_AGE, lambda i: TOO_YOUNG.format(age=age[i]))
    )
    return warn_of_irregular_bx(estimates, many, bx, smoothed), age


def direct_values(many: Stack) -> Floats:
    """The method `direct` without its notes."""
    return highest(_bx(many, "direct"))[0]


def schedule_from_birth(at_birth: Floats, many: Stack) -> Floats:
    """The 2016 paper's years lost at every age."""
    return np.clip(at_birth[:, None] * (1 - (AGES / SCHEDULE_END_AGE) ** 2), 0, many.ex)


def bx_at_older_age(tables: Tables, method: str) -> Estimates:
    value = _bx(tables, method)[:, OLDER_AGE]
    return (
        Estimates.of(value)
        .refuse(np.isnan(value), f"bx has no value at {OLDER_AGE}: nobody has died by then.")
        .warn(~np.isnan(value), BX_AT_60)
    )
