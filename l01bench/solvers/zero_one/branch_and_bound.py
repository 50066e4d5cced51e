"""The 0/1 problem to proven optimality, by branch and bound with no big-M.

A node has rows that are kept, rows that are given up, and open rows. Its bound is the hard margin
on the kept rows plus the cost of those given up. It branches on the open row that is violated most.

The bound is raised by *cores*. Keeping open rows one after another soon passes the cutoff, and then
some row of those left active must be given up. Cores that share no row each add one loss.

The tree is searched depth first, several times, with a cutoff that rises to the best objective.
Each finished pass proves its cutoff a lower bound, so a run that is stopped still has a useful one.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from l01bench.numerics.compiling import compiled, leaf
from l01bench.numerics.threads import interruptibly, stop_flag
from l01bench.solvers.solution import Solution, Status
from l01bench.solvers.zero_one.hard_margin import (
    CUT_OFF,
    FAILED,
    SOLVED,
    DistinctRows,
    Margin,
    Problem,
    Workspace,
    copy_margin,
    make_scratch,
    margin_at,
    objective,
    settle,
    worst_violator,
)

_GIVEN_UP, _IN_CORE, _OPEN, _KEPT = range(4)
_PRECISION = 1e-9
"""A point must be better by this share to count as better."""
_STACK_ENTRIES = 2**24
_GROWTH = 4
"""The cutoff's step doubles while a pass takes less than this many times the last one's nodes."""
_BEST, _ROOT = 0, 1


class _Tree(NamedTuple):
    problem: Problem
    ranks: np.ndarray
    """Of each row: given up, in a core, open or kept."""
    best: Margin
    limits: np.ndarray
    """The best objective known, and the cutoff."""
    scratch: Workspace


def branch_and_bound(distinct: DistinctRows, incumbent: Solution, deadline: float) -> Solution:
    """The optimum, which may be the constant classifier, or the best point at the deadline.

    Its iterations are the nodes visited.
    """
    best = min(incumbent, _constant(distinct), key=lambda solution: solution.objective)
    count, size = len(distinct.rows), min(distinct.rows.shape) + 1
    stack = distinct.margins(3 + min(count, _STACK_ENTRIES // size**2))
    proven, step, nodes, last, status = 0.0, distinct.C, 0, 0, Status.CONVERGED
    with stop_flag(deadline) as stop:
        problem = distinct.problem(stop)
        while proven < best.objective:
            # The cutoffs are whole losses below the best, so that the last step is not a short one.
            losses = np.floor((best.objective - proven - step) / distinct.C + 0.5)
            limits = np.array([best.objective, best.objective - distinct.C * max(losses, 0)])
            visited, finished = interruptibly(partial(_explore, problem, stack, limits))
            if limits[0] < best.objective:
                best = distinct.solution(stack, _BEST)
            nodes += visited
            if not finished:
                status = Status.TIME_LIMIT if stop[0] else Status.STALLED
                break
            proven = best.objective if limits[1] >= limits[0] else limits[1]
            step, last = (
                2 * step if visited < _GROWTH * last else max(distinct.C, step / 2),
                visited,
            )
    bound = min(float(proven), best.objective)
    return replace(best, iterations=nodes, status=status, lower_bound=bound)


def _constant(distinct: DistinctRows) -> Solution:
    labels = distinct.labels
    side = 1.0 if labels.sum() > 0 else -1.0
    theta, losses = np.zeros(distinct.features.shape[1]), int(np.count_nonzero(labels != side))
    return Solution(theta, distinct.C * losses, 0.0, 0, Status.CONVERGED, side, 0 * labels)


@compiled
def _explore(problem: Problem, stack: Margin, limits: np.ndarray) -> tuple[int, bool]:
    """One pass. Returns the nodes visited, and whether it finished.

    Keeping a row goes one level down. Giving it up afterwards changes no margin, and stays level.
    """
    count, depth = len(problem.rows), len(stack.size)
    ranks = np.full(count, _OPEN, np.int8)
    tree = _Tree(problem, ranks, margin_at(stack, _BEST), limits, make_scratch(problem))
    path, length = np.empty(count, np.int64), 0  # the rows decided so far, in order
    level, nodes = _ROOT, 0
    stack.size[level], stack.point[level] = 0, 0.0
    while level + 1 < depth:
        margin, below, paid = margin_at(stack, level), margin_at(stack, level + 1), 0.0
        for k in range(length):
            paid += problem.costs[path[k]] if ranks[path[k]] == _GIVEN_UP else 0.0
        outcome, row = _visit(tree, margin, below, paid)
        nodes += 1
        if outcome == FAILED or problem.stop[0]:
            break
        if outcome == SOLVED:
            copy_margin(margin, below)
            ranks[row], path[length], length, level = _KEPT, row, length + 1, level + 1
            continue
        while length and ranks[path[length - 1]] == _GIVEN_UP:
            ranks[path[length - 1]], length = _OPEN, length - 1
        if length == 0:
            return nodes, True
        ranks[path[length - 1]], level = _GIVEN_UP, level - 1
    return nodes, False


@leaf
def _visit(tree: _Tree, margin: Margin, spare: Margin, paid: float) -> tuple[int, int]:
    """`SOLVED` with the row to branch on, `CUT_OFF` if nothing better lies below, or `FAILED`."""
    problem, ranks = tree.problem, tree.ranks
    outcome = _solve(tree, margin, _KEPT, paid)
    if outcome != SOLVED:
        return outcome, -1
    row = worst_violator(tree.scratch.violations, ranks, _OPEN)
    outcome = SOLVED if row >= 0 else CUT_OFF
    while outcome == SOLVED:
        copy_margin(margin, spare)
        if _solve(tree, spare, _OPEN, paid) != CUT_OFF:
            break
        cheapest = np.inf
        for k in range(spare.size[0]):
            i = spare.active[k]
            if ranks[i] == _OPEN:
                ranks[i], cheapest = _IN_CORE, min(cheapest, problem.costs[i])
        paid += cheapest
        outcome = SOLVED if cheapest < np.inf else CUT_OFF
    for i in range(len(ranks)):
        ranks[i] = _OPEN if ranks[i] == _IN_CORE else ranks[i]
    return outcome, row


@leaf
def _solve(tree: _Tree, margin: Margin, least_rank: int, paid: float) -> int:
    """Settle the rows of this rank and above, and keep the point if it is the best so far."""
    problem, ranks, best, limits, scratch = tree
    cutoff = limits[1] * (1 - _PRECISION) - paid
    outcome = settle(problem, margin, (ranks, least_rank), cutoff, scratch)
    if outcome == SOLVED:
        value = objective(problem, margin, scratch.violations)
        if value < limits[0] * (1 - _PRECISION):
            copy_margin(margin, best)
            limits[0], limits[1] = value, min(value, limits[1])
    return outcome
