"""Checks on HMD's eight columns as printed, of one table or of many: (8, 111) or (8, tables, 111)."""

import numpy as np

from hlyl.arrays import Flags, Floats
from hlyl.construction.raw import LONGEST_LIFE
from hlyl.table import RADIX

# qx is printed to five decimals, dx and lx to whole numbers.
QX_ROUNDING, COUNT_ROUNDING = 2e-5, 1.5


def is_whole(printed: Floats) -> Flags:
    """True for a sound table, which is used as it stands."""
    mx, qx, ax, lx, _, _, _, ex = printed
    return np.asarray(
        ((printed >= 0) & (printed < np.inf)).all((0, -1))
        & ((qx[..., :-1] < 1) & (ax[..., :-1] <= 1) & (lx[..., 1:] <= lx[..., :-1])).all(-1)
        & (ex <= LONGEST_LIFE).all(-1)
        & (qx[..., -1] == 1)
        & (mx[..., -1] > 0)
        & (lx[..., 0] > 0)
    )


def disagrees(printed: Floats) -> Flags:
    """The ages at which qx is not dx/lx."""
    _, qx, _, lx, dx, *_ = printed
    return np.asarray(np.abs(qx * lx - dx) > QX_ROUNDING * lx + COUNT_ROUNDING * lx[..., :1] / RADIX)
