"""A life table with one cause of death removed or reduced (Chiang 1968; Preston and others 2001, chapter 4)."""

from dataclasses import replace

import numpy as np

from hlyl.advice import option
from hlyl.arrays import Flags, Ints
from hlyl.comparison.causes import CauseShares
from hlyl.comparison.remaining import as_in_textbook, by_single_age, is_textbook_table
from hlyl.comparison.scenario import ages_changed, as_scenario
from hlyl.construction.abridged import age_groups
from hlyl.construction.age_groups import AgeGroups, group_names
from hlyl.construction.raw import source_ages
from hlyl.construction.same_form import unrounded
from hlyl.errors import InputError, NoEstimate
from hlyl.notes import Kind, Note
from hlyl.table import OPEN_AGE, LifeTable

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
            f"{option('reduction')} is a share from 0 to 1, such as 0.2 for 20%; not {reduction:g}."
        )
    before, first = unrounded(table), table.first_age
    groups = age_groups(before).regrouped(source_ages(table))
    changed, ages = _groups_changed(groups.ages, *ages_changed(table, from_age, to_age))
    remaining = np.maximum(1 - reduction * changed * cause.in_groups(groups, groups.ages).sum(0), 0.0)
    _check_some_die(groups, float(remaining[-1]))
    after, convention = by_single_age(before, groups, remaining), []
    if is_textbook_table(table):
        if remaining[-1] < 1:
            convention.append(_PRESTONS_OPEN_GROUP.format(age=groups.ages[-1], years=after.ex[first]))
        after = as_in_textbook(before, groups, remaining)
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
    words = f" at ages {first} to {last}" if last < OPEN_AGE else f" from age {first}" if first else ""
    return (starts >= first) & (starts <= last), words


def _check_some_die(groups: AgeGroups, remaining: float) -> None:
    open_age = groups.ages[-1]
    if groups.ex[-1] > remaining * (_OLDEST_MEAN_AGE_AT_DEATH - open_age) and remaining < 0.5:
        raise NoEstimate(
            f"Only {remaining:.0%} of the deaths at {open_age}+ would remain, so people would hardly die at "
            f"all. Check that the list has the deaths from all causes, or give a smaller {option('reduction')}."
        )
