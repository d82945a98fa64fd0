"""The papers' estimates of the years lost, which use mortality alone."""

from collections.abc import Callable

import numpy as np

from hlyl.advice import caller
from hlyl.errors import InputError
from hlyl.laws.fitting import fit_laws
from hlyl.lost_years.direct import BX_METHODS, OLDER_AGE, bx_at_older_age, bx_maximum
from hlyl.lost_years.extended import space_offset
from hlyl.lost_years.health_areas import lhly3
from hlyl.lost_years.noise import warn_of_few_deaths
from hlyl.lost_years.power_exponent import power_exponent
from hlyl.results.estimates import Estimates
from hlyl.table import Stack

WITHOUT_FITS = "The mean leaves out the Weibull and Gompertz fits: one or both are invalid here."


def _plus_one(estimates: Estimates) -> Estimates:
    return estimates.with_values(estimates.values + 1)


def _average(many: Stack, from_age: int) -> Estimates:
    direct, *others = (
        PAPERS_METHODS[name](many, from_age) for name in ("direct", "direct_mx", "weibull", "gompertz")
    )
    values = np.array([part.values for part in (direct, *others)])
    # The two fits stand or fall together, so that the mean is always of two estimates or of four.
    fitted = ~np.isnan(values[2:]).any(0)
    mean = direct.with_values(np.where(fitted, values.mean(0), values[:2].mean(0)))
    return mean.warn(~fitted, WITHOUT_FITS)


# Each gives the years lost at birth, from the tables and the age at which the fits begin.
PAPERS_METHODS: dict[str, Callable[[Stack, int], Estimates]] = {
    "direct": lambda many, _: bx_maximum(many, "direct")[0],
    "peak": lambda many, _: bx_maximum(many, "peak")[0],
    "direct_mx": lambda many, _: bx_maximum(many, "direct_mx")[0],
    "weibull": lambda many, from_age: fit_laws(many, "weibull", from_age).parameter("b"),
    "gompertz": lambda many, from_age: fit_laws(many, "gompertz", from_age).parameter("l"),
    "power": lambda many, from_age: power_exponent(many, from_age),
    "power_total": lambda many, from_age: _plus_one(power_exponent(many, from_age)),
    "average": _average,
    "health_state": lambda many, _: lhly3(many),
}


def by_papers(many: Stack, method: str, age: int, space: str, from_age: int) -> Estimates:
    """The methods that read bx give their value at `age`, and the others that at birth."""
    if method not in BX_METHODS or not age:
        lost = PAPERS_METHODS[method](many, from_age)
    elif age == OLDER_AGE:
        lost = bx_at_older_age(many, method)
    else:
        by_age = {"python": "years_lost_by_age", "command": "`hlyl by-age`", "worksheet": "HLYL_BY_AGE"}
        raise InputError(
            f"{method} is defined at birth and at {OLDER_AGE} only. For other ages use best or calibrated, or "
            f"{by_age[caller()]}."
        )
    if method in BX_METHODS:
        lost = lost.with_values(lost.values - space_offset(space))
    return warn_of_few_deaths(lost, many)
