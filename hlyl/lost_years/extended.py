"""The four columns of the extended life table (Skiadas and Skiadas 2019, equations 7 and 8)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hlyl.arrays import Floats, centred_mean, ratio
from hlyl.construction.identities import MID_YEAR
from hlyl.errors import InputError, NoEstimate, choose
from hlyl.labels import Label
from hlyl.results import plots
from hlyl.results.result import ColumnsByName, SeveralPerTable, by_age, labels_last
from hlyl.table import AGES, OPEN_AGE, LifeTable, Stack, Tables, stack, starts_too_late

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

RATES = ("qx", "dx/lx", "mx")
SPACES = ("total", "survival")
SMOOTHING_AGES = 5
EXTENDED_COLUMNS = ("cumulative_mortality", "average_mortality", "plyl", "bx")


@dataclass(frozen=True, eq=False, repr=False)
class ExtendedTable(SeveralPerTable):
    """The four columns at each age, with NaN for the open group. For several tables each has a row per table.

    >>> extended = hlyl.extend(hlyl.example_table("female"))
    >>> extended.bx.shape, list(extended.to_frame().columns[:4])
    ((111,), ['cumulative_mortality', 'average_mortality', 'plyl', 'bx'])
    """

    cumulative_mortality: Floats
    average_mortality: Floats
    plyl: Floats
    bx: Floats
    labels: Sequence[Label] = ()
    notes: Sequence[str] = ()

    def columns(self) -> ColumnsByName:
        return by_age({name: getattr(self, name) for name in EXTENDED_COLUMNS})

    def to_frame(self) -> "pd.DataFrame":
        """One row for each age, indexed by age. For a list of tables the index is the table's number and age."""
        frame = labels_last(super().to_frame())
        if self.bx.ndim == 1:
            return frame.set_index("age")
        return frame.assign(table=frame.index // len(AGES)).set_index(["table", "age"])

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """bx by age."""
        return plots.lines(self, "age", {"bx": "bx"}, "bx (years)", ax)


def extend(tables: Tables, rate: str = "qx", smooth: int = 1, space: str = "total") -> ExtendedTable:
    """Skiadas' four extra columns for each table.

    With t = age + ax and M the sum of q through each age: M, M/t, t·dx/M and bx = t·q/M.

    `smooth` is the width of a centred mean of bx. The survival `space` subtracts 1 from bx.

    >>> bx = hlyl.extend(hlyl.example_table("female")).bx
    >>> print(bx[0])  # At age 0, M is q itself, so bx is t.
    0.5
    """
    if smooth < 1 or smooth % 2 != 1 or smooth > OPEN_AGE:
        raise InputError(f"smooth must be an odd number of ages, such as {SMOOTHING_AGES}; not {smooth:g}.")
    many = stack(tables)
    notes = [starts_too_late(first, "bx") if first else "" for first in many.first_ages.tolist()]
    if isinstance(tables, LifeTable) and notes[0]:
        raise NoEstimate(notes[0])
    rate = choose("rate", rate, RATES)
    t, cumulative = AGES + age_offset(many), np.cumsum(_rate(many, rate), axis=1)
    bx = centred_mean(bx_of(many, rate), int(smooth)) - space_offset(space)
    columns = (cumulative, ratio(cumulative, t), ratio(t * many.dx, cumulative), bx)
    summed, average, plyl, bx = (column[0] if isinstance(tables, LifeTable) else column for column in columns)
    return ExtendedTable(summed, average, plyl, bx, many.labels, notes)


def bx_of(many: Stack, rate: str = "qx") -> Floats:
    q = _rate(many, rate)
    return ratio((AGES + age_offset(many)) * q, np.cumsum(q, axis=1))


def space_offset(space: str) -> int:
    return int(choose("space", space, SPACES) == "survival")


def _rate(many: Stack, rate: str) -> Floats:
    """The open group has none."""
    q = ratio(many.dx, many.lx) if rate == "dx/lx" else many.qx if rate == "qx" else many.mx
    return np.where(AGES < OPEN_AGE, q, np.nan)


def age_offset(many: Stack) -> Floats:
    """t less the age: ax where the source gives it, and otherwise half a year."""
    stated = np.array([origin is None or "ax" in origin.measures for origin in many.origins])
    return many.ax if stated.all() else np.where(stated[:, None], many.ax, MID_YEAR)
