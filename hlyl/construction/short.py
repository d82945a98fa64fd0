"""Checks on an abridged table that stays abridged, because it ends too early to be completed."""

from dataclasses import replace

import numpy as np

from hlyl.construction.abridged import abridged
from hlyl.construction.raw import LOWEST_LAST_AGE, RawTable, check_ages

# The mean age at death of an open group below 80 is under the first in every population. A last row that implies
# more is a closed group of a table that was cut off, and one that implies more than the second is a mistake.
_OLDEST_IF_UNMARKED, _OLDEST_IF_MARKED = 95, 110
_WIDEST_CUSTOMARY_GROUP = 10


def checked_abridged(raw: RawTable) -> RawTable:
    """The table with its last group open, if its ages and its mortality are credible."""
    if not _has_broad_groups(raw):
        check_ages(raw)
    groups, last = abridged(raw), len(raw.ages) - 1
    if (
        (groups.lx == 0).any()
        and (row := int(groups.lx.argmin()) - 1) >= 0
        and raw.ages[row] < LOWEST_LAST_AGE
    ):
        raise raw.fault(row, "nobody survives this group. Are the death rates per 1,000?")
    age, is_marked = int(raw.ages[-1]), np.isinf(raw.last_width)
    is_closed = not is_marked and raw.columns.get("qx", [1])[-1] < 1
    oldest = _OLDEST_IF_MARKED if is_marked else _OLDEST_IF_UNMARKED
    if age < LOWEST_LAST_AGE and (is_closed or age + groups.ex[-1] > oldest):
        raise raw.fault(
            last,
            "the table ends here, but this row's mortality is too low for an open group. Add the older ages.",
        )
    notes = (
        () if is_marked or age >= LOWEST_LAST_AGE else (f"The last row was taken as the open group, {age}+.",)
    )
    return replace(raw, last_width=np.inf, widths_stated=True, notes=(*raw.notes, *notes))


def _has_broad_groups(raw: RawTable) -> bool:
    """True for groups such as 0, 5, 15, 30, 45, 60, 70. A lost row would show as one group wider than the rest."""
    steps = np.diff(raw.ages)
    return bool(steps.max() > _WIDEST_CUSTOMARY_GROUP and (steps == steps.max()).sum() > len(steps) / 3)
