"""A fitted three-parameter Weibull distribution: F(t) = 1 − exp(−((t − γ)/η)^β)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hlyl.arrays import Floats
from hlyl.grouped.deaths import GroupedDeaths


class Weibull3(NamedTuple):
    location: float
    shape: float
    scale: float

    def cumulative(self, t: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return -np.expm1(-((np.maximum(t - self.location, 0) / self.scale) ** self.shape))

    def distance(self, data: GroupedDeaths) -> float:
        """Kolmogorov-Smirnov: the largest gap to the observed distribution, at the upper limits."""
        return float(np.abs(data.cumulative - self.cumulative(data.upper)).max())

    @property
    def mean(self) -> float:
        return self.location + self.scale * math.gamma(1 + 1 / self.shape)

    @property
    def sd(self) -> float:
        first, second = (math.lgamma(1 + order / self.shape) for order in (1, 2))
        return self.scale * math.exp(first) * math.sqrt(math.expm1(second - 2 * first))


@dataclass(frozen=True)
class Weibull3Fit:
    """`accepted` is the verdict of the Kolmogorov-Smirnov test: `ks` is below `critical`."""

    method: str
    location: float
    shape: float
    scale: float
    ks: float
    critical: float
    accepted: bool
    mean: float
    sd: float
    note: str
