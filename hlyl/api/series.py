"""Columns of numbers, which may be pandas Series that carry their ages: a life table, or a list by age."""

import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hlyl.construction import complete
from hlyl.construction.raw import LOWEST_LAST_AGE
from hlyl.errors import InputError
from hlyl.reading.cells.ages import parse_age
from hlyl.reading.cells.vocabulary import is_age_header
from hlyl.table import LifeTable

# Infant mortality is at least this many times that of the next age, and no later age stands out so.
_INFANT_EXCESS = 2.5
_NARROWEST_GROUP = 5

# The ages of a Series, from its name and itself; None where its index only numbers the rows.
AgesOf = Callable[[str, Any], list[int] | None]


def life_table(
    *, ages: ArrayLike | None = None, sex: str = "", year: int | str = "", **columns: ArrayLike
) -> LifeTable:
    """Build a table from `qx`, `mx`, `lx` or `dx`, or from `deaths` and `exposure`.

    `ages` are the ages at which the rows start, as numbers or as labels such as "1-4" and "85+". Without them,
    a Series gives its ages by its index, and a list starts at age 0. The last row is the open group, except
    that a last qx below 1 is a closed age.

    >>> table = hlyl.life_table(mx=[0.02] * 111)
    >>> round(table.e0)  # With a constant death rate, life expectancy is its inverse.
    50
    """
    ages, columns = by_age(ages, columns, _ages_of_table)
    return complete.life_table(ages=ages, sex=sex or "", year=year or "", **columns)


def by_age(
    ages: ArrayLike | None, columns: Mapping[str, Any], ages_of: AgesOf
) -> tuple[ArrayLike | None, dict[str, Any]]:
    """The ages, as given or else from the Series' index, and the columns in the order of those ages."""
    series = {name: one for name, one in columns.items() if is_series(one)}
    if ages is None:
        known = [found for name, one in series.items() if (found := ages_of(name, one)) is not None]
        if any(sorted(found) != sorted(known[0]) for found in known):
            raise InputError(f"{' and '.join(series)} are indexed by different ages. Align them first.")
        if not known:
            return None, dict(columns)
        ages = sorted(known[0])
    labels = np.ravel(np.asarray(ages, dtype=object)).tolist()
    if any(isinstance(label, str) for label in labels):
        ages = labels = _starts(labels)
    return ages, {**columns, **{name: _in_order(one, labels) for name, one in series.items()}}


def as_list(given: Any, heading: str) -> Any:
    """A Series as the rows of a list by age, under its own name or else `heading`. Anything else is left as it is."""
    if not is_series(given):
        return given
    ages = ages_of_list(heading, given)
    if ages is None:
        raise InputError(
            "The index of this Series does not hold ages. Set the ages as its index, named 'age'."
        )
    rows = sorted(zip(ages, given.tolist(), strict=True))
    return [["age", given.name if isinstance(given.name, str) else heading], *map(list, rows)]


def is_series(given: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(given, pandas.Series)


def ages_of_list(name: str, series: Any) -> list[int] | None:
    """A list may have few groups and start at any age, so numbers at even, small steps are taken for row numbers."""
    ages, labels = _ages_in_index(series), series.index.tolist()
    if ages is None or _age_level(series) is not None or any(isinstance(label, str) for label in labels):
        return ages
    steps = set(np.diff(sorted(ages)).tolist())
    is_every_age = steps == {1} and min(ages) == 0 and max(ages) >= LOWEST_LAST_AGE
    numbers_rows = max(steps, default=0) < _NARROWEST_GROUP and len(steps) < 2
    return None if numbers_rows and not is_every_age else ages


def _in_order(series: Any, ages: Sequence[Any]) -> Any:
    """A Series that has these ages in another order is lined up with them. Any other is taken as it comes."""
    own = [age and age.start for age in map(parse_age, _index(series))]
    is_reordered = len(own) == len(set(own)) == len(ages) and set(own) == set(ages)
    return series.iloc[[own.index(age) for age in ages]] if is_reordered else series


def _starts(labels: Sequence[object]) -> list[int]:
    ages = list(map(parse_age, labels))
    if None in ages:
        position = ages.index(None)
        raise InputError(f"Row {position + 1}: {labels[position]!r} is not an age. Give the ages with ages=.")
    return [age.start for age in ages if age]


def _age_level(series: Any) -> object:
    return next((level for level in series.index.names if is_age_header(str(level))), None)


def _index(series: Any) -> list[object]:
    level = _age_level(series)
    return list((series.index if level is None else series.index.get_level_values(level)).tolist())


def _ages_in_index(series: Any) -> list[int] | None:
    labels = _index(series)
    ages = list(map(parse_age, labels))
    has_age_labels = any(ages) and any(isinstance(label, str) for label in labels)
    return (
        _starts(labels) if _age_level(series) is not None or has_age_labels or (ages and all(ages)) else None
    )


def _ages_of_table(name: str, series: Any) -> list[int] | None:
    """None where the index only numbers the rows, as it does after filtering a long DataFrame."""
    if _age_level(series) is None and len(series) > 1 and _index(series) == list(range(1, len(series) + 1)):
        if name != "lx" and series.iloc[0] > _INFANT_EXCESS * series.iloc[1]:
            return None
        raise InputError(
            f"The index of {name} starts at 1, so it may hold ages or row numbers. Give the ages with ages=."
        )
    return _ages_in_index(series)
