"""What the figures themselves show: the mortality that a column implies, and the shape that it has."""

import math
from collections.abc import Collection

import numpy as np

from hlyl.arrays import Floats, Ints, sum_from
from hlyl.construction.identities import q_from_group_m
from hlyl.construction.raw import LONGEST_LIFE, RawTable
from hlyl.reading.found import Raw

UNITS = (1.0, 100.0, 1000.0, 10_000.0, 100_000.0)
# Each of these gives a life table alone. The first that is there is used, as in `construction.schedule`.
SOURCES_OF_MORTALITY = ("qx", "mx", "px", "lx", "dx")
RATES = ("qx", "mx", "px")
# Distances between two columns' mortality: the same but for rounding or smoothing, and of the same size.
AGREES, SAME_SIZE = 0.1, 0.3
# No population, however well or badly off, has a yearly death rate at ages 60 to 84 outside these bounds.
POSSIBLE_RATE = (0.001, 0.5)
# With fewer ages than this, a block is a summary of a life table.
FEWEST_AGES = 8
# Above this age few are left, and rounding swamps every identity.
_OLDEST_COMPARED = 90


def is_enough(measures: Collection[str]) -> bool:
    """True if a life table can be built from these."""
    has_counts = "deaths" in measures and "exposure" in measures
    return has_counts or any(measure in measures for measure in SOURCES_OF_MORTALITY)


def is_life_table(table: Raw) -> bool:
    """False for a fault, for a summary of a few ages, and for measures that give no mortality."""
    return isinstance(table, RawTable) and is_enough(table.columns) and len(table.ages) >= FEWEST_AGES


def median(values: Floats) -> float:
    """The median of the figures that are there."""
    known = np.sort(values[values == values])
    return float(known[len(known) // 2]) if len(known) else math.nan


def is_radix(value: float, tolerance: float = 1e-9) -> bool:
    return 0 < value < math.inf and abs(value / 10 ** round(math.log10(value)) - 1) < tolerance


def implied_qx(measure: str, values: Floats, ages: Ints) -> Floats:
    """The probability of dying in each row but the last, if the column holds this measure."""
    own, following, widths = values[:-1], values[1:], (ages[1:] - ages[:-1]).astype(np.float64)
    with np.errstate(all="ignore"):
        if measure == "lx":
            return 1 - following / own
        if measure == "dx":
            return own / sum_from(values)[:-1]
        if measure == "ex":
            # From e(x) = n(1 - q/2) + (1 - q) e(x + n).
            return (widths + following - own) / (following + widths / 2)
        if measure == "mx":
            return q_from_group_m(own, widths)
    return 1 - own if measure == "px" else own


def distance(own: Floats, reference: Floats, ages: Ints) -> float:
    """How far two sets of qx lie apart, as a share of the reference's. inf if they cannot be compared."""
    with np.errstate(all="ignore"):
        gaps = np.abs(own - reference)
    shared = (gaps < math.inf) & (ages[:-1] < _OLDEST_COMPARED) & (reference < 1)
    total = float(reference[shared].sum())
    return float(gaps[shared].sum()) / total if total > 0 else math.inf


def disagreement(measure: str, values: Floats, ages: Ints, reference: Floats) -> float:
    """The distance from the reference's qx, if the column holds this measure."""
    return distance(implied_qx(measure, values, ages), reference, ages)


def closest_unit(measure: str, values: Floats, ages: Ints, reference: Floats) -> tuple[float, float]:
    """The least distance that any unit gives, and that unit."""
    plain = disagreement(measure, values, ages, reference)
    if plain < 0.5:
        return plain, 1.0
    return min((disagreement(measure, values / unit, ages, reference), unit) for unit in UNITS)


def yearly_rate(measure: str, values: Floats, ages: Ints, first_age: int, end_age: int) -> float:
    """The typical death rate between two ages, by a column of qx, mx or px."""
    rates = values[:-1] if measure == "mx" else implied_qx(measure, values, ages) / (ages[1:] - ages[:-1])
    return median(rates[(ages[:-1] >= first_age) & (ages[:-1] < end_age)])


def is_too_large(measure: str, values: Floats, ages: Ints) -> bool:
    """True for figures that cannot be plain rates or probabilities."""
    if measure == "px":
        return median(values) > 1
    is_above_one = measure == "qx" and median(values[(ages >= 60) & (ages < 85)]) > 1
    return is_above_one or yearly_rate(measure, values, ages, 60, 85) > POSSIBLE_RATE[1]


def rises_like_mortality(values: Floats, ages: Ints) -> bool:
    """True for figures, in any unit, that climb steeply through adult life."""
    adult = values[(ages >= 25) & (ages < _OLDEST_COMPARED) & (values == values)]
    third = len(adult) // 3
    if not third:
        return False
    young, between, old = median(adult[:third]), median(adult[third:-third]), median(adult[-third:])
    steepness = 3 if ages[0] < 50 else 1.5
    return 0 <= young <= between < old and old > steepness * young and median(adult[-3:]) >= old


def falls_like_survivors(values: Floats) -> bool:
    known = values[values == values]
    return len(known) > 4 and bool((known[1:] <= known[:-1]).all()) and 0 <= known[-1] < 0.9 * known[0]


def starts_like_survivors(values: Floats) -> bool:
    """True for figures that fall from a round number."""
    return is_radix(values[0]) and falls_like_survivors(values)


def has_shape_of(measure: str, values: Floats, ages: Ints) -> bool:
    """False where the figures cannot be what a title or a name says that they are."""
    if measure in ("qx", "mx"):
        return rises_like_mortality(values, ages)
    if measure == "px":
        return rises_like_mortality(1 - values, ages)
    if measure == "lx":
        return falls_like_survivors(values) and (is_radix(values[0]) or values[0] > LONGEST_LIFE)
    if measure == "ex":
        after_childhood = values[(ages > 5) & (ages % 5 == 0)]
        return 1 < median(values) < LONGEST_LIFE and falls_like_survivors(after_childhood)
    return measure == "ax" or bool((values > 2).any())
