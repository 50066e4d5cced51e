"""SSsNAL as its paper prints it, with none of the additions of `sssnal` and `working_set`.

    minimise ½ xᵀQx + cᵀx  subject to  a·x = d,  lower ≤ x ≤ upper

Niu, Wang, Tang, Wang and Song, "A sparse semismooth Newton based augmented Lagrangian method for
large-scale support vector machines", Algorithms 1, 3 and 4; `breakpoints` has Algorithm 2. A
subproblem minimises ψ(w), whose gradient is Q(w − p) with p = Π(u) and u = x − σ(Qw + c). `shifted`
is u, `projected` p, and `free` the set J. The paper gives no values for σ, μ, δ or the inner
tolerances; ours are below.
"""

from itertools import count

import numpy as np

from l01bench.history import recording
from l01bench.numerics.lapack import dot, norm
from l01bench.problems.column_store import PAPERS_ENTRIES
from l01bench.problems.qp import BoxQP
from l01bench.solvers.qp.published.breakpoints import project_by_breakpoints
from l01bench.solvers.qp.published.dual_space import dual_space
from l01bench.solvers.solution import Solution, Status, Stopping

_MOST_GRADIENT_STEPS = 50  # section 4.2
_GRADIENT_TOLERANCE = 2.0
"""ε_G, over the size of the first gradient."""
_MOST_NEWTON_STEPS = 50
_SUFFICIENT_DECREASE = 1e-4
_NEWTON_BACKTRACK, _GRADIENT_BACKTRACK = 0.5, 0.1
_SHORTEST_STEP = 1e-20
_PATIENCE = 10
"""Outer steps that may pass without a better residual."""
_FIRST_PENALTY_LINEAR, _FIRST_PENALTY_KERNEL = 1.0, 5.0
"""σ₀, in widths of the box. These, the growth and δ were the fastest of a coarse grid of values."""
_GROWTH = 3.0
_ACCURACY = 2.0
"""δ_k of criterion (B) is this over k^1.1, which has a finite sum."""
_LARGEST_PENALTY = 1e7
"""In widths of the box. Beyond it, the rounding error in σ(Qw + c) would swamp the tolerance."""


def sssnal_paper(qp: BoxQP, stopping: Stopping, start: np.ndarray | None = None) -> Solution:
    """Algorithm 1, from x = w = 0 as in section 4.1, or with both at `start`."""
    x = np.zeros(len(qp.linear)) if start is None else start
    subproblem, history = _Subproblem(qp, x), stopping.history()
    width = float(np.mean(qp.upper - qp.lower))
    first = _FIRST_PENALTY_LINEAR if qp.matrix.factor else _FIRST_PENALTY_KERNEL
    sigma, best, idle = first * width, np.inf, 0

    for iteration in count(1):
        subproblem.pose(x, sigma)
        if iteration == 1 and start is None:
            subproblem.descend(stopping)
        subproblem.minimise(_ACCURACY / iteration**1.1, stopping)
        x, gradient = subproblem.projected, subproblem.gradient_at_projected()
        residual, strict = qp.residuals(x, gradient)
        if stopping.record:
            with recording():
                history.add(objective=qp.objective(x, gradient), residual=residual)
        best, idle = (strict, 0) if strict < best else (best, idle + 1)
        status = stopping.status(strict, iteration)
        if status or idle > _PATIENCE:
            break
        sigma = min(_GROWTH * sigma, _LARGEST_PENALTY * width)

    objective, intercept = qp.objective(x, gradient), qp.multiplier(x, gradient)
    status = status or Status.STALLED
    return Solution(x, objective, residual, iteration, status, intercept, gradient, history)


class _Subproblem:
    """ψ and the point w, which carries over from one outer step to the next.

    `dual` and `gap` are the images of w and of w − p, in the sense of `dual_space`.
    """

    def __init__(self, qp: BoxQP, start: np.ndarray) -> None:
        self.qp, self.space = qp, dual_space(qp)
        self.projected, self.dual = start, self.space.image(start)
        self.gap = np.zeros(len(self.dual))

    def pose(self, centre: np.ndarray, sigma: float) -> None:
        self.centre, self.sigma = centre, sigma
        self.shifted = centre - sigma * (self.space.product(self.dual) + self.qp.linear)
        self.set_projected(project_by_breakpoints(self.qp, self.shifted))

    def set_projected(self, projected: np.ndarray) -> None:
        """Only the columns of the entries that changed are needed."""
        self.gap += self.space.image(self.projected - projected)
        self.projected, self.free = projected, self.qp.free(projected)

    def gradient_at_projected(self) -> np.ndarray:
        return self.space.product(self.dual - self.gap) + self.qp.linear

    def descend(self, stopping: Stopping) -> None:
        """Algorithm 4: gradient steps, until the free variables' columns fit in the store.

        They also stop at ε_G, which here is so large that one step usually meets it. A further
        step costs two whole products, and frees fewer columns than a Newton step does.
        """
        size, gradient = len(self.free), self.space.product(self.gap)
        fitting, small = min(size, PAPERS_ENTRIES // size), _GRADIENT_TOLERANCE * norm(gradient)
        for _ in range(_MOST_GRADIENT_STEPS):
            if not self.search(-self.space.image(gradient), _GRADIENT_BACKTRACK):
                return
            gradient = self.space.product(self.gap)
            fits = np.count_nonzero(self.free) < fitting
            if fits or norm(gradient) <= small or stopping.out_of_time():
                return

    def minimise(self, accuracy: float, stopping: Stopping) -> None:
        """Algorithm 3, stopped by criterion (B) with δ = `accuracy`.

        ψ is strongly convex with modulus 1 in the norm of Q, so it exceeds its minimum by at most
        ½ (w − p)ᵀQ(w − p). That bound needs no eigenvalue of Q, which (B') does.
        """
        for _ in range(_MOST_NEWTON_STEPS):
            step = self.space.newton_step(self.free, self.sigma, self.gap)
            if not self.search(step, _NEWTON_BACKTRACK) or stopping.out_of_time():
                return
            excess = self.sigma * self.space.inner(self.gap, self.gap)
            if excess <= (accuracy * norm(self.projected - self.centre)) ** 2:
                return

    def search(self, step: np.ndarray, backtrack: float) -> bool:
        """Move by Armijo's rule. Returns whether any length lowered ψ.

        The change in ψ is formed from differences, since near the solution ψ's own value would
        round it away.
        """
        slope, curvature = self.space.inner(step, self.gap), self.space.inner(step, step)
        shift, length = self.sigma * self.space.product(step), 1.0
        while slope < 0 and length > _SHORTEST_STEP:
            shifted = self.shifted - length * shift
            projected = project_by_breakpoints(self.qp, shifted)
            moved = projected - self.projected
            bend = dot(moved, shifted - projected) + dot(moved, moved) / 2
            change = length * slope + length**2 * curvature / 2 + bend / self.sigma
            if change <= _SUFFICIENT_DECREASE * length * slope:
                self.shifted = shifted
                self.dual += length * step
                self.gap += length * step
                self.set_projected(projected)
                return True
            length *= backtrack
        return False
