"""A life table in age groups: those of an abridged source, or any groups of a complete table."""

from dataclasses import dataclass

import numpy as np

from hlyl.arrays import Floats, Ints, ratio, sum_from


@dataclass(frozen=True, eq=False)
class AgeGroups:
    """The survivors and the person-years still to be lived at the start of each group. The last is open."""

    ages: Ints
    lx: Floats
    Tx: Floats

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
