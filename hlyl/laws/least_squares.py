"""Levenberg-Marquardt on a stack of problems at once. Undamped, it is the workbook's Gauss-Newton."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from hlyl.arrays import Flags, Floats

# Parameters (problems, k) to the curve (problems, points) and its derivative by each parameter.
Model = Callable[[Floats], tuple[Floats, Sequence[Floats]]]
# Parameters (problems, k) to a flag for each problem.
Verdict = Callable[[Floats], Flags]

TOLERANCE = 1e-7
LONGEST_STEP = 0.5
# Curves worked out together: few enough that their arrays stay in the processor's cache.
_BATCH = 256


@dataclass(frozen=True, eq=False)
class Solution:
    """`normal` is J'J at the solution."""

    parameters: Floats
    loss: Floats
    normal: Floats
    converged: Flags


@np.errstate(all="ignore")
def solve(model: Model, start: Floats, observed: Floats, most_steps: int, hopeless: Verdict) -> Solution:
    """Minimise each row's sum of squares. NaN in `observed` marks a point to leave out.

    Each step works on the problems still `active`, so a converged one costs nothing more.
    """
    parameters = start.copy()
    gaps = bool(np.isnan(observed).any())
    loss, normal, gradient = _linearise(model, parameters, observed, gaps)
    converged = np.zeros(len(loss), dtype=bool)
    active = np.flatnonzero(np.isfinite(loss + normal.sum((1, 2))))
    damping = np.zeros(len(active))
    for _ in range(most_steps):
        curvature, slope = normal[active], gradient[active]
        step = _step(curvature, slope, 0.0)
        informed = np.diagonal(curvature, axis1=1, axis2=2).min(1) > 1e-100
        converged[active] = settled = (np.abs(step).max(1) < TOLERANCE) & informed
        going = ~settled & informed & (damping < 1e8) & ~hopeless(parameters[active])
        if not going.any():
            break
        if damping.any():
            step = _step(curvature, slope, damping)
        active, damping = active[going], damping[going]
        trial = parameters[active] + step[going].clip(-LONGEST_STEP, LONGEST_STEP)
        new_loss, new_normal, new_gradient = _linearise(model, trial, observed[active], gaps)
        better = (new_loss <= loss[active] * (1 + 1e-12)) & np.isfinite(new_normal.sum((1, 2)))
        moved = active[better]
        parameters[moved], loss[moved] = trial[better], new_loss[better]
        normal[moved], gradient[moved] = new_normal[better], new_gradient[better]
        damping = np.where(better, damping / 3 * (damping > 1e-6), np.maximum(damping * 5, 1e-3))
    return Solution(parameters, loss, normal, converged)


def _linearise(
    model: Model, parameters: Floats, observed: Floats, gaps: bool
) -> tuple[Floats, Floats, Floats]:
    """The loss, J'J and J'r of each problem."""
    problems, count = parameters.shape
    loss, gradient = np.empty(problems), np.empty((problems, count))
    normal = np.empty((problems, count, count))
    for first in range(0, problems, _BATCH):
        rows = slice(first, first + _BATCH)
        curve, slopes = model(parameters[rows])
        residual = observed[rows] - curve
        if gaps:
            used = ~np.isnan(observed[rows])
            residual, slopes = np.where(used, residual, 0.0), [np.where(used, slope, 0.0) for slope in slopes]
        loss[rows] = np.vecdot(residual, residual)
        for i, slope in enumerate(slopes):
            gradient[rows, i] = np.vecdot(slope, residual)
            for j in range(i + 1):
                normal[rows, i, j] = normal[rows, j, i] = np.vecdot(slope, slopes[j])
    return loss, normal, gradient


def _step(normal: Floats, gradient: Floats, damping: Floats | float) -> Floats:
    # The small ridge keeps one singular problem from stopping all the others.
    stretch = 1 + 1e-13 + damping
    if gradient.shape[1] == 2:
        # Cramer's rule is several times faster than a call to LAPACK for each problem.
        uu, uv, vv = normal[:, 0, 0] * stretch, normal[:, 0, 1], normal[:, 1, 1] * stretch
        ru, rv = gradient.T
        return np.transpose(np.array([vv * ru - uv * rv, uu * rv - uv * ru]) / (uu * vv - uv * uv))
    damped, diagonal = normal.copy(), np.arange(gradient.shape[1])
    damped[:, diagonal, diagonal] = normal[:, diagonal, diagonal] * np.reshape(stretch, (-1, 1)) + 1e-300
    return np.linalg.solve(damped, gradient[..., None])[..., 0].astype(np.float64)
