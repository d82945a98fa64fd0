"""The gap in life expectancy by age and by cause of death (Arriaga 1984), as the mean of both directions."""

from dataclasses import replace

import numpy as np

from hlyl.arrays import Floats, Ints, less_next, ratio
from hlyl.comparison.causes import OTHER_CAUSES, CauseShares, with_same_causes
from hlyl.comparison.gap import Decomposition
from hlyl.construction.abridged import age_groups
from hlyl.construction.age_groups import AgeGroups, from_age
from hlyl.construction.raw import AnyTable, source_ages
from hlyl.errors import InputError
from hlyl.table import LifeTable

# A printed life expectancy that is within this of the person-years' own differs from it only by rounding.
ROUNDING_YEARS = 0.051
# A group's years per unit of death rate must be within this factor of the theory's to be used for its causes.
_TOLERATED_FACTOR = 1.5
# The causes' changes count as cancelling where their sum is below this share of their sizes.
_CANCELLING = 0.02


def shared_ages(a: Ints, b: Ints) -> Ints:
    """The narrowest groups that both sets of groups fit into, from the later of their first ages."""
    return from_age(np.intersect1d(a, b), int(max(a[0], b[0])))


def life_expectancy_gap(a: AnyTable, b: AnyTable) -> Decomposition:
    """Those alive at a group's start gain lx·(eB − eA). What is gained from the next group on is not its own."""
    ages = shared_ages(source_ages(a), source_ages(b))
    in_a, in_b = cohort(a, ages), cohort(b, ages)
    gained = (in_a.lx + in_b.lx) / 2 * (np.nan_to_num(in_b.ex) - np.nan_to_num(in_a.ex))
    years = less_next(gained)
    value_a, value_b = _printed_expectancy(a, in_a), _printed_expectancy(b, in_b)
    # Share out the rounding of the printed figures, so that the total is the gap which the analyst sees.
    years += (value_b - value_a - years.sum()) * _in_proportion(np.abs(years))
    return Decomposition(ages, years, "e0", value_a, value_b, a.label, b.label)


def by_cause(a: AnyTable, b: AnyTable, causes_a: CauseShares, causes_b: CauseShares) -> Decomposition:
    """Each group's contribution is shared among the causes as the change in its death rate is."""
    causes_a, causes_b, notes = with_same_causes(causes_a, causes_b)
    gap = life_expectancy_gap(a, b)
    shown = from_age(shared_ages(gap.age, shared_ages(causes_a.ages, causes_b.ages)), gap.age[0])
    in_a, in_b = cohort(a, gap.age), cohort(b, gap.age)
    shares_a = causes_a.in_groups(age_groups(a), gap.age)
    shares_b = causes_b.in_groups(age_groups(b), gap.age)
    names = list(causes_a.names)
    if not (causes_a.covers_all and causes_b.covers_all):
        names.append(OTHER_CAUSES)
        shares_a, shares_b = (np.vstack([one, np.maximum(1 - one.sum(0), 0)]) for one in (shares_a, shares_b))
    rates_a, rates_b = (
        _in_proportion(shares) * np.nan_to_num(groups.mx)
        for shares, groups in ((shares_a, in_a), (shares_b, in_b))
    )
    years = _shared_out(gap.contribution, rates_b - rates_a, _years_per_rate(in_a, in_b))
    parts = dict(zip(_as_headings(names), years, strict=True))
    return replace(gap, parts=parts, notes=notes).in_groups(shown)


def cohort(table: AnyTable, ages: Ints) -> AgeGroups:
    """The table in these groups, with one survivor at the first age."""
    groups = age_groups(table).regrouped(ages)
    if not groups.lx[0] > 0:
        raise InputError(f"Nobody in {table.label} survives to age {ages[0]}.")
    return AgeGroups(ages, groups.lx / groups.lx[0], groups.Tx / groups.lx[0])


def _printed_expectancy(table: AnyTable, groups: AgeGroups) -> float:
    first, printed = groups.ages[0], groups.ex[0]
    if isinstance(table, LifeTable):
        printed = table.ex[first]
    elif "ex" in table.columns and first in table.ages:
        printed = table.columns["ex"][np.searchsorted(table.ages, first)]
    return float(printed if abs(printed - groups.ex[0]) <= ROUNDING_YEARS else groups.ex[0])


def _in_proportion(weights: Floats) -> Floats:
    """Shares that add up to 1 along the first axis. They are equal where there is no weight."""
    total = weights.sum(0)
    return np.where(total > 0, weights / np.where(total > 0, total, 1), 1 / len(weights))


def _years_per_rate(a: AgeGroups, b: AgeGroups) -> Floats:
    """The change in life expectancy for a small change in each group's death rate: less the integral of Tx."""
    still_to_live = (a.Tx + b.Tx) / 2
    closed = a.widths[:-1] * (still_to_live[:-1] + still_to_live[1:]) / 2
    return -np.append(closed, np.nan_to_num((a.lx[-1] + b.lx[-1]) / 2 * a.ex[-1] * b.ex[-1]))


def _shared_out(years: Floats, changes: Floats, in_theory: Floats) -> Floats:
    """Where the causes' changes nearly cancel, years ÷ net change is rounding noise, and the theory serves."""
    net = changes.sum(0)
    observed = ratio(years * np.sign(net), np.abs(net))
    factor = ratio(-observed, -in_theory)
    is_sound = (factor > 1 / _TOLERATED_FACTOR) & (factor < _TOLERATED_FACTOR)
    is_sound &= np.abs(net) > _CANCELLING * np.abs(changes).sum(0)
    parts = changes * np.where(is_sound, observed, in_theory)
    return np.asarray(parts + (years - parts.sum(0)) * _in_proportion(np.abs(changes)))


def _as_headings(names: list[str]) -> list[str]:
    """A cause must not take the place of another column."""
    taken = ["age", "contribution", "note", "population", "sex", "year"]
    for name in names:
        taken.append(f"{name} (2)" if name in taken else name)
    return taken[-len(names) :]
