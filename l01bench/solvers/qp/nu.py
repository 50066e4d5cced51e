"""ν-SVC and ν-SVR by the method of multipliers (Hestenes; Powell), with a box QP at each step.

The second equality of `problems/nu.py` moves into the objective, with a multiplier t and a
penalty σ:

1. x minimises ½ xᵀQx + cᵀx + t (s·x − total) + ½ σ (s·x − total)², in the box and with Σ x = 0.
   That is a box QP on Q + σ s sᵀ.
2. t grows by σ (s·x − total).
3. A few variables move so that x meets the equality. Stop if x then solves C-SVC or ε-SVR.

The penalty lets the first solve find C or ε on its way, so the later ones only polish. A search on
C or ε from outside would move many variables at each of its steps.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from l01bench.numerics.lapack import dot
from l01bench.numerics.memory import values_in
from l01bench.numerics.threads import own_threads
from l01bench.problems.nu import NuQP, on_each_side, penalised
from l01bench.problems.qp import BoxQP
from l01bench.problems.units import ORDINARY, Units, curvature, typical_pull, units_for
from l01bench.solvers.qp.decomposition.rounds import ALWAYS_STORED
from l01bench.solvers.qp.route import choose_route
from l01bench.solvers.qp.solve import solve_qp
from l01bench.solvers.qp.sssnal.augmented_lagrangian import status_at_rounding_floor
from l01bench.solvers.solution import Solution, Status, Stopping
from l01bench.solvers.watching import watched_by

_PENALTY, _PENALTY_IF_STORED, _PENALTY_FOR_COORDINATES = 10.0, 1000.0, 0.1
"""σ at first, in units of Q's curvature. A stiff one saves steps and makes each harder, most of all
for a method that moves one variable at a time."""
_MOST_EXCESS = 1e-3
"""In a narrow box the targets outweigh Q. Then σ must hold s·x within this share of the total."""
_GROWTH, _MOST_GROWTHS = 10.0, 4
"""Of σ, whenever a step fails to cut the equality's error by as much."""
_LOOSE = 1e-3
_ROUGH, _NEAR_NO_MARGIN = 0.03, 1e3
"""The tolerance while the unit is within this factor of its least, and no margin has shown."""
_MOST_SHRINKING = 64.0
"""Of the unit in one step, since a loose solve shows ρ only to a share of its own unit."""
_LARGEST_ALPHA = 1e6
"""C-SVC's mean α, in its natural unit, beyond which the margin counts as none."""
_C_WITHOUT_MARGIN = 100.0
"""In that unit too."""
_MOST_UNSAMPLED, _ONE_IN = 2000, 8
_PATIENCE = 4


def solve_nu(problem: NuQP, stopping: Stopping, cache_size: float = 200) -> tuple[BoxQP, Solution]:
    """The C-SVC or ε-SVR dual that the problem amounts to, and its solution.

    With no margin, ν-SVC defines no classifier. A C-SVC then stands in, with the status
    `NO_MARGIN`, and its residual is the share by which it misses the second equality.
    """
    with own_threads():
        if not problem.has_margin and problem.total >= problem.box.upper.sum():  # ν = 1
            return problem.box, solve_qp(problem.box, stopping, cache_size=cache_size)
        method = _Multipliers(problem, stopping, cache_size)
        idle, best, may_close = 0, np.inf, not problem.has_margin
        while True:
            method.step()
            goes_on = not stopping.status(np.inf, method.iterations)
            if may_close and goes_on and method.tube_looks_closed():
                if closed := method.without_tube():
                    return problem.box, closed
                may_close = False
            qp, solution, strict = method.measured()
            idle, best = 0 if strict < best / 2 else idle + 1, min(best, strict)
            if not method.knows_unit:  # residuals in other units say nothing of progress
                idle, best = 0, np.inf
            if status := stopping.status(strict, solution.iterations):
                return qp, replace(solution, status=status)
            if method.lacks_margin:
                return method.stand_in()
            if idle > _PATIENCE or not np.isfinite(strict):
                status = status_at_rounding_floor(solution.residual, strict, stopping)
                return qp, replace(solution, status=status)
            if method.knows_unit:
                method.tol = stopping.tol / 2 / 4**idle


class _Start(NamedTuple):
    x: np.ndarray
    t: float = 0.0
    unit: float | None = None


class _Multipliers:
    """x is always feasible, and `gradient` is its Qx + c.

    A tolerance has its usual meaning only on C-SVC's scale, so ν-SVC's steps are posed with x in a
    `unit` that follows ρ. Regression's unit is 1.
    """

    def __init__(self, problem: NuQP, stopping: Stopping, cache_size: float) -> None:
        count, matrix = len(problem.signs), problem.box.matrix
        self._stores = not matrix.factor and count <= ALWAYS_STORED
        self._stores &= 2 * count**2 <= values_in(cache_size)
        if self._stores and not matrix.gram:
            matrix = matrix.submatrix(np.arange(count))
            problem = replace(problem, box=replace(problem.box, matrix=matrix))
        self.problem, self.stopping, self.cache_size = problem, stopping, cache_size
        self.tol, self.iterations, self.method = max(stopping.tol, _LOOSE), 0, ""
        self.knows_unit, self.lacks_margin = False, False

        self._curvature = curvature(matrix, count) or 1.0
        self._least_unit = problem.total / count * self._curvature / _LARGEST_ALPHA
        self._width = float(np.mean(problem.box.upper - problem.box.lower))
        self._pull = typical_pull(problem.box.linear)
        self.x, self.t, unit = self._start()
        self.gradient = problem.box.gradient(self.x)
        self.unit = self._unit_for(unit or float(np.std(self.gradient)), 0.0)
        self._penalise(self._first_penalty())
        self._excess, self._growths = np.inf, 0

    def _start(self) -> _Start:
        """The variables that a sample's model gets most wrong are filled in turn."""
        problem, signs, box = self.problem, self.problem.signs, self.problem.box
        zeros, order = np.zeros(len(signs)), np.random.default_rng(0).permutation(len(signs))
        if len(signs) <= _MOST_UNSAMPLED:
            order = order if problem.has_margin else np.argsort(signs * box.linear, kind="stable")
            return _Start(problem.feasible(zeros, order))
        order = order[(box.lower < box.upper)[order]]
        index = np.sort(np.concatenate([order[signs[order] == s][::_ONE_IN] for s in (1, -1)]))
        with watched_by(None):
            sample = _Multipliers(problem.sample(index), self.stopping, self.cache_size)
            for _ in range(_PATIENCE):
                sample.step()
                if sample.knows_unit or sample.lacks_margin:
                    break
        guess = zeros.copy()
        guess[index] = sample.x
        order = np.argsort(signs * box.gradient(guess), kind="stable")
        return _Start(problem.feasible(zeros, order), sample.t, sample.unit)

    def _first_penalty(self) -> float:
        share = _PENALTY_IF_STORED if self._stores else _PENALTY
        if choose_route("auto", self.problem.box.matrix).coordinate_descent:
            share = _PENALTY_FOR_COORDINATES
        return max(share * self._curvature, self._pull / (_MOST_EXCESS * self.problem.total))

    def _penalise(self, penalty: float) -> None:
        signs = self.problem.signs
        self._penalty, matrix = penalty, penalised(self.problem.box.matrix, signs, penalty)
        self._matrix = matrix.submatrix(np.arange(len(signs))) if self._stores else matrix

    def _unit_for(self, margin: float, before: float) -> float:
        if not self.problem.has_margin:
            return 1.0
        return max(self._least_unit, before / _MOST_SHRINKING, margin)

    def _plain(self, t: float, unit: float) -> BoxQP:
        """The C-SVC or ε-SVR dual."""
        t, pull = (-unit, 1.0) if self.problem.has_margin else (t, self._pull)
        # The pull is without ε, which tied targets would make the unit however small it was.
        units = Units(*units_for(self._curvature, pull, self._width / unit, ORDINARY))
        return replace(self.problem.at(t, unit), units=units)

    def _limits(self, tol: float) -> Stopping:
        left = self.stopping.max_iter - self.iterations
        return replace(self.stopping, tol=tol, max_iter=max(1, left))

    def step(self) -> None:
        problem, signs, box = self.problem, self.problem.signs, self.problem.box
        unit = float(np.exp2(np.round(np.log2(self.unit))))  # which keeps x on its bounds exactly
        linear = (box.linear + (self.t - self._penalty * problem.total) * signs) / unit
        # The penalty swamps the linear term, so the units must come from the plain problem.
        qp = replace(self._plain(self.t, unit), matrix=self._matrix, linear=linear)
        is_faint = problem.has_margin and self.unit < _NEAR_NO_MARGIN * self._least_unit
        tol = max(self.tol, _ROUGH) if is_faint and not self.knows_unit else self.tol
        found = solve_qp(
            qp, self._limits(tol), self.x / unit,
            cache_size=self.cache_size, gradient=(self.gradient + self.t * signs) / unit,
        )  # fmt: skip
        assert found.multipliers is not None
        self.iterations, self.method = self.iterations + found.iterations, found.method

        x = found.point * unit
        excess = dot(signs, x) - problem.total
        self.t += self._penalty * excess
        reluctance = np.where(box.free(x), 0.0, np.abs(found.multipliers + found.intercept))
        self.x = problem.feasible(x, np.argsort(reluctance, kind="stable"))
        if box.matrix.factor or self._stores:
            self.gradient = box.gradient(self.x)
        else:
            self.gradient = found.multipliers * unit - self.t * signs + box.matrix.times(self.x - x)

        self.lacks_margin = problem.has_margin and -self.t < self.unit == self._least_unit
        self.knows_unit = not problem.has_margin or -self.t > self.unit / 4
        self.unit = self._unit_for(-self.t, self.unit)
        if abs(excess) > self._excess / _GROWTH and self._growths < _MOST_GROWTHS:
            self._growths += 1
            self._penalise(_GROWTH * self._penalty)
        self._excess = abs(excess) if self.knows_unit and self.tol < self.stopping.tol else np.inf

    def measured(self) -> tuple[BoxQP, Solution, float]:
        """On the plain problem, with the residual that solvers stop on. The status is not set."""
        t, intercept = self.problem.multiplier(self.x, self.gradient)
        unit = self._unit_for(-t, self.unit)
        qp = self._plain(t, unit)
        x, gradient = self.x / unit, (self.gradient - self.problem.box.linear) / unit + qp.linear
        residual, strict = qp.residuals(x, gradient)
        solution = Solution(
            x, qp.objective(x, gradient), residual, max(1, self.iterations), Status.STALLED,
            intercept / unit, gradient, method=self.method,
        )  # fmt: skip
        return qp, solution, strict

    def tube_looks_closed(self) -> bool:
        """A row pushes both ways at once only if ε is about zero."""
        return self.t <= 0 or bool(self.x.reshape(2, -1).all(axis=0).any())

    def without_tube(self) -> Solution | None:
        """ν only bounds Σ|coefficients|, and the solution at ε = 0 may keep below that bound."""
        box, coefficients = self.problem.box, self.x.reshape(2, -1).sum(axis=0)
        start, gradient = on_each_side(coefficients), self.gradient.copy()
        limits = self._limits(self.stopping.tol)
        found = solve_qp(box, limits, start, cache_size=self.cache_size, gradient=gradient)
        self.iterations += found.iterations
        if np.abs(found.point.reshape(2, -1).sum(axis=0)).sum() > self.problem.total:
            return None
        return replace(found, iterations=self.iterations)

    def stand_in(self) -> tuple[BoxQP, Solution]:
        problem = self.problem
        unit = self._width * self._curvature / _C_WITHOUT_MARGIN
        qp = self._plain(-unit, unit)
        found = solve_qp(qp, self.stopping, cache_size=self.cache_size)
        missed = abs(1 - dot(problem.signs, found.point) * unit / problem.total)
        iterations = self.iterations + found.iterations
        return qp, replace(found, residual=missed, iterations=iterations, status=Status.NO_MARGIN)
