"""A table's columns where only a share R of each age group's deaths remains."""

import numpy as np

from hlyl.arrays import Floats, ratio
from hlyl.construction.age_groups import AgeGroups, containing
from hlyl.construction.identities import build_columns, person_years
from hlyl.table import OPEN_AGE, Columns, LifeTable


def by_single_age(table: LifeTable, groups: AgeGroups, remaining: Floats) -> Columns:
    """Each age's probability of surviving is raised to the power R, within the open group too."""
    share = remaining[containing(groups.ages, np.arange(OPEN_AGE + 1))]
    qx, ax = _reduced(table.qx[:-1], table.ax[:-1], 1.0, share[:-1])
    return Columns(build_columns(qx, ax, table.mx[-1] * share[-1], float(table.lx[table.first_age])))


def is_textbook_table(table: LifeTable) -> bool:
    """True for age groups with only lx and ax, as in Preston's example, whose readers expect his figures back."""
    origin = table.origin
    return bool(origin and origin.is_abridged and origin.columns.keys() - {"deaths"} == {"lx", "ax"})


def as_in_textbook(table: LifeTable, groups: AgeGroups, remaining: Floats) -> Columns:
    """Equation 4.8 is applied to whole groups, and the open group's life expectancy is divided by R."""
    from scipy.optimize import brentq

    def with_open_share(share: float) -> Columns:
        return by_single_age(table, groups, np.append(remaining[:-1], share))

    open_age, wanted = groups.ages[-1], groups.ex[-1] / remaining[-1]
    after = with_open_share(brentq(lambda share: with_open_share(share).ex[open_age] - wanted, 1e-3, 1.001))
    _, ax = _reduced(groups.qx[:-1], groups.closed_ax, groups.widths[:-1], remaining[:-1])
    return _with_group_ax(after, groups, ax)


def _reduced(q: Floats, a: Floats, width: Floats | float, remaining: Floats) -> tuple[Floats, Floats]:
    """The new q, and the new a by Preston's equation 4.8. Where nobody dies any longer, a has no effect."""
    new_q = -np.expm1(remaining * np.log1p(-q))
    return new_q, np.where(new_q > 0, width - ratio(remaining * q, new_q) * (width - a), a)


def _with_group_ax(table: Columns, groups: AgeGroups, group_ax: Floats) -> Columns:
    """Shift ax at the single ages of each closed group, so that those who die in it live `group_ax` years there."""
    edges = groups.ages
    first, end, widths, deaths = edges[0], edges[-1], np.diff(edges), -np.diff(table.lx[edges])
    wanted = person_years(table.lx[edges[:-1]], deaths, group_ax, widths)
    shift = np.nan_to_num(ratio(wanted - np.add.reduceat(table.Lx[:end], edges[:-1]), deaths))
    ax = table.ax[:-1].copy()
    ax[first:end] = np.clip(ax[first:end] + np.repeat(shift, widths), 0, 1)
    return Columns(build_columns(table.qx[:-1], ax, table.mx[-1], float(table.lx[first])))
