"""A start for the 0/1 solvers, from a sequence of hinge problems.

The loss min(1, max(0, F) / s) tends to the 0/1 loss as its width s shrinks. At each width, DCA
alternates two steps: solve the hinge problem with penalty C / s on the kept rows, and keep the
rows with F < s. Once no kept row has F > 0, the point solves a hard-margin problem, which makes
it a local minimiser of the 0/1 objective. Remark 4.2 of Li and Song suggests such a start.

Which minimiser is reached depends on how many rows the first cut drops, so three cuts race
through the wide stages and the best goes on.
"""

from dataclasses import dataclass, replace

import numpy as np

from l01bench.numerics.duplicates import group_duplicates
from l01bench.numerics.lapack import dot
from l01bench.problems.qmatrix import Factor
from l01bench.problems.qp import hinge_dual
from l01bench.problems.zero_one import ON_MARGIN, largest_step, zero_one_objective
from l01bench.solvers.qp.sssnal.augmented_lagrangian import sssnal
from l01bench.solvers.solution import Solution, Status, Stopping

_FIRST_WIDTHS = (2.0, 1.0, 0.5)
_END_OF_RACE = 1 / 16
_NARROWEST = 4 * ON_MARGIN
_ROUNDS_PER_WIDTH = 8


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
    matrix: Factor
    labels: np.ndarray
    penalties: np.ndarray
    deadline: float
    solved: int = 0

    def solve(self, kept: np.ndarray, width: float, last: _Stage | None, tol: float) -> _Stage:
        stopping = Stopping(tol, 200, self.deadline)
        if last is not None and stopping.out_of_time():
            return replace(last, dual=replace(last.dual, status=Status.TIME_LIMIT))
        bounds = self.penalties / width
        qp = hinge_dual(self.matrix, self.labels, bounds * kept)
        if last is None:
            dual = sssnal(qp, stopping)
        else:
            dual = sssnal(qp, stopping, last.dual.point, 3 * bounds.min() / width)
        assert dual.multipliers is not None
        self.solved += 1
        violation = -self.labels * (dual.multipliers + dual.intercept)
        regulariser = dot(dual.point, dual.multipliers + self.labels) / 2
        objective = regulariser + dot(self.penalties, (violation / width).clip(0, 1))
        separated = not (np.abs(dual.point) >= bounds).any()
        constant = np.count_nonzero(self.labels * (1 - violation) > 0) in (0, len(kept))
        return _Stage(dual, violation, kept, width, separated, constant, objective)

    def cut(self, stage: _Stage, at: float, width: float) -> _Stage:
        """Keep the rows whose violation is below `at`, and solve at this width."""
        kept = stage.violation < at
        if np.array_equal(kept, stage.kept) and (width == stage.width or stage.separated):
            return stage
        return self.solve(kept, width, stage, 1e-4 * width)

    def narrow(self, stage: _Stage, narrowest: float) -> _Stage:
        """Halve the width until the kept rows are separated, or it reaches `narrowest`."""
        while stage.dual.status is not Status.TIME_LIMIT:
            for _ in range(_ROUNDS_PER_WIDTH):
                previous, stage = stage, self.cut(stage, stage.width, stage.width)
                if stage is previous:
                    break
            if stage.separated or stage.width <= narrowest:
                break
            stage = self.cut(stage, stage.width, stage.width / 2)
        return stage


def continuation(
    features: np.ndarray, labels: np.ndarray, C: float, deadline: float = np.inf
) -> Solution:
    """θ, the intercept and the multipliers of a hard-margin solution on well-chosen rows.

    Its iterations are the hinge problems solved.
    """
    firsts, groups = group_duplicates(features, labels)
    counts = np.bincount(groups)
    path = _Path(Factor(features[firsts]), labels[firsts], C * counts, deadline)

    hinge = path.solve(np.ones(len(firsts), bool), _FIRST_WIDTHS[0], None, 1e-4)
    cuts = [path.cut(hinge, width, width) for width in _FIRST_WIDTHS]
    raced = [path.narrow(stage, _END_OF_RACE) for stage in cuts]
    # On noisy data the constant classifier can have the lowest objective, and it is of no use.
    stage = min(raced, key=lambda stage: (stage.constant, stage.objective))
    for _ in range(_ROUNDS_PER_WIDTH):
        stage = path.narrow(stage, _NARROWEST)
        # The rough solutions along the path can hide a violation that this one shows.
        stage = path.solve(stage.kept, stage.width, stage, 1e-10)
        if stage.separated:
            break

    dual = stage.dual
    theta, multipliers = path.matrix.weights(dual.point), (np.abs(dual.point) / counts)[groups]
    objective = zero_one_objective(dot(theta, theta), stage.violation[groups], C)
    return Solution(
        theta, objective, dual.residual, path.solved, dual.status, dual.intercept, multipliers
    )


def admissible_step(start: Solution, violation: np.ndarray, C: float) -> float:
    """Half the bound (20) of Li and Song: a prox parameter α at which `start` is P-stationary."""
    assert start.multipliers is not None
    return min(largest_step(violation, start.multipliers, C), 2 / C) / 2
