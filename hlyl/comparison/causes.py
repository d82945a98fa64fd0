"""Each cause's share of the deaths, brought to a life table's age groups."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hlyl.arrays import Floats, Ints, ratio
from hlyl.construction.age_groups import AgeGroups, containing, from_age, summed
from hlyl.errors import InputError
from hlyl.labels import plain

OTHER_CAUSES = "other causes"
# Shares that are printed to two or three decimals miss 1 by up to this much.
_ROUNDING = 0.005


@dataclass(frozen=True, eq=False)
class CauseShares:
    """`shares` has a row for each cause and a column for each age group. `deaths` are those of all causes."""

    ages: Ints
    names: tuple[str, ...]
    shares: Floats
    deaths: Floats | None = None
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        possible = (self.shares >= 0).all(0) & (self.shares.sum(0) <= 1 + 4 * _ROUNDING)
        if not possible.all():
            raise InputError(
                f"At age {self.ages[possible.argmin()]} the deaths by cause are missing or negative, or they are "
                "more than the deaths from all causes."
            )

    @property
    def covers_all(self) -> bool:
        """True where the causes account for every death. A group with no deaths has no shares."""
        total = self.shares.sum(0)
        no_deaths = (total == 0) & (len(self.names) > 1 if self.deaths is None else self.deaths == 0)
        return bool(np.all((total >= 1 - _ROUNDING) | no_deaths))

    def in_groups(self, table: AgeGroups, ages: Ints) -> Floats:
        """The shares in the groups that start at `ages`. Narrower groups weigh by their deaths."""
        if self.ages[0] > ages[0]:
            raise InputError(
                f"The deaths by cause start at age {self.ages[0]}, but the life table starts at {ages[0]}. "
                "Add the younger ages, with 0 where nobody dies of a cause."
            )
        narrow = from_age(np.union1d(self.ages, ages), int(ages[0]))
        group = containing(self.ages, narrow)
        # A trace of weight keeps the shares of a group in which nobody in the table dies.
        weights = table.regrouped(narrow).dx + 1e-12 * table.lx[0]
        if self.deaths is not None:
            weights = self.deaths[group] * weights / np.bincount(group, weights)[group]
        deaths = summed(self.shares[:, group] * weights, narrow, ages)
        return np.nan_to_num(ratio(deaths, summed(weights, narrow, ages)))


def with_same_causes(a: CauseShares, b: CauseShares) -> tuple[CauseShares, CauseShares, list[str]]:
    """Both lists with the causes of either, in one order. A cause that a list lacks has no deaths in it."""
    names: dict[str, str] = {}
    for name in (*a.names, *b.names):
        names.setdefault(plain(name), name)
    own_a, own_b = ({plain(name): row for name, row in zip(x.names, x.shares, strict=True)} for x in (a, b))
    if len(own_a) < len(a.names) or len(own_b) < len(b.names):
        raise InputError(f"Two of the causes have the same name: {', '.join(names.values())}.")
    if not own_a.keys() & own_b.keys():
        raise InputError(
            f"The two lists must name the same causes, but they share none. A has {_some(a.names)}; "
            f"B has {_some(b.names)}."
        )
    lists, notes = [], []
    for letter, listed, own in (("A", a, own_a), ("B", b, own_b)):
        if lacking := [name for key, name in names.items() if key not in own]:
            notes.append(
                f"{letter}'s list lacks these causes, so they count as having no deaths there: {_some(lacking)}. "
                "If it has them under another name, give them the same name in both lists."
            )
        shares = np.array([own.get(key, np.zeros(len(listed.ages))) for key in names])
        lists.append(replace(listed, names=tuple(names.values()), shares=shares))
    return lists[0], lists[1], notes


def _some(names: Sequence[str]) -> str:
    return "; ".join(names[:8]) + (f"; and {len(names) - 8} more" if len(names) > 8 else "")
