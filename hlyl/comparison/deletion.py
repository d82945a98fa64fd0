"""A life table with one cause of death removed or reduced (Chiang 1968; Preston and others 2001, chapter 4)."""

from dataclasses import replace

import numpy as np

from hlyl.advice import option
from hlyl.arrays import Flags, Floats, Ints, ratio
from hlyl.comparison.causes import CauseShares
from hlyl.comparison.scenario import ages_changed, as_scenario
from hlyl.construction.abridged import age_groups
from hlyl.construction.age_groups import AgeGroups, containing, group_names
from hlyl.construction.identities import build_columns, hazard_from_q, person_years, q_from_hazard
from hlyl.construction.raw import source_ages
from hlyl.construction.same_form import unrounded
from hlyl.errors import InputError, NoEstimate
from hlyl.notes import Kind, Note, shown
from hlyl.table import OPEN_AGE, Columns, LifeTable

INDEPENDENCE = (
    "Causes are assumed to be independent: those who are saved face the same risks from other causes as everyone "
    "else of their age. The true gain is probably smaller."
)
_PRESTONS_OPEN_GROUP = (
    "The table gives only lx and ax, so life expectancy at {age}+ was divided by the share of deaths that remain, as "
    "in Preston's textbook. That overstates the gain. With mortality that rises within the group, the result is "
    "{years:.2f}; add a column of ex or mx to get it."
)
# Mortality so low that it would give the open group a higher mean age at death than this is not credible.
_OLDEST_MEAN_AGE_AT_DEATH = 120


def delete_cause(
    table: LifeTable, cause: CauseShares, reduction: float = 1.0, from_age: int = 0, to_age: int = OPEN_AGE
) -> LifeTable:
    """Raise each age's probability of surviving to the power R, the share of its group's deaths that remain."""
    if not 0 <= reduction <= 1:
        raise InputError(
            f"{option('reduction')} is a share from 0 to 1, such as 0.2 for 20%; not {shown(reduction)}."
        )
    before, first = unrounded(table), table.first_age
    groups = age_groups(before).regrouped(source_ages(table))
    changed, ages = _groups_changed(groups.ages, *ages_changed(table, from_age, to_age))
    remaining = np.maximum(1 - reduction * changed * cause.in_groups(groups, groups.ages).sum(0), 0.0)
    _check_some_die(groups, float(remaining[-1]))
    after, convention = _by_single_age(before, groups, remaining), []
    if _is_textbook_table(table):
        if remaining[-1] < 1:
            convention.append(_PRESTONS_OPEN_GROUP.format(age=groups.ages[-1], years=after.ex[first]))
        after = _as_in_textbook(before, groups, remaining)
    change = "removed" if reduction == 1 else f"{100 * reduction:g}% lower"
    finding = (
        f"With deaths from {' and '.join(cause.names)} {change}{ages}, life expectancy at age {first} goes from "
        f"{before.ex[first]:.2f} to {after.ex[first]:.2f}."
    )
    made = (Note(text, Kind.SOURCE) for text in (finding, INDEPENDENCE))
    return _stating_ax(as_scenario(table, after.values, *cause.notes, *convention, *made))


def _stating_ax(table: LifeTable) -> LifeTable:
    """Equation 4.8 gives the table an ax of its own, which bx then uses, as it does when the table is read back."""
    origin = table.origin
    if origin is None or "ax" in origin.measures:
        return table
    return replace(table, origin=replace(origin, measures=(*origin.measures, "ax")))


def _groups_changed(starts: Ints, first: int, last: int) -> tuple[Flags, str]:
    """Which of the table's groups lie within the ages, and those ages in words."""
    for name, age, edge in (("from_age", first, first), ("to_age", last, last + 1)):
        if starts[0] < edge <= OPEN_AGE and edge not in starts:
            group = group_names(starts)[np.searchsorted(starts, edge) - 1]
            raise InputError(f"{option(name, age)} would cut the table's age group {group} in two.")
    changed = (starts >= first) & (starts <= last)
    if last < OPEN_AGE:
        return changed, f" at ages {first} to {last}"
    return changed, f" from age {first}" if first else ""


def _check_some_die(groups: AgeGroups, remaining: float) -> None:
    open_age = groups.ages[-1]
    if groups.ex[-1] > remaining * (_OLDEST_MEAN_AGE_AT_DEATH - open_age) and remaining < 0.5:
        raise NoEstimate(
            f"Only {remaining:.0%} of the deaths at {open_age}+ would remain, so people would hardly die at "
            f"all. Check that the list has the deaths from all causes, or give a smaller {option('reduction')}."
        )


def _by_single_age(table: LifeTable, groups: AgeGroups, remaining: Floats) -> Columns:
    """Each age's probability of surviving is raised to the power R, within the open group too."""
    share = remaining[containing(groups.ages, np.arange(OPEN_AGE + 1))]
    qx, ax = _reduced(table.qx[:-1], table.ax[:-1], 1.0, share[:-1])
    return Columns(build_columns(qx, ax, table.mx[-1] * share[-1], float(table.lx[table.first_age])))


def _is_textbook_table(table: LifeTable) -> bool:
    """True for age groups with only lx and ax, as in Preston's example, whose readers expect his figures back."""
    origin = table.origin
    return bool(origin and origin.is_abridged and origin.columns.keys() - {"deaths"} == {"lx", "ax"})


def _as_in_textbook(table: LifeTable, groups: AgeGroups, remaining: Floats) -> Columns:
    """Equation 4.8 is applied to whole groups, and the open group's life expectancy is divided by R."""
    from scipy.optimize import brentq

    def with_open_share(share: float) -> Columns:
        return _by_single_age(table, groups, np.append(remaining[:-1], share))

    open_age, wanted = groups.ages[-1], groups.ex[-1] / remaining[-1]
    after = with_open_share(brentq(lambda share: with_open_share(share).ex[open_age] - wanted, 1e-3, 1.001))
    _, ax = _reduced(groups.qx[:-1], groups.closed_ax, groups.widths[:-1], remaining[:-1])
    return _with_group_ax(after, groups, ax)


def _reduced(q: Floats, a: Floats, width: Floats | float, remaining: Floats) -> tuple[Floats, Floats]:
    """The new q, and the new a by Preston's equation 4.8. Where nobody dies any longer, a has no effect."""
    new_q = q_from_hazard(remaining * hazard_from_q(q))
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
