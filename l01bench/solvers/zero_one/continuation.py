"""A start for the 0/1 solvers, from a sequence of hinge problems.

The loss min(1, max(0, F) / s) tends to the 0/1 loss as its width s shrinks. At each width, DCA
alternates two steps: solve the hinge problem with penalty C / s on the kept rows, and keep the
rows with F < s. Once no kept row has F > 0, the point solves a hard-margin problem, which makes
it a local minimiser of the 0/1 objective. Remark 4.2 of Li and Song suggests such a start.

Which minimiser is reached depends on how many rows the first cut drops, so three cuts may race
through the wide stages, and the best goes on. Alone, the cut at the boundary does nearly as well.
"""

from dataclasses import dataclass, replace

import numpy as np

from l01bench.numerics.duplicates import group_duplicates
from l01bench.numerics.lapack import dot
from l01bench.problems.qmatrix import Factor, QMatrix
from l01bench.problems.qp import BoxQP, hinge_dual
from l01bench.problems.zero_one import ON_MARGIN, largest_step, zero_one_objective
from l01bench.solvers.qp.solve import solve_again, solve_qp
from l01bench.solvers.qp.sssnal.augmented_lagrangian import sssnal
from l01bench.solvers.solution import Solution, Status, Stopping
from l01bench.solvers.watching import reached, stage, watched_by

_MOST_TO_RACE = 1000
"""Rows, under a kernel. With more the race would be felt. A linear model gains most from it."""
_FIRST_WIDTHS, _LONE_WIDTH = (2.0, 1.0, 0.5), 1.0
_END_OF_RACE = 1 / 16
_NARROWEST = 4 * ON_MARGIN
_ROUNDS_PER_WIDTH = 8
_MOST_QP_STEPS, _MOST_SSSNAL_STEPS = 20_000, 200
_FEWEST_TO_SCREEN = 5000
_REACH = 0.5
"""Of a width. Rows that are further from the ramp seldom meet it before the next halving."""


@dataclass(frozen=True, eq=False)
class _Stage:
    """The hinge solution on the kept rows, at one width."""

    dual: Solution
    violation: np.ndarray
    kept: np.ndarray
    width: float
    separated: bool
    constant: bool
    objective: float
    """With the loss of this width."""


@dataclass(eq=False)
class _Path:
    matrix: QMatrix
    labels: np.ndarray
    penalties: np.ndarray
    deadline: float
    races: bool
    cache_size: float = 200
    solved: int = 0

    def follow(self, finest: float) -> _Stage:
        """To a hard-margin solution, whose support vectors are off their margins by `finest`."""
        with stage(0, 0.3):
            hinge = self.solve(np.ones(len(self.labels), bool), _FIRST_WIDTHS[0], None, 1e-4)
        with stage(0.3, 1):
            found = self.race(hinge, _FIRST_WIDTHS if self.races else (_LONE_WIDTH,))
            if found.constant and not (self.races or hinge.constant):
                found = self.race(hinge, _FIRST_WIDTHS)
            for _ in range(_ROUNDS_PER_WIDTH):
                found = self.narrow(found, _NARROWEST)
                # The rough solutions along the path can hide a violation that this one shows.
                found = self.solve(found.kept, found.width, found, self.last_tol(found, finest))
                if found.separated:
                    break
        return found

    def race(self, hinge: _Stage, widths: tuple[float, ...]) -> _Stage:
        """On noisy data the constant classifier can have the lowest objective, and is of no use."""
        raced = [self.narrow(self.cut(hinge, width, width), _END_OF_RACE) for width in widths]
        return min(raced, key=lambda each: (each.constant, each.objective))

    def narrow(self, found: _Stage, narrowest: float) -> _Stage:
        """Halve the width until the kept rows are separated, or it reaches `narrowest`."""
        found = self.settle(found, found.width)
        while not (found.separated or found.width <= narrowest):
            if found.dual.status is Status.TIME_LIMIT:
                break
            found = self.settle(found, found.width / 2)
        return found

    def settle(self, found: _Stage, width: float) -> _Stage:
        """DCA at this width. Alone, a path looks at the far rows only once it has done."""
        violation, reach = found.violation, _REACH * found.width
        near = (violation > -reach) & (violation < width + reach) | (found.dual.point != 0)
        if self.races or not 0 < near.mean() < 0.5:
            return self.rounds(found, width)
        index, x = np.flatnonzero(near), np.zeros(len(near))
        matrix, penalties = self.matrix.restricted(index), self.penalties[index]
        path = replace(self, matrix=matrix, labels=self.labels[index], penalties=penalties)
        assert found.dual.multipliers is not None
        dual = replace(
            found.dual, point=found.dual.point[index], multipliers=found.dual.multipliers[index]
        )
        start = path.stage_of(dual, found.kept[index], found.width)
        if (ended := path.rounds(start, width)) is start:
            return found
        x[index], kept, self.solved = ended.dual.point, violation < 0, path.solved
        kept[index] = ended.kept
        dual = replace(ended.dual, point=x, multipliers=self.matrix.times(x) - self.labels)
        return self.stage_of(dual, kept, ended.width)

    def rounds(self, found: _Stage, width: float) -> _Stage:
        if width != found.width:
            found = self.cut(found, found.width, width)
        for _ in range(_ROUNDS_PER_WIDTH):
            previous, found = found, self.cut(found, found.width, found.width)
            if found is previous or found.dual.status is Status.TIME_LIMIT:
                break
        return found

    def cut(self, found: _Stage, at: float, width: float) -> _Stage:
        """Keep the rows whose violation is below `at`, and solve at this width."""
        kept = found.violation < at
        if np.array_equal(kept, found.kept) and (width == found.width or found.separated):
            return found
        return self.solve(kept, width, found, 1e-4 * width)

    def solve(self, kept: np.ndarray, width: float, last: _Stage | None, tol: float) -> _Stage:
        stopping = Stopping(tol, _MOST_QP_STEPS, self.deadline)
        if last is not None and stopping.out_of_time():
            return replace(last, dual=replace(last.dual, status=Status.TIME_LIMIT))
        bounds = self.penalties / width
        if last is None:
            dual = self.first_dual(bounds, stopping)
        else:
            with watched_by(None):
                dual = self.next_dual(bounds, kept, width, last, stopping)
            reached(1 - 0.85**self.solved)
        self.solved += 1
        return self.stage_of(dual, kept, width)

    def stage_of(self, dual: Solution, kept: np.ndarray, width: float) -> _Stage:
        assert dual.multipliers is not None
        violation = -self.labels * (dual.multipliers + dual.intercept)
        regulariser = dot(dual.point, dual.multipliers + self.labels) / 2
        objective = regulariser + dot(self.penalties, (violation / width).clip(0, 1))
        separated = not (np.abs(dual.point) >= self.penalties / width).any()
        constant = np.count_nonzero(self.labels * (1 - violation) > 0) in (0, len(kept))
        return _Stage(dual, violation, kept, width, separated, constant, objective)

    def first_dual(self, bounds: np.ndarray, stopping: Stopping) -> Solution:
        qp = hinge_dual(self.matrix, self.labels, bounds)
        return solve_qp(qp, stopping, cache_size=self.cache_size)

    def next_dual(
        self, bounds: np.ndarray, kept: np.ndarray, width: float, last: _Stage, stopping: Stopping
    ) -> Solution:
        """With features, rows well beyond their margins are left out unless they come back."""
        labels, dual, factor = self.labels, last.dual, self.matrix.factor
        sigma, near = 3 * bounds.min() / width, kept & (last.violation > -width) | (dual.point != 0)
        while factor and len(labels) >= _FEWEST_TO_SCREEN and 0 < near.mean() < 0.5:
            index, x = np.flatnonzero(near), np.zeros(len(labels))
            qp = hinge_dual(factor.restricted(index), labels[index], bounds[index] * kept[index])
            dual = self.again(qp, stopping, replace(dual, point=dual.point[index]), sigma)
            x[index] = dual.point
            gradient = factor.times(x) - labels
            dual = replace(dual, point=x, multipliers=gradient)
            violation = -labels * (gradient + dual.intercept)
            if not (kept & ~near & (violation > 0)).any() or not dual.converged:
                return dual
            near |= kept & (violation > -width / 2)
        return self.again(hinge_dual(self.matrix, labels, bounds * kept), stopping, dual, sigma)

    def again(self, qp: BoxQP, stopping: Stopping, last: Solution, sigma: float) -> Solution:
        return solve_again(qp, stopping, last, self.cache_size)

    def last_tol(self, found: _Stage, finest: float) -> float:
        qp = hinge_dual(self.matrix, self.labels, self.penalties / found.width * found.kept)
        return finest / 2 / qp.in_natural_units().tolerable_gradient(found.dual.point, 1.0)


class _PathOnFeatures(_Path):
    """With dense features SSsNAL is fastest, as it can begin with a large penalty."""

    matrix: Factor

    def first_dual(self, bounds: np.ndarray, stopping: Stopping) -> Solution:
        qp = hinge_dual(self.matrix, self.labels, bounds)
        return sssnal(qp, replace(stopping, max_iter=_MOST_SSSNAL_STEPS))

    def again(self, qp: BoxQP, stopping: Stopping, last: Solution, sigma: float) -> Solution:
        return sssnal(qp, replace(stopping, max_iter=_MOST_SSSNAL_STEPS), last.point, sigma)

    def last_tol(self, found: _Stage, finest: float) -> float:
        """Newton's method mends what is left."""
        return 1e-10


def continuation(
    features: np.ndarray, labels: np.ndarray, C: float, deadline: float = np.inf
) -> Solution:
    """θ, the intercept and the multipliers of a hard-margin solution on well-chosen rows.

    Its iterations are the hinge problems solved.
    """
    firsts, groups = group_duplicates(features, labels)
    counts = np.bincount(groups)
    path = _PathOnFeatures(Factor(features[firsts]), labels[firsts], C * counts, deadline, True)
    found = path.follow(0.0)
    dual = found.dual
    theta, multipliers = path.matrix.weights(dual.point), (np.abs(dual.point) / counts)[groups]
    objective = zero_one_objective(dot(theta, theta), found.violation[groups], C)
    return Solution(
        theta, objective, dual.residual, path.solved, dual.status, dual.intercept, multipliers
    )


def dual_continuation(
    matrix: QMatrix, labels: np.ndarray, C: float, stopping: Stopping, cache_size: float
) -> Solution:
    """The same on any Q, with the multipliers times the labels as its point.

    Of equal rows only the first has a multiplier. The residual is the farthest that a support
    vector lies from its margin, which is the test that would end Newton's method.
    """
    everyone = np.arange(len(labels))
    matrix, firsts, groups = matrix.distinct(labels) or (matrix, everyone, everyone)
    races = len(labels) <= _MOST_TO_RACE or matrix.factor is not None
    penalties = C * np.bincount(groups)
    path = _Path(matrix, labels[firsts], penalties, stopping.deadline, races, cache_size)
    found = path.follow(min(stopping.tol, ON_MARGIN / 10))
    dual, x = found.dual, np.zeros(len(labels))
    assert dual.multipliers is not None
    x[firsts], squared_norm = dual.point, dot(dual.point, dual.multipliers + path.labels)
    objective = zero_one_objective(squared_norm, found.violation[groups], C)
    residual = float(np.abs(found.violation[dual.point != 0]).max(initial=0))
    status = Status.CONVERGED if residual < stopping.tol else Status.STALLED
    status = dual.status if dual.status is Status.TIME_LIMIT else status
    return Solution(
        x, objective, residual, path.solved, status, dual.intercept, np.abs(x),
        start_iterations=path.solved, method="continuation",
    )  # fmt: skip


def admissible_step(start: Solution, violation: np.ndarray, C: float) -> float:
    """Half the bound (20) of Li and Song: a prox parameter α at which `start` is P-stationary."""
    assert start.multipliers is not None
    return min(largest_step(violation, start.multipliers, C), 2 / C) / 2
