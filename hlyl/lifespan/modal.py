"""The modal age at death (Dotlačilová; Kannisto 2001)."""

import numpy as np

from hlyl.arrays import highest, ratio
from hlyl.errors import choose
from hlyl.laws.fitting import fit_laws
from hlyl.laws.law import LOWEST_CENTRE
from hlyl.lifespan.pspline import AMONG_THE_YOUNG, SMOOTHED_AGES, smoothed_mode
from hlyl.results.estimates import Estimates
from hlyl.table import OPEN_AGE, Stack, Tables, check_age_range, stack

MODAL_METHODS = ("weibull", "observed", "interpolated", "pspline")
FIT_AGES = (60, 90)
ADULT_AGE = 15
_DEFAULT_AGES = {"weibull": FIT_AGES, "pspline": SMOOTHED_AGES}


def modal_age(
    tables: Tables, method: str = "weibull", from_age: int | None = None, to_age: int | None = None
) -> Estimates:
    """The age at which most adults die.

    The ages are those fitted (60 to 90 for `weibull`, from 10 for `pspline`) or searched (from 15). `pspline`
    smooths the deaths and exposures by single age. Without them it smooths the table's dx and Lx, and says so.

    >>> hlyl.modal_age(hlyl.example_table("female"), "observed").value
    88.5
    """
    method, many = choose("modal age method", method, MODAL_METHODS), stack(tables)
    default = _DEFAULT_AGES.get(method, (ADULT_AGE, OPEN_AGE - 1))
    first, last = check_age_range(
        default[0] if from_age is None else from_age, default[1] if to_age is None else to_age
    )
    if method == "weibull":
        return _from_hazard(many, first, last).named("modal_age", many.labels)
    if method == "pspline":
        return smoothed_mode(many, first, last).named("modal_age", many.labels)
    first, last = check_age_range(max(first, 1), min(last, OPEN_AGE - 1))
    most, position = highest(many.dx[:, first : last + 1])
    age, rows = first + position, np.arange(len(many))
    within = np.full(len(many), 0.5)
    if method == "interpolated":
        rise, fall = most - many.dx[rows, age - 1], most - many.dx[rows, age + 1]
        within = np.where((rise >= 0) & (fall >= 0), np.nan_to_num(ratio(rise, rise + fall), nan=0.5), 0.5)
    return (
        Estimates.of(age + within)
        .named("modal_age", many.labels)
        .refuse(~(most > 0), f"The table has no deaths at ages {first} to {last}.")
        .warn(
            (age == np.maximum(first, many.first_ages)) | (age == last),
            "The most deaths are at the edge of the ages searched.",
        )
        .warn(age < LOWEST_CENTRE, AMONG_THE_YOUNG)
    )


def _from_hazard(many: Stack, first: int, last: int) -> Estimates:
    """Deaths peak where μ' = μ², so for μ = (x/T)^a at (a·T^a)^(1/(a+1))."""
    fits = fit_laws(many, "power", first, last)
    a, T = fits.parameters.T
    return Estimates(np.exp((np.log(a) + a * np.log(T)) / (a + 1)), fits.notes)
