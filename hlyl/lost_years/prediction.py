"""Years lost with their 90% prediction interval, which is what every method gives."""

from dataclasses import dataclass

import numpy as np

from hlyl.arrays import Flags, Floats
from hlyl.results.estimates import Estimates

PREDICTION_LEVEL = 0.9


@dataclass(frozen=True)
class Prediction:
    """Years lost at one age, for each table. `half_width` is NaN where there is no interval."""

    lost: Estimates
    half_width: Floats

    @classmethod
    def without_interval(cls, lost: Estimates) -> "Prediction":
        return cls(lost, np.full(len(lost), np.nan))

    @property
    def exists(self) -> Flags:
        return ~np.isnan(self.lost.values)

    def bounds(self, life_expectancy: Floats) -> tuple[Floats, Floats]:
        """Nobody loses fewer than no years, or more than are left to live."""
        low, high = self.lost.values - self.half_width, self.lost.values + self.half_width
        return np.clip(low, 0, life_expectancy), np.clip(high, 0, life_expectancy)

    def replaced(self, where: Flags, other: "Prediction") -> "Prediction":
        half_width = np.where(where, other.half_width, self.half_width)
        return Prediction(self.lost.replaced(where, other.lost), half_width)
