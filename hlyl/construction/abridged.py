"""The abridged life table: a source's figures in its own age groups, which are not completed to single years."""

from dataclasses import replace

import numpy as np

from hlyl.advice import option
from hlyl.arrays import Floats, less_next, ratio, sum_from
from hlyl.construction.age_groups import AgeGroups
from hlyl.construction.identities import person_years, q_from_m, survival
from hlyl.construction.raw import (
    LOWEST_LAST_AGE,
    AnyTable,
    RawTable,
    as_raw,
    check_ages,
    check_values,
    counts,
    expectancy_by_column,
    first_positive,
)
from hlyl.errors import InputError
from hlyl.notes import shown
from hlyl.table import OPEN_AGE, RADIX

# Chiang's share of the first age group that is lived by the infants who die in it.
CHIANG_A0 = 0.1
# The mean age at death of an open group below 80 is under the first in every population. A last row that implies
# more is a closed group of a table that was cut off, and one that implies more than the second is a mistake.
_OLDEST_IF_UNMARKED, _OLDEST_IF_MARKED = 95, 110
_WIDEST_CUSTOMARY_GROUP = 10


def age_groups(table: AnyTable, a0: float = CHIANG_A0, q0: float | None = None) -> AgeGroups:
    """The single ages of a complete table, or a source's own groups. `abridged` explains `a0` and `q0`."""
    if isinstance(table, RawTable):
        return abridged(table, a0, q0)
    first = table.first_age
    return AgeGroups(np.arange(first, OPEN_AGE + 1), table.lx[first:], sum_from(table.Lx[first:]))


def states_person_years(raw: RawTable) -> bool:
    """True where the source says how long people live within its groups."""
    known = _known(raw)
    return bool(known.keys() & {"ax", "ex"} or ("lx" in known and known.keys() & {"Lx", "Tx"}))


def can_stay_abridged(raw: RawTable) -> bool:
    """True for an abridged table that gives its person-years, or else death rates from which they follow."""
    if not (raw.abridged and np.isinf(raw.last_width) and _open_expectancy(raw) > 0):
        return False
    if _known(raw).keys() & {"lx", "qx"}:
        return states_person_years(raw) or counts(raw) is not None
    return not raw.columns.keys() & {"lx", "qx"} and bool(np.isfinite(_rates(raw)).all())


def abridged(raw: RawTable, a0: float = CHIANG_A0, q0: float | None = None) -> AgeGroups:
    """The table in the source's own groups, from the columns that the source prints.

    Where it prints no person-years, those who die in a group live half of it, or the share `a0` of the first.
    `q0` replaces the first probability of dying, which offices often work out from births.
    """
    check_values(raw)
    known, ages = _known(raw), raw.ages
    if raw.first_age and a0 != CHIANG_A0:
        raise InputError(f"{option('a0')} does not apply, because the table starts at age {raw.first_age}.")
    ax = _closed_ax(raw, check_a0(a0))
    has_own_lx = "lx" in known and q0 is None
    lx = known["lx"] if has_own_lx else RADIX * survival(_closed_qx(raw, ax, q0))
    if has_own_lx and known.keys() & {"Lx", "Tx"}:
        return AgeGroups(ages, lx, sum_from(known["Lx"]) if "Lx" in known else known["Tx"])
    if "ex" in known and "ax" not in known and q0 is None:
        return AgeGroups(ages, lx, lx * known["ex"])
    open_ex = _open_expectancy(raw)
    if not open_ex > 0:
        raise raw.fault(len(ages) - 1, "the open age group needs deaths, a death rate or a life expectancy.")
    Lx = person_years(lx, less_next(lx), np.append(ax, open_ex), raw.widths)
    return AgeGroups(ages, lx, sum_from(Lx))


def check_a0(a0: float) -> float:
    if not 0 <= a0 <= 1:
        raise InputError(f"{option('a0')} is a share of the first age group, such as 0.1; not {shown(a0)}.")
    return a0


def _known(raw: RawTable) -> dict[str, Floats]:
    """The columns with no blanks. The open group needs no qx or ax."""
    return {
        name: values
        for name, values in raw.columns.items()
        if np.isfinite(values[:-1] if name in ("qx", "ax") else values).all()
    }


def _rates(raw: RawTable) -> Floats:
    observed = counts(raw)
    return ratio(*observed) if observed else raw.columns.get("mx", np.full(len(raw.ages), np.nan))


def _closed_ax(raw: RawTable, a0: float) -> Floats:
    widths, stated = raw.widths[:-1], _known(raw).get("ax")
    if stated is None:
        return widths * np.where(raw.ages[:-1] == 0, a0, 0.5)
    return stated[:-1]


def _closed_qx(raw: RawTable, ax: Floats, q0: float | None) -> Floats:
    known = _known(raw)
    if "qx" in known:
        qx = known["qx"][:-1].copy()
    elif "lx" in known:
        qx = 1 - np.nan_to_num(ratio(known["lx"][1:], known["lx"][:-1]))
    else:
        qx = np.minimum(q_from_m(_rates(raw)[:-1], ax, raw.widths[:-1]), 1.0)
    if q0 is not None:
        if raw.first_age or not 0 <= q0 < 1:
            raise InputError(f"{option('q0')} is a probability below 1, for a table that starts at birth.")
        qx[0] = q0
    if np.isnan(qx).any():
        raise raw.fault(
            int(np.isnan(qx).argmax()), "it needs qx, lx, mx, or deaths and a population above 0."
        )
    return qx


def _open_expectancy(raw: RawTable) -> float:
    """NaN where no column tells it."""
    told, rate = expectancy_by_column(raw, -1), _rates(raw)[-1]
    return first_positive(told["ex"], 1 / rate if rate > 0 else np.nan, told["Lx"], told["Tx"], told["ax"])


def in_own_groups(table: AnyTable) -> AgeGroups:
    """The groups whose death rates a list by cause can take for its total."""
    raw = as_raw(table)
    return age_groups(raw if raw and can_stay_abridged(raw) else table)


def checked_abridged(raw: RawTable) -> RawTable:
    """The table with its last group open, if its ages and its mortality are credible."""
    if not _has_broad_groups(raw):
        check_ages(raw)
    groups, last = abridged(raw), len(raw.ages) - 1
    row = int(groups.lx.argmin()) - 1
    if groups.lx.min() == 0 and raw.ages[row] < LOWEST_LAST_AGE:
        raise raw.fault(row, "nobody survives this group. Are the death rates per 1,000?")
    age, is_marked = int(raw.ages[-1]), np.isinf(raw.last_width)
    is_closed = not is_marked and raw.columns.get("qx", [1])[-1] < 1
    oldest = _OLDEST_IF_MARKED if is_marked else _OLDEST_IF_UNMARKED
    if age < LOWEST_LAST_AGE and (is_closed or age + groups.ex[-1] > oldest):
        raise raw.fault(
            last,
            "the table ends here, but this row's mortality is too low for an open group. Add the older ages.",
        )
    notes = raw.notes
    if not is_marked and age < LOWEST_LAST_AGE:
        notes += (f"The last row was taken as the open group, {age}+.",)
    return replace(raw, last_width=np.inf, widths_stated=True, notes=notes)


def _has_broad_groups(raw: RawTable) -> bool:
    """True for groups such as 0, 5, 15, 30, 45, 60, 70. A lost row would show as one group wider than the rest."""
    steps = np.diff(raw.ages)
    return bool(steps.max() > _WIDEST_CUSTOMARY_GROUP and (steps == steps.max()).sum() > len(steps) / 3)
