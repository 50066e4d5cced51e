"""The hard-margin SVM on a set of rows that keeps changing, by a dual active-set method.

    minimise ½ ‖θ‖²  subject to  F_i ≤ 0 for the rows that are kept

This is the method of Goldfarb and Idnani, with a free intercept. The active rows stay on their
margins and the multipliers z stay feasible, while one more row's multiplier rises or falls. So a
row is added or released at the cost of a few triangular solves. At every moment the dual value
Σ z − ½ ‖θ‖² is a lower bound, whatever rounding has done to the factor, and a solve can stop once
that passes a cutoff. Rows that cannot be separated pass every cutoff.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from l01bench.numerics.cholesky import append, remove, solve_transposed, solve_upright
from l01bench.numerics.compiling import inner, leaf
from l01bench.numerics.duplicates import group_duplicates
from l01bench.numerics.lapack import add_multiple, copy_into, dot
from l01bench.numerics.panels import Panel, make_panel, row_products
from l01bench.numerics.simd import aligned
from l01bench.problems.zero_one import ON_MARGIN, zero_one_objective
from l01bench.solvers.solution import Solution, Status

SOLVED, CUT_OFF, FAILED = range(3)
SATISFIED = 1e-8
"""The violation up to which a row counts as on its margin or beyond."""


class Problem(NamedTuple):
    rows: np.ndarray
    """(n, d + 1): y_i times the centred features and a constant, so that F = 1 − rows @ point."""
    costs: np.ndarray
    """Of giving up each row."""
    stop: np.ndarray
    """Nonzero once the work must end."""


class Margin(NamedTuple):
    """A solution for the active rows. A stack of them has one more dimension in each field."""

    size: np.ndarray
    """One entry: how many rows are active."""
    active: np.ndarray
    multipliers: np.ndarray
    factor: np.ndarray
    """Of the active rows' Gram matrix."""
    point: np.ndarray


class Workspace(NamedTuple):
    violations: np.ndarray
    """F, as `settle` left it."""
    vectors: np.ndarray
    panel: Panel
    """The rows, transposed."""


@dataclass(frozen=True, eq=False)
class DistinctRows:
    """The 0/1 problem with equal rows merged, and the way back from a `Margin` to its terms."""

    features: np.ndarray
    labels: np.ndarray
    C: float
    rows: np.ndarray
    firsts: np.ndarray
    costs: np.ndarray
    mean: np.ndarray
    constant: float

    @classmethod
    def of(cls, features: np.ndarray, labels: np.ndarray, C: float) -> "DistinctRows":
        firsts, groups = group_duplicates(features, labels)
        mean = features.mean(axis=0)
        centred = features[firsts] - mean
        constant = float(np.sqrt(np.square(centred).mean())) or 1.0  # sized like the other columns
        rows = labels[firsts, None] * np.column_stack((centred, np.full(len(firsts), constant)))
        return cls(features, labels, C, rows, firsts, C * np.bincount(groups), mean, constant)

    def problem(self, stop: np.ndarray) -> Problem:
        return Problem(self.rows, self.costs, stop)

    def margins(self, count: int) -> Margin:
        """A stack of `count`, each with no active row."""
        most, width = min(self.rows.shape) + 1, self.rows.shape[1]
        return Margin(
            np.zeros((count, 1), np.int64), np.zeros((count, most), np.int64),
            np.zeros((count, most)), np.zeros((count, most, most)), np.zeros((count, width)),
        )  # fmt: skip

    def kept_by(self, solution: Solution) -> np.ndarray:
        values = self.features[self.firsts] @ solution.point + solution.intercept
        return 1 - self.labels[self.firsts] * values <= ON_MARGIN

    def solution(self, stack: Margin, level: int) -> Solution:
        size, point = stack.size[level, 0], stack.point[level]
        theta, multipliers = point[:-1].copy(), np.zeros(len(self.labels))
        multipliers[self.firsts[stack.active[level, :size]]] = stack.multipliers[level, :size]
        intercept = float(point[-1] * self.constant - self.mean @ theta)
        violation = 1 - self.labels * (self.features @ theta + intercept)
        objective = zero_one_objective(theta @ theta, violation, self.C)
        return Solution(theta, objective, 0.0, 0, Status.CONVERGED, intercept, multipliers)


@inner
def make_scratch(problem: Problem) -> Workspace:
    count, width = problem.rows.shape
    panel = make_panel(problem.rows, 0, count, np.empty(0, np.uint32))
    # The products are written in whole vectors, past the end of the view.
    return Workspace(aligned(panel.width, problem.rows)[:count], np.empty((4, width + 1)), panel)


@inner
def margin_at(stack: Margin, level: int) -> Margin:
    size, active, multipliers, factor, point = stack
    return Margin(size[level], active[level], multipliers[level], factor[level], point[level])


@leaf
def copy_margin(source: Margin, target: Margin) -> None:
    target.size[0] = source.size[0]
    copy_into(source.point, target.point)
    for i in range(source.size[0]):
        target.active[i], target.multipliers[i] = source.active[i], source.multipliers[i]
        for k in range(i, source.size[0]):
            target.factor[i, k] = source.factor[i, k]


@leaf
def regulariser(margin: Margin) -> float:
    return dot(margin.point[:-1], margin.point[:-1]) / 2


@leaf
def dual_value(margin: Margin) -> float:
    total = 0.0
    for k in range(margin.size[0]):
        total += margin.multipliers[k]
    return total - regulariser(margin)


@leaf
def objective(problem: Problem, margin: Margin, violations: np.ndarray) -> float:
    total = regulariser(margin)
    for i in range(len(violations)):
        total += problem.costs[i] if violations[i] > ON_MARGIN else 0.0
    return total


@leaf
def worst_violator(violations: np.ndarray, ranks: np.ndarray, least_rank: int) -> int:
    """Among the rows of at least this rank, or −1."""
    worst, most = -1, SATISFIED
    for i in range(len(violations)):
        if (violations[i] > most) & (ranks[i] >= least_rank):
            worst, most = i, violations[i]
    return worst


@leaf
def settle(
    problem: Problem,
    margin: Margin,
    kept: tuple[np.ndarray, int],
    cutoff: float,
    scratch: Workspace,
) -> int:
    """Solve for the kept rows, which are those whose rank in an array is at least a number.

    After `CUT_OFF` the margin is spoilt, and its active rows alone force the value past the cutoff.
    """
    violations = scratch.violations
    for _ in range(100 + 20 * len(violations)):
        row_products(margin.point, scratch.panel, violations)
        for i in range(len(violations)):
            violations[i] = 1 - violations[i]
        if dual_value(margin) >= cutoff:
            return CUT_OFF
        worst = worst_violator(violations, kept[0], kept[1])
        if worst < 0:
            return SOLVED
        outcome = FAILED if problem.stop[0] else _add(problem, margin, worst, cutoff, scratch)
        if outcome != SOLVED:
            return outcome
    return FAILED


@leaf
def release(problem: Problem, margin: Margin, place: int, scratch: Workspace) -> None:
    """Lower the multiplier of the active row at this place to zero. `settle` must follow."""
    row, remaining = problem.rows[margin.active[place]], margin.multipliers[place]
    _deactivate(margin, place)
    while remaining > 0 and margin.size[0] > 0:
        _find_direction(problem, margin, row, scratch)
        remaining += _move(margin, -remaining, scratch)


@leaf
def _add(problem: Problem, margin: Margin, i: int, cutoff: float, scratch: Workspace) -> int:
    """Raise row i's multiplier until the row is on its margin, and make it active."""
    row, own, size = problem.rows[i], 0.0, margin.size
    outcome = SOLVED
    if size[0] == 0:  # then θ is zero, and the intercept alone will do
        for k in range(len(row)):
            margin.point[k] = 0.0
        margin.point[-1] = 1 / row[-1]
    while size[0] > 0:
        curvature, before = _find_direction(problem, margin, row, scratch), size[0]
        violation = max(1 - dot(row, margin.point), 1e-300)
        past_cutoff = 2.5 * (cutoff - dual_value(margin) - own) / violation + 1e-12 * own
        own += _move(margin, min(violation / curvature, past_cutoff), scratch)
        if dual_value(margin) + own >= cutoff:
            outcome = CUT_OFF
            break
        if size[0] == 0 or not own < np.inf:
            return FAILED
        if size[0] == before:
            if past_cutoff < violation / curvature or size[0] + 1 == len(margin.active):
                return FAILED
            break
    if outcome == SOLVED:
        _extend_factor(problem, margin, row, scratch)
    margin.active[size[0]], margin.multipliers[size[0]] = i, own
    size[0] += 1
    return outcome


@leaf
def _find_direction(problem: Problem, margin: Margin, row: np.ndarray, scratch: Workspace) -> float:
    """How the multipliers fall and the point moves as the row's multiplier rises. Returns ‖dθ‖²."""
    size, factor, width = margin.size[0], margin.factor, len(row)
    half, border, falls, step = (
        scratch.vectors[0],
        scratch.vectors[1],
        scratch.vectors[2],
        scratch.vectors[3],
    )
    for k in range(size):
        other = problem.rows[margin.active[k]]
        half[k], border[k] = dot(other, row), other[width - 1]
    solve_transposed(factor, size, half)
    solve_transposed(factor, size, border)
    # The multiple of the border that keeps Σ y z at zero is also the intercept's move.
    shift = (dot(border[:size], half) - row[width - 1]) / dot(border[:size], border)
    for k in range(size):
        falls[k] = half[k] - shift * border[k]
    solve_upright(factor, size, falls)
    copy_into(row, step)
    for k in range(size):
        add_multiple(-falls[k], problem.rows[margin.active[k]], step)
    step[width - 1] = -shift
    return dot(step[: width - 1], step)


@leaf
def _move(margin: Margin, wanted: float, scratch: Workspace) -> float:
    """Along the direction, stopping where a multiplier reaches zero and its row leaves."""
    falls, length, leaving = scratch.vectors[2], wanted, -1
    for k in range(margin.size[0]):
        if length * falls[k] > margin.multipliers[k]:
            length, leaving = margin.multipliers[k] / falls[k], k
    for k in range(margin.size[0]):
        margin.multipliers[k] = max(margin.multipliers[k] - length * falls[k], 0.0)
    add_multiple(length, scratch.vectors[3, : len(margin.point)], margin.point)
    if leaving >= 0:
        _deactivate(margin, leaving)
    return length


@leaf
def _deactivate(margin: Margin, place: int) -> None:
    remove(margin.factor, margin.active, margin.size[0], place, margin.point[:0])
    margin.size[0] -= 1
    for k in range(place, margin.size[0]):
        margin.multipliers[k] = margin.multipliers[k + 1]


@leaf
def _extend_factor(problem: Problem, margin: Margin, row: np.ndarray, scratch: Workspace) -> None:
    """From `_find_direction`'s half solve. The diagonal is a residual's length, for accuracy."""
    size, half, rest = margin.size[0], scratch.vectors[0], scratch.vectors[3, : len(row)]
    append(margin.factor, size, half, 0.0)
    solve_upright(margin.factor, size, half)
    copy_into(row, rest)
    for k in range(size):
        add_multiple(-half[k], problem.rows[margin.active[k]], rest)
    margin.factor[size, size] = np.sqrt(max(dot(rest, rest), 1e-30 * dot(row, row)))
