"""Levenberg-Marquardt on a stack of problems at once. Undamped, it is the workbook's Gauss-Newton."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from hlyl.arrays import Flags, Floats

# Parameters (problems, k) to the curve (problems, points) and its derivative by each parameter.
Model = Callable[[Floats], tuple[Floats, Sequence[Floats]]]

TOLERANCE = 1e-7
LONGEST_STEP = 0.5
# Problems solved together: few enough that their arrays stay in the processor's cache.
_BATCH = 256


@dataclass(frozen=True, eq=False)
class Solution:
    """`normal` is J'J at the solution."""

    parameters: Floats
    loss: Floats
    normal: Floats
    converged: Flags


def solve(model: Model, start: Floats, observed: Floats, most_steps: int) -> Solution:
    """Minimise each row's sum of squares. NaN in `observed` marks a point to leave out."""
    with np.errstate(all="ignore"):
        parts = [
            _solve_batch(model, start[i : i + _BATCH].copy(), observed[i : i + _BATCH], most_steps)
            for i in range(0, len(start), _BATCH)
        ]
    return Solution(
        *(np.concatenate([getattr(part, name) for part in parts]) for name in Solution.__dataclass_fields__)
    )


def _linearise(
    model: Model, parameters: Floats, observed: Floats, gaps: bool
) -> tuple[Floats, Floats, Floats]:
    curve, slopes = model(parameters)
    residual = observed - curve
    if gaps:
        used = ~np.isnan(observed)
        residual, slopes = np.where(used, residual, 0.0), [np.where(used, slope, 0.0) for slope in slopes]
    count = len(slopes)
    normal, gradient = np.empty((len(parameters), count, count)), np.empty((len(parameters), count))
    for i, slope in enumerate(slopes):
        gradient[:, i] = np.vecdot(slope, residual)
        for j in range(i + 1):
            normal[:, i, j] = normal[:, j, i] = np.vecdot(slope, slopes[j])
    return np.vecdot(residual, residual), normal, gradient


def _step(normal: Floats, gradient: Floats, damping: Floats | float) -> Floats:
    identity = np.eye(normal.shape[-1])
    # The small ridge keeps one singular problem from stopping the whole batch.
    damped = normal * (1 + np.reshape(damping + 1e-13, (-1, 1, 1)) * identity) + 1e-300 * identity
    return np.linalg.solve(damped, gradient[..., None])[..., 0].astype(np.float64)


def _solve_batch(model: Model, parameters: Floats, observed: Floats, most_steps: int) -> Solution:
    gaps = bool(np.isnan(observed).any())
    loss, normal, gradient = _linearise(model, parameters, observed, gaps)
    converged, damping = np.zeros(len(loss), dtype=bool), np.zeros(len(loss))
    active = np.flatnonzero(np.isfinite(loss + normal.sum((1, 2))))
    for _ in range(most_steps):
        step = _step(normal[active], gradient[active], 0.0)
        informed = np.diagonal(normal[active], axis1=1, axis2=2).min(1) > 1e-100
        converged[active] = (np.abs(step).max(1) < TOLERANCE) & informed
        going = ~converged[active] & informed & (damping[active] < 1e8)
        active, step = active[going], step[going]
        if not len(active):
            break
        if damping[active].any():
            step = _step(normal[active], gradient[active], damping[active])
        trial = parameters[active] + np.clip(step, -LONGEST_STEP, LONGEST_STEP)
        new_loss, new_normal, new_gradient = _linearise(model, trial, observed[active], gaps)
        better = (new_loss <= loss[active] * (1 + 1e-12)) & np.isfinite(new_normal.sum((1, 2)))
        moved = active[better]
        parameters[moved], loss[moved] = trial[better], new_loss[better]
        normal[moved], gradient[moved] = new_normal[better], new_gradient[better]
        eased = np.where(damping[active] > 1e-6, damping[active] / 3, 0.0)
        damping[active] = np.where(better, eased, np.maximum(damping[active] * 5, 1e-3))
    return Solution(parameters, loss, normal, converged)
