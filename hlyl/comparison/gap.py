"""The result of a decomposition: what each age group adds to the gap between two tables."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from hlyl.advice import option
from hlyl.arrays import Floats, Ints
from hlyl.construction.age_groups import group_names, summed
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.notes import shown
from hlyl.results import plots
from hlyl.results.result import ColumnsByName, Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MEASURE_NAMES = {
    "e0": "Life expectancy",
    "direct": "The direct estimate of the years lost",
    "healthy_le": "Healthy life expectancy",
}
_MOST_TICKS, _MOST_LEVEL_TICKS = 24, 8


@dataclass(frozen=True, eq=False, repr=False)
class Decomposition(Result):
    """The years that each age group contributes to the gap, B less A. They add up to `gap`.

    `parts` splits each contribution further: into causes of death, or into mortality and disability.

    >>> found = hlyl.decompose(hlyl.example_table("male"), hlyl.example_table("female"), width=20)
    >>> found.age.tolist(), round(found.contribution.sum() - found.gap, 9) == 0
    ([0, 20, 40, 60, 80, 100], np.True_)
    """

    age: Ints
    contribution: Floats
    measure: str
    value_a: float
    value_b: float
    label_a: Label
    label_b: Label
    parts: Mapping[str, Floats] = field(default_factory=dict)
    notes: Sequence[str] = ()

    @property
    def gap(self) -> float:
        return self.value_b - self.value_a

    @property
    def labels(self) -> Sequence[Label]:
        """What the two tables have in common."""
        a, b = self.label_a, self.label_b
        shared = {name: getattr(a, name) for name in a.to_record() if getattr(a, name) == getattr(b, name)}
        return [Label(**shared)]

    @property
    def finding(self) -> str:
        """The gap in a sentence."""
        a, b = _years_in(self.value_a, "A", self.label_a), _years_in(self.value_b, "B", self.label_b)
        at_age = f" at age {self.age[0]}" if self.age[0] else ""
        # From the figures as shown, so that the sentence adds up.
        gap = round(float(self.value_b), 2) - round(float(self.value_a), 2)
        return f"{MEASURE_NAMES[self.measure]}{at_age} is {a} and {b}. B less A is {gap:+.2f}."

    def columns(self) -> ColumnsByName:
        return {"age": self.age, "contribution": self.contribution, **self.parts}

    def remarks(self) -> list[str]:
        return [self.finding, *super().remarks()]

    def in_groups(self, ages: Ints) -> "Decomposition":
        """The same gap in wider groups, which start at some of the present ages."""
        parts = {name: summed(values, self.age, ages) for name, values in self.parts.items()}
        return replace(self, age=ages, contribution=summed(self.contribution, self.age, ages), parts=parts)

    def widened(self, width: int) -> "Decomposition":
        """In groups of `width` years, as far as the present groups allow."""
        if width < 1 or width != int(width):
            raise InputError(
                f"{option('width')} is a whole number of years, such as 5 or 10; not {shown(width)}."
            )
        return self.in_groups(self.age[(self.age % width == 0) | (self.age == self.age[0])])

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """A bar for each age group, with its parts stacked."""
        ax, places = plots.axes_or_new(ax), np.arange(len(self.age))
        above, below = np.zeros(len(places)), np.zeros(len(places))
        for name, values in (self.parts or {"contribution": self.contribution}).items():
            ax.bar(places, values, bottom=np.where(values < 0, below, above), label=name)
            above, below = above + np.maximum(values, 0), below + np.minimum(values, 0)
        step = math.ceil(len(places) / _MOST_TICKS)
        rotation = 60 if len(places) > _MOST_LEVEL_TICKS else 0
        ax.set_xticks(places[::step], group_names(self.age)[::step], rotation=rotation)
        ax.axhline(0, color="grey", linewidth=0.5)
        return plots.finish(ax, "Age", "Years, B less A", MEASURE_NAMES[self.measure])


def _years_in(value: float, side: str, label: Label) -> str:
    name = f" ({label})" if any(label.to_record().values()) else ""
    return f"{value:.2f} years in {side}{name}"
