"""A life table in age groups: those of an abridged source, or any groups of a complete table."""

from dataclasses import dataclass

import numpy as np

from hlyl.advice import option
from hlyl.arrays import Floats, Ints, ratio, sum_from
from hlyl.construction.identities import q_from_m, survival
from hlyl.construction.raw import AnyTable, RawTable, as_raw, check_values, counts
from hlyl.errors import InputError
from hlyl.table import OPEN_AGE, RADIX

# Chiang's share of the first age group that is lived by the infants who die in it.
CHIANG_A0 = 0.1


@dataclass(frozen=True, eq=False)
class AgeGroups:
    """The survivors and the person-years still to be lived at the start of each group. The last is open."""

    ages: Ints
    lx: Floats
    Tx: Floats

    @classmethod
    def of(cls, table: AnyTable, a0: float = CHIANG_A0, q0: float | None = None) -> "AgeGroups":
        """The single ages of a complete table, or a source's own groups. `abridged` explains `a0` and `q0`."""
        if isinstance(table, RawTable):
            return abridged(table, a0, q0)
        first = table.first_age
        return cls(np.arange(first, OPEN_AGE + 1), table.lx[first:], sum_from(table.Lx[first:]))

    @classmethod
    def from_mortality(cls, ages: Ints, lx: Floats, closed_ax: Floats, open_ex: float) -> "AgeGroups":
        lived = np.diff(ages) * lx[1:] - closed_ax * np.diff(lx)
        return cls(ages, lx, sum_from(np.append(lived, lx[-1] * open_ex)))

    @property
    def widths(self) -> Floats:
        return np.append(np.diff(self.ages), np.inf)

    @property
    def dx(self) -> Floats:
        return less_next(self.lx)

    @property
    def Lx(self) -> Floats:
        return less_next(self.Tx)

    @property
    def qx(self) -> Floats:
        return ratio(self.dx, self.lx)

    @property
    def mx(self) -> Floats:
        return ratio(self.dx, self.Lx)

    @property
    def ex(self) -> Floats:
        return ratio(self.Tx, self.lx)

    @property
    def closed_ax(self) -> Floats:
        """The years lived in each closed group by those who die in it; half its width where nobody does."""
        widths = self.widths[:-1]
        ax = ratio(self.Lx[:-1] - widths * self.lx[1:], self.dx[:-1])
        return np.clip(np.where(np.isnan(ax), widths / 2, ax), 0, widths)

    def warnings(self) -> list[str]:
        """On a source's own groups, whose oldest rates no fitted curve holds in check."""
        names, certain = group_names(self.ages), np.flatnonzero(self.qx[:-1] == 1)
        if certain.size:
            return [f"The death rate at {names[certain[0]]} is so high that nobody survives that group."]
        if self.mx[-1] < self.mx[-2]:
            return [
                f"The death rate at {names[-1]} is below that at {names[-2]}, which raises life expectancy."
            ]
        return []

    def regrouped(self, ages: Ints) -> "AgeGroups":
        """The table in the groups that start at `ages`. A group is cut as if its death rate were constant."""
        group = containing(self.ages, ages)
        rate = np.maximum(np.nan_to_num(self.mx[group]), 1e-12)
        passed = np.expm1(-rate * (ages - self.ages[group])) / np.expm1(-rate * self.widths[group])
        return AgeGroups(
            ages, self.lx[group] - passed * self.dx[group], self.Tx[group] - passed * self.Lx[group]
        )


def less_next(values: Floats) -> Floats:
    """Each value less the one after it, which undoes `sum_from`."""
    return np.asarray(values - np.append(values[1:], 0.0))


def containing(starts: Ints, ages: Ints) -> Ints:
    """The position of the group that holds each age."""
    return np.searchsorted(starts, ages, side="right") - 1


def from_age(starts: Ints, first: int) -> Ints:
    """The groups from age `first` on. The one that holds that age now starts there."""
    return np.append(first, starts[starts > first])


def summed(values: Floats, starts: Ints, wider: Ints) -> Floats:
    """Add up along the last axis, from the groups at `starts` to the wider ones at `wider`."""
    return np.add.reduceat(values, np.searchsorted(starts, wider), axis=-1)


def group_names(starts: Ints) -> list[str]:
    """0, 1-4, 5-9, ..., 85+."""
    spans = zip(starts[:-1].tolist(), (starts[1:] - 1).tolist(), strict=True)
    return [*(f"{first}-{last}" if last > first else str(first) for first, last in spans), f"{starts[-1]}+"]


def states_person_years(raw: RawTable) -> bool:
    """True where the source says how long people live within its groups."""
    known = _known(raw)
    return bool(known.keys() & {"ax", "ex"} or ("lx" in known and known.keys() & {"Lx", "Tx"}))


def can_stay_abridged(raw: RawTable) -> bool:
    """True for an abridged table that gives its person-years, or else death rates from which they follow."""
    known = _known(raw)
    if not (raw.abridged and np.isinf(raw.last_width) and _open_expectancy(raw) > 0):
        return False
    if known.keys() & {"lx", "qx"}:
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
    lx = known["lx"] if "lx" in known and q0 is None else RADIX * survival(_closed_qx(raw, ax, q0))
    if lx is known.get("lx") and known.keys() & {"Lx", "Tx"}:
        return AgeGroups(ages, lx, sum_from(known["Lx"]) if "Lx" in known else known["Tx"])
    if "ex" in known and "ax" not in known and q0 is None:
        return AgeGroups(ages, lx, lx * known["ex"])
    open_ex = _open_expectancy(raw)
    if not open_ex > 0:
        raise raw.fault(len(ages) - 1, "the open age group needs deaths, a death rate or a life expectancy.")
    return AgeGroups.from_mortality(ages, lx, ax, open_ex)


def check_a0(a0: float) -> float:
    if not 0 <= a0 <= 1:
        raise InputError(f"{option('a0')} is a share of the first age group, such as 0.1; not {a0:g}.")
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
    last = {name: values[-1:] for name, values in raw.columns.items()}
    blank = np.full(1, np.nan)
    candidates = (
        last.get("ex", blank),
        ratio(np.ones(1), _rates(raw)[-1:]),
        ratio(last.get("Lx", last.get("Tx", blank)), last.get("lx", blank)),
        # Printed as a share of the group, the open group's ax is no number of years.
        last["ax"] if "ax" in last and last["ax"][0] > 1 else blank,
    )
    return next((float(value[0]) for value in candidates if value[0] > 0), np.nan)


def in_own_groups(table: AnyTable) -> AgeGroups:
    """The groups whose death rates a list by cause can take for its total."""
    raw = as_raw(table)
    return AgeGroups.of(raw if raw and can_stay_abridged(raw) else table)
