"""P2GP: two-phase gradient projection for the box QP.

After di Serafino, Toraldo, Viola and Barlow, "A two-phase gradient method for quadratic
programming problems with a single linear constraint and bounds on the variables". Projected
Barzilai-Borwein steps (ABBmin) look for the optimal face. Conjugate gradients then minimise on it
for as long as the point is *proportional*: ‖chopped gradient‖∞ ≤ Γ ‖free gradient‖. An iteration
is one step of either kind. The start, the first step and the rules that end each phase are the
authors' defaults.
"""

from collections import deque

import numpy as np

from l01bench.history import recording
from l01bench.numerics.lapack import dot
from l01bench.problems.qp import BoxQP
from l01bench.solvers.solution import Solution, Status, Stopping

_STEPS_PER_PHASE = 50
_LEAST_GRADIENT_STEPS = 5
_GRADIENT_PROGRESS, _CG_PROGRESS = 0.1, 0.5
"""A phase ends when a step's decrease falls below this share of the best in the phase."""
_SUFFICIENT_DECREASE = 1e-4


def p2gp(qp: BoxQP, stopping: Stopping, start: np.ndarray | None = None) -> Solution:
    run = _Run(qp, stopping, qp.project((qp.lower + qp.upper) / 2 if start is None else start))
    while run.status is None:
        before = run.iterations
        run.identify_face()
        while run.status is None and run.minimise_on_face():
            pass
        if run.iterations == before:
            run.status = run.status or Status.STALLED
    x, gradient = run.x, run.gradient
    objective, residual = qp.objective(x, gradient), qp.residuals(x, gradient)[0]
    intercept = qp.multiplier(x, gradient)
    return Solution(
        x, objective, residual, run.iterations, run.status, intercept, gradient, run.history
    )


class _Run:
    def __init__(self, qp: BoxQP, stopping: Stopping, x: np.ndarray) -> None:
        self.qp, self.stopping, self.x, self.gradient = qp, stopping, x, qp.gradient(x)
        self.length, self.proportion, self.iterations = self.cauchy_length(), 1.0, 0
        self.history = stopping.history()
        self.check()

    def cauchy_length(self) -> float:
        """The exact minimiser along the free gradient, with the bounds ignored."""
        direction = self.along_face(self.gradient, self.qp.free(self.x))
        curvature = dot(direction, self.qp.matrix.times(direction))
        return dot(direction, direction) / curvature if curvature > 0 else 1.0

    def check(self) -> None:
        residual, strict = self.qp.residuals(self.x, self.gradient)
        if self.stopping.record:
            with recording():
                self.history.add(
                    objective=self.qp.objective(self.x, self.gradient), residual=residual
                )
        self.status = self.stopping.status(strict, self.iterations)

    def search(self, direction: np.ndarray, on_face: bool) -> tuple[np.ndarray, np.ndarray] | None:
        """Move by a projected Armijo search. Returns the step and Q times it, or None."""
        qp, x = self.qp, self.x
        free = qp.free(x) | (not on_face)
        face = BoxQP(
            qp.matrix, qp.linear, qp.normal, qp.level, np.where(free, qp.lower, x),
            np.where(free, qp.upper, x),
        )  # fmt: skip
        for _ in range(40):
            trial = face.project(x + direction)
            step = trial - x
            product, slope = qp.matrix.times(step), dot(self.gradient, step)
            curvature = dot(step, product)
            if slope < 0 and slope + curvature / 2 <= _SUFFICIENT_DECREASE * slope:
                self.x, self.gradient = trial, self.gradient + product
                self.iterations += 1
                self.check()
                return step, product
            direction = direction * (
                np.clip(-slope / curvature, 0.01, 0.5) if curvature > 0 else 0.5
            )
        return None

    def identify_face(self) -> None:
        """Gradient steps, until the face stops changing or the decrease falls off."""
        short_lengths: deque[float] = deque(maxlen=3)
        best = 0.0
        for steps in range(1, _STEPS_PER_PHASE + 1):
            free, gradient = self.qp.free(self.x), self.gradient
            found = self.search(-self.length * gradient, on_face=False)
            if found is None or self.status:
                return
            step, product = found
            curvature, now_free = dot(step, product), self.qp.free(self.x)
            change = self.along_face(product, now_free | (step != 0))
            if curvature > 0 and change.any():
                long, short = dot(step, step) / curvature, curvature / dot(change, change)
                short_lengths.append(short)
                self.length = min(short_lengths) if short < 0.2 * long else long
            else:
                self.length *= 10
            self.length = min(self.length, 1e12)
            decrease = -dot(gradient, step) - curvature / 2
            best = max(best, decrease)
            settled = np.array_equal(free, now_free) or decrease < _GRADIENT_PROGRESS * best
            if settled and steps >= _LEAST_GRADIENT_STEPS:
                return

    def minimise_on_face(self) -> bool:
        """One run of conjugate gradients and its search. Returns whether to stay on the face."""
        free = self.qp.free(self.x)
        if self.search(self.conjugate_direction(free), on_face=True) is None:
            return False
        now_free = self.qp.free(self.x)
        reduced = self.gradient + self.qp.multiplier(self.x, self.gradient) * self.qp.normal
        held = ~now_free & (self.qp.lower < self.qp.upper)
        chopped = np.where(self.x <= self.qp.lower, -reduced, reduced)[held].max(initial=0)
        if chopped > self.proportion * np.linalg.norm(reduced[now_free]):
            self.proportion *= 1.1
            return False
        if not np.array_equal(free, now_free):
            self.proportion = max(1.0, 0.9 * self.proportion)
        return True

    def conjugate_direction(self, free: np.ndarray) -> np.ndarray:
        """Stops when the decrease falls off, or the step has outgrown the box."""
        residual = -self.along_face(self.gradient, free)
        total, direction, squares = np.zeros(len(free)), residual, dot(residual, residual)
        widest, best = float((self.qp.upper - self.qp.lower).max()), 0.0
        for _ in range(min(_STEPS_PER_PHASE, self.stopping.max_iter - self.iterations - 1)):
            if squares == 0:
                break
            product = self.along_face(self.qp.matrix.times(direction), free)
            self.iterations += 1
            curvature, across = dot(direction, product), 10 * widest / np.abs(direction).max()
            length = min(squares / curvature, across) if curvature > 0 else across
            total, residual = total + length * direction, residual - length * product
            best = max(best, length * squares)
            if length == across or length * squares < _CG_PROGRESS * best:
                break
            previous, squares = squares, dot(residual, residual)
            direction = residual + squares / previous * direction
        return total if total.any() else self.length * residual

    def along_face(self, vector: np.ndarray, free: np.ndarray) -> np.ndarray:
        """The part of a vector that keeps the equality and moves only the free variables."""
        normal = self.qp.normal * free
        length = dot(normal, normal)
        return vector * free - (dot(normal, vector) / length * normal if length else 0.0)
