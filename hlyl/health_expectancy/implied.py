"""The implied prevalence: a smooth curve of ill health by age that joins two figures of years lost.

With x the middle of each year of age, π(x) = s(x)·(α·(1 − r) + κ·r), where s is a fixed rising shape and
r = min(x/60, 1). Sullivan's sums are linear in the two levels, so κ follows from the years lost at 60, and
then α from those at birth. It is a model, not measured prevalence.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from hlyl.arrays import Floats, ratio, sum_from
from hlyl.construction.identities import MID_YEAR, build_columns, expectancy
from hlyl.labels import Label
from hlyl.results import plots
from hlyl.results.estimates import Estimates
from hlyl.results.result import ColumnsByName, SeveralPerTable, by_age
from hlyl.table import AGES, Columns, Stack, starts_too_late

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# s(x) = 1 − exp(−exp(SHAPE_LEVEL + SHAPE_SLOPE·(x − SHAPE_CENTRE)))
SHAPE_LEVEL, SHAPE_SLOPE, SHAPE_CENTRE = -1.3, 0.026, 75.0
JOIN_AGE = 60
SHAPE = -np.expm1(-np.exp(SHAPE_LEVEL + SHAPE_SLOPE * (AGES + MID_YEAR - SHAPE_CENTRE)))
RAMP = np.minimum((AGES + MID_YEAR) / JOIN_AGE, 1.0)

MODELLED = "The prevalence is modelled from the years lost at birth and at 60. It is not measured."
NO_CURVE = (
    "No prevalence curve between 0 and 1 gives these years lost on this life table. They are too high, or the "
    "figures at birth and at 60 are too close together."
)
# A printed Tx/lx that is further than this from the printed ex rests on a few rounded survivors.
_ROUNDING_YEARS = 0.02


@dataclass(frozen=True, eq=False, repr=False)
class ImpliedPrevalence(SeveralPerTable):
    """The modelled share in ill health at each age. For a list of tables it has a row for each table.

    `at_birth` holds the years lost that the curve gives. Where there is no curve, it says why.

    >>> found = hlyl.implied_prevalence(hlyl.example_table("female"))
    >>> bool(found.prevalence[20] < found.prevalence[80] < 1)
    True
    """

    prevalence: Floats
    at_birth: Estimates

    @property
    def labels(self) -> Sequence[Label]:
        return self.at_birth.labels

    @property
    def notes(self) -> Sequence[str]:
        return self.at_birth.notes

    @property
    def age(self) -> Floats:
        return AGES

    def columns(self) -> ColumnsByName:
        return by_age({"prevalence": self.prevalence})

    def remarks(self) -> list[str]:
        return [MODELLED, *super().remarks()]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """The prevalence by age."""
        return plots.lines(self, "age", {"prevalence": "Modelled prevalence"}, "Share in ill health", ax)

    def of_first(self) -> "ImpliedPrevalence":
        return replace(self, prevalence=self.prevalence[0])


def solve_curve(many: Stack, at_birth: Floats, at_60: Floats) -> Floats:
    """The prevalence that gives both figures, a row for each table. Where one is NaN, α equals κ."""
    weighted = many.Lx * SHAPE
    young, old = (ratio((weighted * part).sum(1), many.lx[:, 0]) for part in (1 - RAMP, RAMP))
    from_60 = ratio(at_60 * many.lx[:, JOIN_AGE], weighted[:, JOIN_AGE:].sum(1))
    kappa = np.where(np.isnan(at_60), ratio(at_birth, young + old), from_60)
    alpha = np.where(np.isnan(at_birth), kappa, ratio(at_birth - kappa * old, young))
    return np.asarray(SHAPE * (alpha[:, None] * (1 - RAMP) + kappa[:, None] * RAMP))


def checked_curve(many: Stack, prevalence: Floats, source: Estimates) -> ImpliedPrevalence:
    """Withdraw the curves that leave 0 to 1, or whose `source` has no value. Keep the source's notes."""
    possible = (prevalence.min(1) >= 0) & (prevalence.max(1) <= 1) & ~np.isnan(source.values)
    kept = np.where(possible[:, None], prevalence, np.nan)
    at_birth = source.refuse(~possible, NO_CURVE).with_values(years_lost_under(many, kept, 0))
    first = many.first_ages
    at_birth = at_birth.overrule(first > 0, lambda i: starts_too_late(first[i], "the prevalence curve"))
    return ImpliedPrevalence(kept, at_birth.named("hlyl", many.labels))


def years_lost_under(many: Stack, prevalence: Floats, age: int) -> Floats:
    """Sullivan's years lost at one age: the sum of Lx·π from that age on, over lx."""
    if age > JOIN_AGE:
        return schedule_under(many, prevalence)[:, age]
    return ratio((many.Lx * prevalence)[:, age:].sum(1), many.lx[:, age])


def schedule_under(many: Stack, prevalence: Floats) -> Floats:
    """Sullivan's years lost at every age."""
    lost = expectancy(many.Lx * prevalence, many.lx)
    rounded = ~(np.abs(expectancy(many.Lx, many.lx) - many.ex) <= _ROUNDING_YEARS) & (AGES > JOIN_AGE)
    # At the last ages a printed table has 0, 1 or 2 survivors. Their share in ill health comes from qx instead.
    exact = Columns(build_columns(many.qx[:, :-1], many.ax[:, :-1], 1 / _open_years(many)))
    share = np.where(exact.Tx > 0, ratio(sum_from(exact.Lx * prevalence), exact.Tx), prevalence)
    return np.minimum(np.where(rounded, many.ex * share, lost), many.ex)


def _open_years(many: Stack) -> Floats:
    return np.where(many.ex[:, -1] > 0, many.ex[:, -1], 1.0)
