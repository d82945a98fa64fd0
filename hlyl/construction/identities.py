"""The identities between life table columns (HMD Methods Protocol v6, section 7.1)."""

import numpy as np

from hlyl.arrays import Floats, Ints, ratio, sum_from
from hlyl.table import RADIX

MID_YEAR = 0.5

# Andreev and Kingkade (2015), as in the protocol: (m0 below which the piece holds, intercept, slope).
A0_PIECES = {
    "female": ((0.01724, 0.14903, -2.05527), (0.06891, 0.04667, 3.88089), (np.inf, 0.31411, 0.0)),
    "male": ((0.02300, 0.14929, -1.99545), (0.08307, 0.02832, 3.26021), (np.inf, 0.29915, 0.0)),
}


def infant_ax(m0: Floats, sex: str) -> Floats:
    """a0 from m0; the mean of the two sexes' rules for any other table."""
    if sex not in A0_PIECES:
        return (infant_ax(m0, "female") + infant_ax(m0, "male")) / 2
    limits, intercepts, slopes = np.array(A0_PIECES[sex]).T
    piece = limits[:-1].searchsorted(m0, side="right")
    return np.asarray(intercepts[piece] + slopes[piece] * m0)


def default_ax(mx: Floats, sex: str, first_age: int = 0) -> Floats:
    ax = np.full(mx.shape, MID_YEAR)
    if first_age == 0:
        ax[..., :1] = infant_ax(mx[..., :1], sex)
    return ax


def ax_for_qx(qx: Floats, sex: str) -> Floats:
    """`default_ax` where q is known and m is not. a0 hardly moves m0, so three passes settle it."""
    ax = np.full(qx.shape, MID_YEAR)
    for _ in range(3):
        ax[..., :1] = infant_ax(m_from_q(qx[..., :1], ax[..., :1]), sex)
    return ax


def q_from_m(mx: Floats, ax: Floats | float, width: Floats | float = 1.0) -> Floats:
    return width * mx / (1 + (width - ax) * mx)


def m_from_q(qx: Floats, ax: Floats | float) -> Floats:
    return qx / (1 - (1 - ax) * qx)


def hazard_from_q(qx: Floats) -> Floats:
    """The force of mortality summed over each age group: −ln(1 − q)."""
    return -np.log1p(-qx)


def q_from_hazard(hazard: Floats) -> Floats:
    return -np.expm1(-hazard)


def q_from_group_m(mx: Floats, width: Floats) -> Floats:
    """Reed and Merrell's (1939) formula for age groups, which cannot pass 1."""
    return q_from_hazard(width * mx + 0.008 * width**3 * mx**2)


def survival(closed_qx: Floats) -> Floats:
    """The share alive at the start of each age, and after the last."""
    start = np.ones((*closed_qx.shape[:-1], 1))
    return np.concatenate([start, np.cumprod(1 - closed_qx, axis=-1)], axis=-1)


def person_years(lx: Floats, dx: Floats, ax: Floats | float, width: Floats | Ints | float = 1.0) -> Floats:
    """Lx: those who survive an age group live its whole width there, and those who die in it live ax."""
    return width * (lx - dx) + ax * dx


def expectancy(Lx: Floats, lx: Floats) -> Floats:
    """The years still to be lived at each age. With only the healthy share of Lx, this is Sullivan's sum."""
    return ratio(sum_from(Lx), lx)


def build_columns(
    closed_qx: Floats, closed_ax: Floats, open_mx: Floats | float, radix: Floats | float = RADIX
) -> Floats:
    """All eight columns, for one table or a stack, from q and a at the closed ages and the last rate.

    q is NaN below the first age of a table that starts late. `radix` is then the survivors at that age.
    """
    last = np.asarray(open_mx, dtype=np.float64)[..., None]
    mx = np.concatenate([m_from_q(closed_qx, closed_ax), last], axis=-1)
    qx = np.concatenate([closed_qx, np.ones_like(last)], axis=-1)
    ax = np.concatenate([closed_ax, 1 / last], axis=-1)
    before_start = np.isnan(qx)
    lx = np.asarray(radix)[..., None] * survival(np.where(before_start[..., :-1], 0.0, closed_qx))
    dx = lx * qx
    Lx = person_years(lx, dx, ax)
    Tx = sum_from(Lx)
    columns = np.stack([mx, qx, ax, lx, dx, Lx, Tx, np.nan_to_num(ratio(Tx, lx))])
    columns[:, before_start] = np.nan
    return columns
