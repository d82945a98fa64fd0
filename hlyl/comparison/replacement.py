"""The gap in the direct estimate by age, by stepwise replacement (Andreev, Shkolnikov and Begun 2002)."""

import numpy as np

from hlyl.arrays import Floats
from hlyl.comparison.arriaga import shared_ages
from hlyl.comparison.gap import Decomposition
from hlyl.construction.raw import source_ages
from hlyl.errors import NoEstimate
from hlyl.lost_years.direct import bx_maximum
from hlyl.lost_years.extended import age_offset
from hlyl.lost_years.methods import years_lost
from hlyl.table import AGES, COLUMNS, LifeTable, Stack, stack

HOW_TO_READ = (
    "bx divides mortality in old age by all the mortality before it, so lower mortality at younger ages raises "
    "the estimate. The contributions explain the formula, not people's health."
)


def direct_gap(a: LifeTable, b: LifeTable) -> Decomposition:
    """Give one table the other's mortality, one age after another from birth, and note each change."""
    estimates = years_lost([a, b], "direct")
    estimates.require()
    ages = shared_ages(source_ages(a), source_ages(b))
    edges = np.append(ages, np.inf)
    years = (np.diff(_while_replacing(a, b, edges)) - np.diff(_while_replacing(b, a, edges))) / 2
    if np.isnan(years).any():
        raise NoEstimate("The tables have too few deaths for bx to have a value at every step.")
    warnings = [f"{side}: {note}" for side, note in zip("AB", estimates.notes, strict=True) if note]
    value_a, value_b = estimates.values.tolist()
    return Decomposition(
        ages, years, "direct", value_a, value_b, a.label, b.label, notes=[*warnings, HOW_TO_READ]
    )


def _while_replacing(start: LifeTable, end: LifeTable, edges: Floats) -> Floats:
    """The estimate with the mortality of `end` below each edge, and that of `start` from there on."""
    both = stack([start, end])
    values = both.values.copy()
    values[COLUMNS.index("ax")] = age_offset(both)
    mixed = np.where(edges[:, None] > AGES, values[:, 1:], values[:, :1])
    return bx_maximum(Stack(mixed, [start.label] * len(edges), [None] * len(edges)), "direct")[0].values
