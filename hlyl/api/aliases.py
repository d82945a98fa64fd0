"""Two released names for `years_lost` with its interval."""

from dataclasses import replace
from typing import TypeVar

from hlyl.api.anchor import Anchor
from hlyl.api.gate import TableInput, as_tables, shaped_like
from hlyl.errors import InputError
from hlyl.lost_years.anchored import Anchored
from hlyl.lost_years.calibration import DEFAULT_RELEASE, WHO_AGES, Calibrated
from hlyl.lost_years.direct import OLDER_AGE
from hlyl.lost_years.methods import Settings, predict
from hlyl.table import stack

Found = TypeVar("Found", bound=Calibrated)


def calibrated(tables: TableInput, release: str = DEFAULT_RELEASE, age: int = 0) -> Calibrated:
    """`years_lost(tables, "calibrated")` with its interval. Prefer `years_lost`, or `estimate` for the interval.

    It is what WHO's life expectancy less its HALE would be for these tables, at birth or at 60.

    >>> round(hlyl.calibrated(hlyl.example_table("female"), "ghe2021").estimate)
    12
    """
    return _with_interval(Calibrated, tables, "calibrated", age, Settings(release=release))


def anchored(tables: TableInput, anchor: Anchor | None = None, age: int = 0) -> Anchored:
    """`years_lost(tables, "anchored")` with its interval. Prefer `years_lost`, or `estimate` for the interval.

    The prevalence that gives the anchor's figures on the anchor's life table is applied to each of `tables`.
    It is lowered a little where life expectancy is higher than the anchor's, as it is in WHO's figures.

    >>> baseline = hlyl.example_table("female")
    >>> anchor = hlyl.Anchor(table=baseline, lost_at_birth=12, lost_at_60=6)
    >>> round(hlyl.anchored(baseline, anchor, age=60).estimate, 6)
    6.0
    """
    return _with_interval(Anchored, tables, "anchored", age, Settings(anchor=anchor or Anchor()))


def _with_interval(kind: type[Found], tables: TableInput, method: str, age: int, settings: Settings) -> Found:
    if age not in WHO_AGES:
        raise InputError(
            f"WHO gives figures at birth and at {OLDER_AGE} only, so there is no interval at age {age:g}."
        )
    given = as_tables(tables)
    many = stack(given)
    found = predict(many, method, int(age), settings)
    estimate = shaped_like(given, replace(found.lost, name=method))
    return kind.around(estimate, found.half_width, many.ex[:, int(age)])
