"""Single years of age from age groups, for a stack of tables that share their groups."""

import numpy as np

from hlyl.arrays import Floats
from hlyl.construction.identities import MID_YEAR, hazard_from_q, q_from_hazard, q_from_m
from hlyl.construction.old_ages import tail_expectancy, tail_rates
from hlyl.table import AGES, OPEN_AGE

# Where a table starts with the group 0-4: the usual share of its mortality that falls in the first year.
INFANT_SHARE = 0.8
# The usual yearly rise of adult log mortality.
_ADULT_SLOPE = 0.1


def single_years(edges: Floats, qx: Floats, open_ex: Floats) -> tuple[Floats, Floats]:
    """Each table's q at ages 0 to 109, which is NaN below the first edge, and its rate at 110+.

    `qx` has a row for each table and a column for each group between the ages `edges`. `open_ex` is each table's
    life expectancy at the last edge, or NaN.
    """
    first, end = int(edges[0]), int(edges[-1])
    rates = tail_rates(edges, hazard_from_q(qx), open_ex)
    tail, open_mx = q_from_m(rates[:, :-1], MID_YEAR), rates[:, -1]
    if qx.shape[1] < end - first:
        qx = _interpolated(np.append(edges, AGES[end + 1 :]), np.hstack([qx, tail]))[:, : end - first]
    qx = np.hstack([np.full((len(qx), first), np.nan), qx, tail])
    if end >= OPEN_AGE:
        open_mx = np.where(np.isnan(open_ex), open_mx, 1 / open_ex)
    if end > OPEN_AGE:
        open_mx = 1 / tail_expectancy(qx[:, OPEN_AGE:], open_mx)
    return qx[:, :OPEN_AGE], open_mx


def _interpolated(edges: Floats, qx: Floats) -> Floats:
    """q at each age from the first edge to below the last, by monotone cubic interpolation of ln(cumulative hazard).

    The curve passes through every edge, so each group keeps its own q.
    """
    from scipy.interpolate import PchipInterpolator

    hazard = np.hstack([np.zeros((len(qx), 1)), np.cumsum(hazard_from_q(qx), axis=1)])
    if edges[0] > 0:
        # The hazard before a late start is unknown. Gompertz's law supplies one, so that its logarithm is smooth.
        hazard = hazard + hazard[:, 1:2] / np.expm1(_ADULT_SLOPE * (edges[1] - edges[0]))
    elif edges[1] > 1:
        edges, hazard = np.insert(edges, 1, 1.0), np.insert(hazard, 1, INFANT_SHARE * hazard[:, 1], axis=1)
    ages = np.arange(edges[0], edges[-1] + 1)
    single, first_death = np.empty((len(qx), len(ages))), (hazard > 0).argmax(1)
    for first in set(first_death.tolist()):
        rows, covered = first_death == first, int(edges[first] - edges[0])
        # Up to the first death the hazard is 0 and has no logarithm; it is spread evenly there.
        single[rows] = hazard[rows, first, None] * np.interp(ages, edges, edges >= edges[first])
        if first < len(edges) - 1:
            curve = PchipInterpolator(edges[first:], np.log(hazard[rows, first:]), axis=1)
            single[rows, covered:] = np.exp(curve(ages[covered:]))
    return np.maximum(q_from_hazard(np.diff(single)), 0.0)
