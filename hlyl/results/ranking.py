"""Many areas in the order of one figure, from the highest down."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hlyl.results.result import PlainColumns, Result

_EXPECTANCIES = {"healthy_le": "Healthy life expectancy", "ex": "Life expectancy"}


@dataclass(frozen=True)
class Ranking:
    """Which column of a command's table to rank by, and which two hold its interval, if the table has them."""

    measure: str
    column: str
    age: int
    bounds: tuple[str, str] = ("low", "high")
    level: float = 0.95
    unit: str = "Years"

    @classmethod
    def of_expectancies(cls, areas: Result, level: float) -> "Ranking":
        """By healthy life expectancy, or else life expectancy, at the first age for which any area has it."""
        columns = areas.columns()
        name = next(name for name in _EXPECTANCIES if name in columns)
        ages = np.asarray(columns["age"])[np.isfinite(np.asarray(columns[name]))]
        return cls(_EXPECTANCIES[name], name, int(ages.min()) if ages.size else 0, level=level)

    def title(self, columns: PlainColumns) -> str:
        """The figure, with the sex and the year where all the areas share them."""
        figure = f"{self.measure} at {f'age {self.age}' if self.age else 'birth'}"
        shared = [str(columns[name][0]) for name in ("sex", "year") if len(set(columns.get(name, ()))) == 1]
        return f"{figure} ({', '.join(filter(None, shared))})" if any(shared) else figure

    def of(self, columns: PlainColumns) -> PlainColumns:
        """The rows that have the figure, with their ranks and names. Empty unless they are of several areas."""
        values = np.array(columns[self.column], dtype=np.float64)
        rows = np.flatnonzero(np.isfinite(values) & (np.array(columns.get("age", self.age)) == self.age))
        rows = rows[np.argsort(-values[rows], kind="stable")]
        if not (names := _names(columns, rows.tolist())):
            return {}
        figures = {self.column: values[rows]}
        low, high = (np.array(columns.get(name, values * np.nan))[rows] for name in self.bounds)
        if np.isfinite(low).any():
            figures |= {"low": low, "high": high, "below": values[rows] - low, "above": high - values[rows]}
        ranks = range(1, len(rows) + 1)
        return {"rank": ranks, "area": names, **{name: one.tolist() for name, one in figures.items()}}


def _names(columns: PlainColumns, rows: Sequence[int]) -> list[str]:
    """What tells the rows apart: their labels, or failing that their codes or files. None for one area's years."""
    differing: dict[str, list[str]] = {}
    for name in ("population", "sex", "year", "code", "source"):
        values = [str(columns[name][row]) for row in rows] if name in columns else []
        is_told_apart = len(set(zip(*differing.values(), strict=True))) == len(rows)
        if len(set(values)) > 1 and not (is_told_apart and name in ("code", "source")):
            differing[name] = values
    if differing.keys() <= {"year"}:
        return []
    return [", ".join(filter(None, parts)) for parts in zip(*differing.values(), strict=True)]
