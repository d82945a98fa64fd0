"""A life table in age groups: those of an abridged source, or any groups of a complete table."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hlyl.arrays import ROUND_OFF, Floats, Ints, less_next, ratio


@dataclass(frozen=True, eq=False)
class AgeGroups:
    """The survivors and the person-years still to be lived at the start of each group. The last is open.

    `lx` and `Tx` are those of one table, or have a row for each table of a stack.
    """

    ages: Ints
    lx: Floats
    Tx: Floats

    @classmethod
    def stacked(cls, alike: Sequence["AgeGroups"]) -> "AgeGroups":
        return cls(alike[0].ages, np.array([one.lx for one in alike]), np.array([one.Tx for one in alike]))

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
        ax = ratio(self.Lx[..., :-1] - widths * self.lx[..., 1:], self.dx[..., :-1])
        return np.clip(np.where(np.isnan(ax), widths / 2, ax), 0, widths)

    def warnings(self) -> list[str]:
        """On one source's own groups, whose oldest rates no fitted curve holds in check."""
        certain, mx = np.flatnonzero(self.qx[:-1] == 1), self.mx
        if certain.size:
            name = group_names(self.ages)[certain[0]]
            return [f"The death rate at {name} is so high that nobody survives that group."]
        if mx[-1] < mx[-2] * (1 - ROUND_OFF):
            before, last = group_names(self.ages[-2:])
            return [f"The death rate at {last} is below that at {before}, which raises life expectancy."]
        return []

    def regrouped(self, ages: Ints) -> "AgeGroups":
        """The table in the groups that start at `ages`. A group is cut as if its death rate were constant."""
        group = containing(self.ages, ages)
        rate = np.maximum(np.nan_to_num(self.mx[..., group]), 1e-12)
        passed = np.expm1(-rate * (ages - self.ages[group])) / np.expm1(-rate * self.widths[group])
        lx = self.lx[..., group] - passed * self.dx[..., group]
        return AgeGroups(ages, lx, self.Tx[..., group] - passed * self.Lx[..., group])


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
