"""Array types, and the few operations along the age axis that several methods share."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]


def centred_mean(values: Floats, width: int) -> Floats:
    """Moving mean along the last axis; NaN where the window is not whole."""
    count = values.shape[-1] - width + 1
    means = np.full(values.shape, np.nan)
    if count > 0:
        means[..., width // 2 : width // 2 + count] = sum(values[..., i : i + count] for i in range(width))
    return means / width


def sum_from(values: Floats) -> Floats:
    """At each age, the sum over that age and all above it."""
    return np.cumsum(values[..., ::-1], axis=-1)[..., ::-1]


def highest(values: Floats) -> tuple[Floats, Ints]:
    """Each row's maximum and its first position, passing over NaN."""
    position = np.argmax(np.where(np.isnan(values), -np.inf, values), axis=-1)
    return values[np.arange(len(values)), position], position


def ratio(numerator: Floats, denominator: Floats) -> Floats:
    """The quotient, NaN where the denominator is not positive."""
    return numerator / np.where(denominator > 0, denominator, np.nan)
