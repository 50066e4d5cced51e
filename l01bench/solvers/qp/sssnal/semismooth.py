"""The semismooth Newton method for SSsNAL's subproblem (Algorithm 3 of Niu et al.).

It minimises ψ(w), whose gradient is Q(w − p) with p = Π(x − σ(Qw + c)). The argument of the
projection, `shifted`, is updated by each step and never recomputed, so that rounding errors are
relative to the step and not multiplied by σ.
"""

from functools import partial
from time import perf_counter
from typing import NamedTuple

import numpy as np

from l01bench.numerics.compiling import compiled
from l01bench.numerics.lapack import add_multiple
from l01bench.numerics.threads import interruptibly, stop_if_cancelled
from l01bench.problems.projection import clip, find_root, shift_onto_plane
from l01bench.problems.qmatrix import Factor, Gram
from l01bench.solvers.qp.sssnal.newton_systems import (
    Scatter,
    add_image,
    inner_product,
    longest_step,
    newton_step,
)

MOST_STEPS = 40
_SECONDS_PER_CALL = 1.0
"""Python sees Ctrl-C only between compiled calls."""


class Constraints(NamedTuple):
    normal: np.ndarray
    level: float
    lower: np.ndarray
    upper: np.ndarray


class Subproblem(NamedTuple):
    centre: np.ndarray
    """x."""
    sigma: float
    accuracy: float
    """δ in the paper's criterion (B), which is the stop."""


class Iterate(NamedTuple):
    shifted: np.ndarray
    dual: np.ndarray
    """The image of w."""
    gap: np.ndarray
    """The image of w − p, where p starts as x."""
    scatter: Scatter


def minimise_subproblem(
    matrix: Factor | Gram, constraints: Constraints, subproblem: Subproblem, iterate: Iterate,
    deadline: float,
) -> tuple[np.ndarray, float, int]:  # fmt: skip
    """Returns p, ‖p − x‖ and the number of steps, and updates `iterate`. Any p is feasible."""
    projected, steps, done = subproblem.centre.copy(), 0, False
    at_once = int(_SECONDS_PER_CALL / longest_step(matrix))
    while not done:
        stop_if_cancelled()
        span = steps, min(MOST_STEPS, steps + max(1, at_once))
        run = partial(_run, matrix, constraints, subproblem, iterate, projected, span)
        moved, steps, done = run() if at_once else interruptibly(run)
        done = done or perf_counter() > deadline
    return projected, moved, steps


@compiled
def _run(
    matrix: Factor | Gram, constraints: Constraints, subproblem: Subproblem, iterate: Iterate,
    projected: np.ndarray, span: tuple[int, int],
) -> tuple[float, int, bool]:  # fmt: skip
    """Take the steps in this span. Returns ‖p − x‖, the steps in all, and whether it is done."""
    normal, level, lower, upper = constraints
    (centre, sigma, accuracy), (shifted, dual, gap, scatter) = subproblem, iterate
    size = len(centre)
    change, free = np.empty(size), np.zeros(size, np.bool_)
    length = 0.0
    for steps in range(span[0], MOST_STEPS + 1):
        shift_onto_plane(shifted, normal, level, lower, upper)
        moved, switched = 0.0, 0
        for i in range(size):
            value = clip(shifted[i], lower[i], upper[i])
            inside = (value > lower[i]) & (value < upper[i])
            change[i] = projected[i] - value
            switched += (inside != free[i]) | ((change[i] != 0) & ~inside)
            projected[i], free[i] = value, inside
            moved += (value - centre[i]) ** 2
        add_image(matrix, change, gap)

        # ψ is quadratic on each piece, so a full step that stays on its piece is exact.
        exact = length == 1.0 and switched == 0
        close = steps > 0 and sigma * inner_product(matrix, gap, gap) <= accuracy**2 * moved
        if exact or close or steps == MOST_STEPS:
            break
        if steps == span[1]:
            return np.sqrt(moved), steps, False

        step, direction = newton_step(matrix, free, normal, sigma, gap, scatter)
        slope = sigma * inner_product(matrix, step, gap)
        curvature = sigma * abs(inner_product(matrix, step, step))
        _keep_on_plane(direction, normal, free, sigma)
        if slope < 0:
            length = find_root(shifted, direction, lower, upper, slope, curvature, 1.0, -slope / 20)
        elif steps == 0:
            length = 1.0  # the slope is lost in rounding, so this is iterative refinement
        else:
            break
        add_multiple(-length, direction, shifted)
        add_multiple(length, step, dual)
        add_multiple(length, step, gap)
    return np.sqrt(moved), steps, True


@compiled
def _keep_on_plane(
    direction: np.ndarray, normal: np.ndarray, free: np.ndarray, sigma: float
) -> None:
    """Scale Qd by σ and add the multiplier's own Newton step.

    The line search then moves w and the multiplier together and needs no projection.
    """
    along, length = 0.0, 0.0
    for i in range(len(direction)):
        share = normal[i] if free[i] else 0.0
        along += share * direction[i]
        length += share * share
    shift = along / length if length > 0 else 0.0
    for i in range(len(direction)):
        direction[i] = sigma * (direction[i] - shift * normal[i])
