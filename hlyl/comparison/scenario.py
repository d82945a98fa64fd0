"""What if mortality were different: a life table rebuilt under changed rates."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from hlyl.advice import caller, option
from hlyl.arrays import Floats
from hlyl.construction.identities import build_columns
from hlyl.construction.same_form import VISIBLE_YEARS, life_expectancy_used, unrounded
from hlyl.errors import InputError
from hlyl.notes import Kind, Note, shown
from hlyl.table import AGES, OPEN_AGE, Columns, LifeTable, check_age, check_age_range

# A large factor would otherwise take q past 1 at the oldest ages.
HIGHEST_QX = 0.99


def scale_mortality(
    table: LifeTable,
    factor: float | None = None,
    from_age: int = 0,
    to_age: int = OPEN_AGE,
    improvement: float | None = None,
    years: float | None = None,
    overrides: Mapping[int, float] | None = None,
) -> LifeTable:
    """The life table with changed mortality.

    Multiply mx by factor·(1 − improvement)^years from `from_age` through `to_age`, and rebuild the table.
    `improvement` and `years` go together. `overrides` then sets qx at single ages.

    >>> table = hlyl.life_table(mx=[0.02] * 111)
    >>> round(hlyl.scale_mortality(table, 2).e0)
    25
    """
    first, last = ages_changed(table, from_age, to_age)
    if factor is None and improvement is None and years is None and (first, last) != (0, OPEN_AGE):
        raise InputError(
            f"{option('from_age')} and {option('to_age')} say where mortality changes, but nothing changes it. "
            f"Give {option('factor')} or {option('improvement')} too."
        )
    multiplier = _checked_factor(factor) * _improved(improvement, years)
    factors = np.where((first <= AGES) & (last >= AGES), multiplier, 1.0)
    q, a, f = table.qx[:-1], table.ax[:-1], factors[:-1]
    # q from f·m, written so that a factor of 1 gives back q to the last digit.
    qx = np.minimum(f * q / (1 + (f - 1) * (1 - a) * q), np.maximum(q, HIGHEST_QX))
    for age, value in () if overrides is None else overrides.items():
        qx[_checked_override(table, age, value)] = value
    values = build_columns(qx, a, table.mx[-1] * factors[-1], float(table.lx[table.first_age]))
    return as_scenario(table, values, Note("Rebuilt under a scenario.", Kind.SOURCE))


def ages_changed(table: LifeTable, from_age: int, to_age: int) -> tuple[int, int]:
    first, last = check_age_range(from_age, to_age)
    if last < table.first_age:
        raise InputError(
            f"{option('to_age', last)} changes nothing, because the table starts at age {table.first_age}."
        )
    return first, last


def as_scenario(baseline: LifeTable, values: Floats, *notes: str) -> LifeTable:
    """The baseline with these columns. It keeps its source's age groups, but no longer its source's figures."""
    before = unrounded(baseline)
    if origin := baseline.origin:
        rates = origin.group_rates_under(before, Columns(values)) if origin.is_abridged else None
        origin = replace(origin, e0=None, group_rates=rates, columns={})
    own, complete = life_expectancy_used(baseline), before.ex[baseline.first_age]
    if abs(own - complete) > VISIBLE_YEARS:
        warning = (
            f"The scenario starts from the completed table, whose life expectancy is {complete:.2f}, and not from "
            f"the source's {own:.2f}. That difference is no effect of the scenario."
        )
        notes = (Note(warning, Kind.COMPLETED_BASELINE), *notes)
    return LifeTable(values, baseline.label, (*baseline.notes, *notes), origin)


def _checked_factor(factor: float | None) -> float:
    if factor is not None and not 0 < factor < np.inf:
        raise InputError(f"The factor must be above 0, not {factor:g}.")
    return 1.0 if factor is None else factor


def _improved(improvement: float | None, years: float | None) -> float:
    """What a yearly improvement has multiplied mortality by after so many years."""
    if improvement is not None and not -1 < improvement < 1:
        raise InputError(f"The yearly improvement is a share, such as 0.02 for 2%; not {improvement:g}.")
    if years is not None and not 0 <= years <= 500:
        raise InputError(f"The years of improvement must be from 0 to 500, not {shown(years)}.")
    if not (improvement or years):
        return 1.0
    if improvement is None or years is None:
        span = option("for_years" if caller() == "command" else "years")
        raise InputError(f"{option('improvement')} and {span} go together. Give both.")
    return float((1 - improvement) ** years)


def _checked_override(table: LifeTable, age: float, qx: float) -> int:
    if not 0 <= qx < 1:
        raise InputError(f"The override at age {age:g} is {qx:g}; qx must be from 0 to below 1.")
    if check_age("An override's age", age, OPEN_AGE - 1) < table.first_age:
        raise InputError(f"There is an override at age {age:g}, but the table starts at {table.first_age}.")
    return int(age)
