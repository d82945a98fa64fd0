"""A health survey: the share in ill health in each age group, and its sampling variance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hlyl.arrays import Floats, Ints, without_round_off
from hlyl.construction.age_groups import containing, from_age
from hlyl.errors import InputError
from hlyl.notes import shown
from hlyl.table import check_age


@dataclass(frozen=True, eq=False)
class Survey:
    """The checked figures of each age group, of one survey or a stack. Sizes are NaN where they are unknown."""

    ages: Ints
    in_households: Floats
    sizes: Floats
    in_institutions: Floats
    notes: Sequence[str] = ()

    @classmethod
    def of(
        cls,
        ages: ArrayLike,
        prevalence: ArrayLike,
        sample_sizes: ArrayLike | None = None,
        in_institutions: ArrayLike | None = None,
    ) -> "Survey":
        starts = np.array([check_age("A group's first age", age) for age in _numbers(ages).tolist()])
        ill = _numbers(prevalence)
        sizes = np.full(len(ill), np.nan) if sample_sizes is None else _numbers(sample_sizes)
        housed = np.zeros(len(ill)) if in_institutions is None else _numbers(in_institutions)
        ill, housed = without_round_off(ill), without_round_off(housed)
        if not len(starts) == len(ill) == len(sizes) == len(housed) > 0 or np.any(np.diff(starts) <= 0):
            raise InputError("Give one prevalence for each age group, with the groups in rising order.")
        for name, shares in (("prevalence", ill), ("share in institutions", housed)):
            for age, share in zip(starts.tolist(), shares.tolist(), strict=True):
                if not 0 <= share <= 1:
                    raise InputError(
                        f"The {name} at age {age} is {shown(share)}; it must be a share from 0 to 1."
                    )
        if sample_sizes is not None and not np.all(sizes > 0):
            raise InputError(f"The sample size at age {starts[np.argmin(sizes > 0)]} must be above 0.")
        return cls(starts, ill, sizes, housed)

    @classmethod
    def stacked(cls, alike: Sequence["Survey"]) -> "Survey":
        figures = np.array([(one.in_households, one.sizes, one.in_institutions) for one in alike])
        return cls(alike[0].ages, figures[:, 0], figures[:, 1], figures[:, 2])

    @property
    def ill(self) -> Floats:
        """Everyone in an institution counts as being in ill health."""
        return self.in_institutions + (1 - self.in_institutions) * self.in_households

    @property
    def variance(self) -> Floats:
        """Only the households are sampled. The guide puts `ill` in place of their share, which overstates it."""
        surveyed = self.in_households
        return (1 - self.in_institutions) ** 2 * surveyed * (1 - surveyed) / self.sizes

    def in_groups(self, ages: Ints) -> "Survey":
        """The figures for groups that each lie within one of the survey's."""
        group = containing(self.ages, ages)
        in_households, sizes = self.in_households[..., group], self.sizes[..., group]
        return Survey(ages, in_households, sizes, self.in_institutions[..., group])

    def from_age(self, first: int) -> "Survey":
        return self.in_groups(from_age(self.ages, max(self.ages[0], first)))


def _numbers(values: ArrayLike) -> Floats:
    try:
        return np.ravel(np.asarray(values, dtype=np.float64))
    except (TypeError, ValueError) as error:
        raise InputError(f"Ages, prevalence and sample sizes must be numbers: {error}.") from error
