"""`sampling_intervals`, which takes the exposures in any form that people have them in."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from hlyl.advice import option
from hlyl.api.gate import TableInput, as_table
from hlyl.api.series import ages_of_list, by_age
from hlyl.bootstrap.exposure import exposure_by_age
from hlyl.bootstrap.intervals import Intervals, intervals
from hlyl.errors import InputError, NoEstimate
from hlyl.reading.lists.exposure import read_exposure
from hlyl.reading.lists.finding import Source
from hlyl.table import starts_too_late

Exposures: TypeAlias = "ArrayLike | Source | None"


def sampling_intervals(
    table: TableInput,
    exposure: Exposures = None,
    method: str = "direct",
    *,
    level: float = 0.95,
    replicates: int = 1000,
    seed: int = 0,
    ages: ArrayLike | None = None,
    exposure_columns: Mapping[str, str] | None = None,
) -> Intervals:
    """Intervals for `hlyl`, `weibull_shape`, `modal_age` and `e0`. They cover chance only, not the method's error.

    `exposure` is not needed if the table was built from exposures. It may be the population's size; or the
    person-years in each group that starts at `ages`, in each row of the table's source, or at each single age
    from 0; or a Series with the ages as its index; or a file, a DataFrame or rows with columns for age and
    exposure, which `exposure_columns` can name.

    >>> list(hlyl.sampling_intervals(hlyl.example_table("female"), 500_000, replicates=100))
    ['hlyl', 'weibull_shape', 'modal_age', 'e0']
    """
    one, note = as_table(table), ""
    given: Any = exposure
    if one.first_age:
        raise NoEstimate(starts_too_late(one.first_age, "a sampling interval"))
    if _has_ages(given):
        if ages is not None:
            raise InputError("These exposures have their own ages, so leave out ages.")
        read = read_exposure(given, one.label, columns=exposure_columns)
        given, ages, note = read.person_years, read.ages, " ".join(read.notes)
    elif exposure_columns:
        raise InputError(f"{option('exposure_columns')} goes with a file given as {option('exposure')}.")
    else:
        ages, columns = by_age(ages, {"exposure": given}, ages_of_list)
        given = columns["exposure"]
    found = intervals(one, exposure_by_age(one, given, ages), method, level, replicates, seed)
    found["hlyl"] = replace(found["hlyl"], note=f"{found['hlyl'].note} {note}".strip())
    return found


def _has_ages(given: Any) -> bool:
    """A file, rows, or a DataFrame that has several columns or an index with a name such as "age"."""
    if hasattr(given, "iloc"):
        return bool(given.ndim > 1 and (given.index.name is not None or given.shape[1] > 1))
    return isinstance(given, str | os.PathLike) or (
        isinstance(given, Sequence) and any(isinstance(row, list | tuple) and len(row) > 1 for row in given)
    )
