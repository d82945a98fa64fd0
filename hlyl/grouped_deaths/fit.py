"""Fit grouped deaths by any of the paper's four methods."""

import math

import numpy as np

from hlyl.errors import InputError, choose
from hlyl.grouped_deaths import cautions, classical, search
from hlyl.grouped_deaths.deaths import GroupedDeaths
from hlyl.grouped_deaths.distribution import Weibull3, Weibull3Fit

WEIBULL3_METHODS = ("ks", "cran", "david", "graphical")


def fit_weibull3(
    data: GroupedDeaths, method: str = "ks", location: float | None = None, first_point: float | None = None
) -> Weibull3Fit:
    """The fit by this method, with its test and its cautions."""
    method = choose("method", method, WEIBULL3_METHODS)
    if (location is not None and method != "graphical") or (first_point is not None and method != "david"):
        raise InputError("A location goes with the graphical method, and a first point with David's.")
    fit, notes = _fit(data, method, location, first_point)
    impossible = _why_impossible(fit, data)
    distance = fit.distance(data)
    accepted = False if impossible else None if data.are_shares else distance < data.critical
    mean, sd = (math.nan, math.nan) if impossible else (fit.mean, fit.sd)
    notes = [impossible, *data.notes, *notes, *_doubts_about_the_deaths(data)]
    if location is None and fit.location < cautions.AT_BOUND:
        notes.append(cautions.BOUND)
    if fit.location < 0 and fit.shape > cautions.GUMBEL_SHAPE:
        notes.append(cautions.GUMBEL)
    if accepted:
        notes.append(cautions.LENIENT)
    return Weibull3Fit(method, *fit, distance, data.critical, accepted, mean, sd, " ".join(notes).strip())


def _doubts_about_the_deaths(data: GroupedDeaths) -> list[str]:
    """The test holds only for deaths that were counted."""
    if data.are_shares:
        return [cautions.SHARES]
    total, doubts = data.deaths.sum(), []
    if abs(total - cautions.RADIX) <= cautions.RADIX_ROUNDING:
        doubts.append(cautions.LIFE_TABLE)
    if total == 100:
        doubts.append(cautions.HUNDRED)
    return [*doubts, cautions.FRACTIONS] if data.has_fractions else doubts


def _why_impossible(fit: Weibull3, data: GroupedDeaths) -> str:
    """The test sees only the class limits, so a curve can pass it and yet have people die at 500."""
    # Limits beyond any age are not in years, so nothing is known of how high they can be.
    oldest = math.inf if data.upper[-2] > cautions.OLDEST_AGE else cautions.OLDEST_AGE
    if 1 - fit.cumulative(np.array(oldest)) > cautions.MOST_STILL_ALIVE:
        return cautions.TOO_OLD
    try:
        mean = fit.mean if math.isfinite(fit.sd) else math.inf
    except OverflowError:
        return cautions.TOO_OLD
    return cautions.TOO_OLD if mean > oldest else cautions.TOO_YOUNG if mean < data.start else ""


def _fit(
    data: GroupedDeaths, method: str, location: float | None, first_point: float | None
) -> tuple[Weibull3, list[str]]:
    if method == "cran":
        return classical.cran(data), []
    if method == "graphical":
        return search.straightest(data) if location is None else classical.regression(data, location), []
    if method == "david":
        if first_point is not None:
            return classical.david(data, first_point), []
        fit, best = classical.best_david(data)
        return fit, [f"The best first point is age {best:g}."]
    if data.are_shares:
        return search.nearest_passing(data, search.closest), ["This is the fit with the least distance."]
    fit = search.nearest_passing(data, classical.regression)
    if fit.distance(data) < data.critical:
        return fit, []
    fit = search.nearest_passing(data, search.closest)
    notes = ["Regression passes the test at no γ, so β and η were chosen to minimise the distance."]
    if fit.distance(data) >= data.critical:
        notes.append("Even so, no γ passes; this is the closest fit.")
    return fit, notes
