"""The person-years behind a life table, at each single age."""

import numpy as np
from numpy.typing import ArrayLike

from hlyl.arrays import Floats, Ints
from hlyl.construction.age_groups import containing
from hlyl.construction.raw import LOWEST_LAST_AGE
from hlyl.errors import InputError
from hlyl.notes import shown
from hlyl.table import OPEN_AGE, LifeTable

SMALLEST_POPULATION = 1_000
_MOST_PERSON_YEARS = 1e12


def exposure_by_age(table: LifeTable, exposure: ArrayLike | None, ages: ArrayLike | None = None) -> Floats:
    """From a population's size, from the person-years in the groups that start at `ages`, or from the source.

    Within a group, and the last is open, people are spread as in the table's stationary population.
    """
    if exposure is None:
        exposure, ages = _of_source(table, ages)
    try:
        person_years = np.ravel(np.asarray(exposure, dtype=np.float64))
    except (TypeError, ValueError) as error:
        raise InputError(f"The exposure must be numbers: {error}.") from error
    starts = _starts(table, len(person_years), ages)
    _check(person_years, starts)
    group = containing(starts, np.arange(OPEN_AGE + 1))
    # In a printed table nobody may reach the last ages, which must still take their own exposure.
    lived = np.maximum(table.Lx, 1e-9)
    return person_years[group] * (lived / np.bincount(group, lived)[group])


def _of_source(table: LifeTable, ages: ArrayLike | None) -> tuple[Floats, Ints]:
    origin = table.origin
    if ages is None and origin and "exposure" in origin.columns:
        return np.nan_to_num(origin.columns["exposure"]), origin.ages
    if ages is None and origin and origin.exposure is not None:
        return origin.exposure[: origin.ages[-1] + 1], origin.ages[origin.ages <= OPEN_AGE]
    raise InputError("An interval needs the population's size, or its exposures by age or age group.")


def _starts(table: LifeTable, count: int, ages: ArrayLike | None) -> Ints:
    if ages is not None:
        starts = np.ravel(np.asarray(ages, dtype=np.float64))
        if len(starts) != count or np.any(starts % 1 != 0) or np.any(np.diff(starts) <= 0):
            raise InputError("Give a whole age for each exposure, in rising order.")
        if starts[0]:
            raise InputError(f"The exposures start at age {starts[0]:g}. They must start at birth.")
        return starts.astype(np.int64)
    if table.origin and count == len(table.origin.ages):
        return table.origin.ages
    if 1 < count <= LOWEST_LAST_AGE:
        raise InputError(
            f"There are {count} exposures, and no ages for them. Give the ages too, or an exposure for each row "
            "of the life table, or for each single age from 0."
        )
    return np.arange(count)


def _check(person_years: Floats, starts: Ints) -> None:
    wrong = ~((person_years >= 0) & (person_years < _MOST_PERSON_YEARS))
    if wrong.any():
        which = (
            f"The exposure at age {starts[wrong.argmax()]}"
            if len(person_years) > 1
            else "The population's size"
        )
        raise InputError(f"{which} is missing, negative or too large.")
    if (size := person_years.sum()) < SMALLEST_POPULATION:
        raise InputError(
            f"A population of {shown(size)} is too small for a life table; it needs {SMALLEST_POPULATION:,}."
        )
    if (empty := (person_years == 0) & (starts < LOWEST_LAST_AGE)).any():
        raise InputError(f"The exposure at age {starts[empty.argmax()]} is 0.")
