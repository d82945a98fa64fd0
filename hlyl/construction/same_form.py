"""The one rule for whether a table is used abridged, in its source's own age groups, or complete.

An abridged table has two life expectancies, its own and that of the table completed to single ages, and they can be
half a year apart. A printed table's rounded columns differ in the same way from those that its qx gives. Neither
difference must ever show as a gap between two tables, or as the effect of a scenario.
"""

from dataclasses import replace
from typing import TypeVar

from hlyl.construction.abridged import age_groups, can_stay_abridged, states_person_years
from hlyl.construction.complete import completed
from hlyl.construction.identities import build_columns
from hlyl.construction.raw import AnyTable, RawTable, as_raw
from hlyl.errors import InputError
from hlyl.notes import Kind, kind_of, without
from hlyl.table import LifeTable

Table = TypeVar("Table", LifeTable, AnyTable)
# A life expectancy that is further than this from the one that the table's qx gives has been rounded.
_EXACT_YEARS = 1e-6
# A table's two life expectancies are worth a note if they are further apart than this.
VISIBLE_YEARS = 0.01


def in_same_form(*tables: AnyTable, a0_is_known: bool = False) -> list[AnyTable]:
    """The tables of one question: abridged if every one of them can be, and otherwise complete.

    A scenario is a complete table, so its baseline is completed too. A table that cannot be completed stays abridged.
    `a0_is_known` says that the method has a convention for the infants of a table that gives only death rates.
    """
    complete = [_completed_if_possible(table) for table in tables]
    abridged = [_abridged_form(table, a0_is_known) for table in complete]
    if all(abridged):
        return [table for table in abridged if table]
    return rounded_alike(*complete)


def form_alone(table: AnyTable, a0_is_known: bool = False) -> AnyTable:
    """The form that a table takes where it is the only one."""
    complete = _completed_if_possible(table)
    return _abridged_form(complete, a0_is_known) or complete


def rounded_alike(*tables: Table) -> list[Table]:
    """Complete tables as they are printed if every one of them is rounded, and otherwise worked out from their qx."""
    if all(map(_is_rounded, tables)):
        return list(tables)
    return [unrounded(table) if isinstance(table, LifeTable) else table for table in tables]


def unrounded(table: LifeTable) -> LifeTable:
    radix = float(table.lx[table.first_age])
    return replace(table, values=build_columns(table.qx[:-1], table.ax[:-1], table.mx[-1], radix))


def source_of(table: AnyTable) -> RawTable | None:
    """The source's own figures, with the notes that still hold where it is not completed."""
    raw = as_raw(table)
    notes = without(table.notes, Kind.COMPLETION, Kind.OPEN_GROUP_DOUBTED, Kind.OPEN_GROUP_REJECTED)
    return raw and replace(raw, notes=notes)


def life_expectancy_used(table: AnyTable, a0_is_known: bool = False) -> float:
    """At the first age, in the form that the table takes where it is the only one."""
    return float(age_groups(form_alone(table, a0_is_known)).ex[0])


def _abridged_form(table: AnyTable, a0_is_known: bool) -> RawTable | None:
    if isinstance(table, RawTable):
        return table
    raw = source_of(table)
    if raw is None or Kind.OPEN_GROUP_REJECTED in map(kind_of, table.notes):
        return None
    has_a0 = a0_is_known or raw.first_age > 0 or states_person_years(raw)
    return raw if has_a0 and can_stay_abridged(raw) else None


def _completed_if_possible(table: AnyTable) -> AnyTable:
    try:
        return completed(table)
    except InputError:
        return table


def _is_rounded(table: AnyTable) -> bool:
    first = table.first_age
    return isinstance(table, LifeTable) and abs(unrounded(table).ex[first] - table.ex[first]) > _EXACT_YEARS
