"""Array types, and the few operations on stacks and along the age axis that several methods share."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
# Figures that a program worked out, even in single precision, miss their exact value by less than this share.
ROUND_OFF = 1e-6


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


def following(values: Floats) -> Floats:
    """At each age, the value at the next; 0 at the last."""
    return np.concatenate([values[..., 1:], np.zeros_like(values[..., :1])], axis=-1)


def less_next(values: Floats) -> Floats:
    """Each value less the one after it, which undoes `sum_from`."""
    return values - following(values)


def highest(values: Floats) -> tuple[Floats, Ints]:
    """Each row's maximum and its first position, passing over NaN."""
    position = np.argmax(np.where(np.isnan(values), -np.inf, values), axis=-1)
    return values[np.arange(len(values)), position], position


def ratio(numerator: Floats, denominator: Floats) -> Floats:
    """The quotient, NaN where the denominator is not positive."""
    return numerator / np.where(denominator > 0, denominator, np.nan)


def without_round_off(shares: Floats) -> Floats:
    """Shares that pass 0 or 1 by round-off alone are set to that limit. Those further out are left to be refused."""
    clipped = np.clip(shares, 0, 1)
    return np.where(np.abs(shares - clipped) <= ROUND_OFF, clipped, shares)


def in_stacks(
    items: Iterable[Item], shape: Callable[[Item], Hashable], work: Callable[[list[Item]], Iterable[Outcome]]
) -> dict[Item, Outcome]:
    """The outcome for each item. `work` takes all the items of one `shape` at once, so that it can stack them."""
    stacks = defaultdict(list)
    for item in items:
        stacks[shape(item)].append(item)
    return {item: found for alike in stacks.values() for item, found in zip(alike, work(alike), strict=True)}
