"""Fit any law to one table or a stack."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from hlyl.advice import option
from hlyl.arrays import Flags, Floats, Ints, ratio
from hlyl.errors import InputError, NoEstimate, choose
from hlyl.laws import LAWS, least_squares
from hlyl.laws.fits import Fits, LawFit
from hlyl.laws.law import Law, conditional_curve, is_conditional
from hlyl.results.estimates import Estimates
from hlyl.table import AGES, LifeTable, Stack, Tables, check_age_range, stack

POOR_FIT = 0.5
HIGH_INFANT_MORTALITY = 0.05


def fit_law(table: LifeTable, law: str, from_age: int | None = None, to_age: int | None = None) -> LawFit:
    """Fit a law to one table. Raises NoEstimate, with what to try, if the fit fails.

    >>> hlyl.fit_law(hlyl.example_table("female"), "gompertz").r_squared > 0.95
    True
    """
    fits = fit_laws(table, law, from_age, to_age)
    if not fits.converged[0]:
        raise NoEstimate(fits.notes[0])
    parameters, errors = (
        dict(zip(fits.law.parameters, values[0].tolist(), strict=True))
        for values in (fits.parameters, fits.standard_errors)
    )
    return LawFit(
        fits.law.name, parameters, errors, float(fits.r_squared[0]), fits.ages, True, fits.notes[0], table
    )


def fit_laws(tables: Tables, law: str, from_age: int | None = None, to_age: int | None = None) -> Fits:
    """Fit a law to many tables at once. A density is fitted to the deaths of those who reach `from_age`.

    >>> hlyl.fit_laws(hlyl.example_table("female"), "makeham", 40, 90).ages
    (40, 90)
    """
    chosen, many = LAWS[choose("law", law, LAWS)], stack(tables)
    first, last = check_age_range(
        chosen.ages[0] if from_age is None else from_age, chosen.ages[1] if to_age is None else to_age
    )
    if last - first <= len(chosen.parameters):
        raise InputError(f"Ages {first} to {last} are too few to fit {len(chosen.parameters)} parameters.")
    starts = np.maximum(many.first_ages, first)
    if (starts == first).all():
        return _fit(chosen, many, first, last)
    return _fit_from_own_starts(chosen, many, starts, (first, last))


def _fit_from_own_starts(law: Law, many: Stack, starts: Ints, asked: tuple[int, int]) -> Fits:
    """A table that starts later than the ages asked for is fitted from its own first age."""
    count, last = len(many), asked[1]
    parameters, errors = np.full((2, count, len(law.parameters)), np.nan)
    r_squared, converged = np.full(count, np.nan), np.zeros(count, dtype=bool)
    notes = [f"The table starts at age {start}, too late for a fit that ends at {last}." for start in starts]
    for start in np.unique(starts[last - starts > len(law.parameters)]).tolist():
        rows = np.flatnonzero(starts == start)
        part = _fit(law, many.take(rows), start, last)
        parameters[rows], errors[rows] = part.parameters, part.standard_errors
        r_squared[rows], converged[rows] = part.r_squared, part.converged
        moved = f"The fit begins at age {start}, where the table does." if start > asked[0] else ""
        for row, note in zip(rows.tolist(), part.notes, strict=True):
            notes[row] = f"{note} {moved}".strip()
    ages = (int(starts.min()), last)
    return Fits(law, ages, parameters, errors, r_squared, converged, notes, many.labels, starts)


def _fit(chosen: Law, many: Stack, first: int, last: int) -> Fits:
    used = slice(first, last + 1)
    observed = many.mx[:, used]
    if chosen.target == "deaths":
        observed = ratio(many.dx[:, used], many.lx[:, first : first + 1])
    if chosen.target == "log rates":
        observed = np.log(np.where(observed > 0, observed, np.nan))
    x = AGES[used] + chosen.offset
    solution = solve_law(chosen, x, observed)
    return _judge(chosen, (first, last), many, observed, solution)


def solve_law(law: Law, x: Floats, observed: Floats, start: Floats | None = None) -> least_squares.Solution:
    """The best solution over the law's starting values, in the fitted parameters (see `natural`)."""
    solve = partial(
        least_squares.solve,
        _model(law, x),
        observed=observed,
        most_steps=law.most_steps,
        hopeless=partial(_hopeless, law),
    )
    if start is not None:
        return solve(start)
    with np.errstate(all="ignore"):
        starts = [_fitted(law, values, len(observed)) for values in law.starts(x, observed)]
    best, *others = map(solve, starts)
    for other in others:
        better = other.converged & (~best.converged | (other.loss < best.loss))
        for name in least_squares.Solution.__dataclass_fields__:
            getattr(best, name)[better] = getattr(other, name)[better]
    return best


def natural(law: Law, fitted: Floats) -> list[Floats]:
    """The law's parameters as columns, from the logarithms in which most are fitted."""
    return [
        fitted[:, i : i + 1] if name in law.signed else np.exp(fitted[:, i : i + 1])
        for i, name in enumerate(law.parameters)
    ]


def _hopeless(law: Law, fitted: Floats) -> Flags:
    return law.hopeless(*natural(law, fitted))[:, 0] if law.hopeless else np.zeros(len(fitted), dtype=bool)


def _fitted(law: Law, values: Sequence[Floats | float], count: int) -> Floats:
    columns = [v if name in law.signed else np.log(v) for name, v in zip(law.parameters, values, strict=True)]
    return np.column_stack([np.broadcast_to(column, count) for column in columns])


def _model(law: Law, x: Floats) -> least_squares.Model:
    def numerical(fitted: Floats) -> tuple[Floats, Sequence[Floats]]:
        def at(shift: Floats | float) -> Floats:
            return conditional_curve(law, x, natural(law, fitted + shift))

        steps = [1e-7 if name in law.signed else 1e-5 for name in law.parameters]
        return at(0.0), [(at(shift) - at(-shift)) / (2 * shift.max()) for shift in np.diag(steps)]

    def model(fitted: Floats) -> tuple[Floats, Sequence[Floats]]:
        if law.slopes and not is_conditional(law, x):
            curve, slopes = law.slopes(x, *natural(law, fitted))
        else:
            curve, slopes = numerical(fitted)
        if law.target == "log rates":
            return np.log(curve), [slope / curve for slope in slopes]
        return curve, slopes

    return model


def _judge(
    law: Law, ages: tuple[int, int], many: Stack, observed: Floats, solution: least_squares.Solution
) -> Fits:
    with np.errstate(all="ignore"):
        columns = natural(law, solution.parameters)
        points = (~np.isnan(observed)).sum(1)
        spread = np.nansum((observed - (np.nansum(observed, axis=1) / points)[:, None]) ** 2, axis=1)
        r_squared = 1 - ratio(solution.loss, spread)
        stalled = ~solution.converged & ~_hopeless(law, solution.parameters)
        ageing = law.plausible(*columns)[:, 0] if law.plausible else np.full(len(many), True)
    sound = solution.converged & ageing & (points > len(columns))
    parameters = np.where(sound[:, None], np.hstack(columns), np.nan)

    errors = np.full(parameters.shape, np.nan)
    normal = solution.normal[sound] * (1 + 1e-13 * np.eye(len(columns)))
    variance = np.diagonal(np.linalg.inv(normal), axis1=1, axis2=2)
    errors[sound] = np.sqrt(
        np.abs(variance) * (solution.loss[sound] / (points[sound] - len(columns)))[:, None]
    )
    errors *= np.where([name in law.signed for name in law.parameters], 1.0, parameters)

    fit = f"The {law.name.replace('_', ' ').capitalize()} fit"
    infants = (many.qx[:, 0] > HIGH_INFANT_MORTALITY) & (ages[0] == 0)
    verdict = (
        Estimates.of(np.zeros(len(many)))
        .refuse(
            ~sound & infants,
            lambda i: (
                f"{fit} collapses onto early deaths: infant mortality is high ({many.qx[i, 0]:.0%}). "
                f"Fit from a later age, such as {option('from_age', 30)}."
            ),
        )
        .refuse(stalled, f"{fit} did not converge on ages {ages[0]} to {ages[1]}. Try other ages.")
        .refuse(
            ~sound, f"{fit} follows early deaths, not ageing. Fit from a later age with {option('from_age')}."
        )
        .warn(
            r_squared < POOR_FIT,
            lambda i: f"{fit} is poor (R² {r_squared[i]:.2f}); {option('from_age')} may help.",
        )
    )
    return Fits(
        law, ages, parameters, errors, np.where(sound, r_squared, np.nan), sound, verdict.notes, many.labels
    )
