"""A search for better local minimisers of the 0/1 objective.

A local minimiser is the hard-margin solution on the rows that it keeps, so the search is over those
sets. A *single move* gives up one support vector or admits one near violator, and solves again from
the last solution. When no single move helps, a *restart* takes a random walk that also accepts some
moves uphill, and descends from where that ends. Some walks begin from a rescaled point.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from l01bench.numerics.compiling import compiled, inner, leaf
from l01bench.numerics.lapack import copy_into
from l01bench.numerics.threads import interruptibly, stop_flag
from l01bench.solvers.solution import Solution, Status
from l01bench.solvers.zero_one.hard_margin import (
    SATISFIED,
    SOLVED,
    DistinctRows,
    Margin,
    Problem,
    Workspace,
    copy_margin,
    make_scratch,
    margin_at,
    objective,
    regulariser,
    release,
    settle,
)

_NEAREST = 12
"""How many violators a descent tries to admit."""
_RESCALED = 0.3
"""The share of restarts that begin from a wider or a narrower margin."""
_GAIN = 1e-9
_BEST, _CURRENT, _TRIAL = range(3)


class _Schedule(NamedTuple):
    steps: int = 60
    """Of one restart's walk."""
    coolest: float = 0.4
    hottest: float = 1.5
    """The typical rise that a walk accepts, in losses. Each walk draws its own from this range."""
    leash: float = 3.0
    """How many losses above the best point a restart may end, before the next goes back to that."""


_SCHEDULE = _Schedule()


class _Walker(NamedTuple):
    problem: Problem
    current: Margin
    trial: Margin
    violations: np.ndarray
    """Of the current point. It keeps the rows that it satisfies."""
    kept: np.ndarray
    scratch: Workspace


def search(
    distinct: DistinctRows, start: Solution, restarts: int, seed: int, deadline: float
) -> Solution:
    """The best point found, or `start`. A point that gives every row one class is never taken.

    Its iterations are the restarts done.
    """
    stack, random = distinct.margins(3), np.random.default_rng(seed)
    kept = distinct.kept_by(start).astype(np.int8)
    with stop_flag(deadline) as stop:
        problem = distinct.problem(stop)
        value, done = interruptibly(
            lambda: _run(problem, stack, kept, 2 * start.objective, (restarts, _SCHEDULE), random)
        )
    found = distinct.solution(stack, _BEST) if value < np.inf else start
    status = Status.CONVERGED if done == restarts else Status.TIME_LIMIT
    best = found if found.objective <= start.objective * (1 + _GAIN) else start
    return replace(best, iterations=max(done, 0), status=status)


@compiled
def _run(
    problem: Problem, stack: Margin, kept: np.ndarray, cutoff: float, plan: tuple[int, _Schedule],
    random: np.random.Generator,
) -> tuple[float, int]:  # fmt: skip
    """Returns the best objective, and the restarts done: −1 if the first descent was cut short."""
    best, scratch, least = margin_at(stack, _BEST), make_scratch(problem), np.inf
    current, trial = margin_at(stack, _CURRENT), margin_at(stack, _TRIAL)
    walker = _Walker(problem, current, trial, np.empty(len(kept)), kept, scratch)
    (restarts, schedule), best_kept, loss = plan, kept.copy(), problem.costs.min()
    for restart in range(restarts + 1):
        current.size[0] = 0  # a solve from nothing clears the rounding of many updates
        current.point[:] = 0.0
        if settle(problem, current, (kept, 1), cutoff, scratch) != SOLVED:
            copy_into(best_kept, kept)
        else:
            copy_into(scratch.violations, walker.violations)
            value = objective(problem, current, walker.violations)
            heat = schedule.coolest * (schedule.hottest / schedule.coolest) ** random.random()
            for _ in range(schedule.steps if restart else 0):
                limit = value - heat * loss * np.log(random.random())
                value = _random_move(walker, value, limit, random)
            value = _descend(walker, value)
            _keep_satisfied(walker)
            if value < least and not _is_constant(problem, walker.violations):
                least, cutoff = value, max(cutoff, 2 * (value + schedule.leash * loss))
                copy_margin(current, best)
                copy_into(kept, best_kept)
            if value > least + schedule.leash * loss:
                copy_into(best_kept, kept)
            elif random.random() < _RESCALED:
                _rescale(walker, random)
        if problem.stop[0]:
            return least, restart - 1
    return least, restarts


@inner
def _descend(walker: _Walker, value: float) -> float:
    """Make single moves until none lowers the objective."""
    before = np.inf
    while value < before:
        before = value
        for rank in range(_NEAREST):
            row = _near_violator(walker.violations, rank)
            if row >= 0:
                value = _try(walker, -1, row, value, value * (1 - _GAIN))
        for place in range(walker.current.size[0]):
            if place < walker.current.size[0]:
                value = _try(walker, place, -1, value, value * (1 - _GAIN))
    return value


@inner
def _random_move(walker: _Walker, value: float, limit: float, random: np.random.Generator) -> float:
    """Give up a support vector, admit a violator, or both, favouring the likelier gains."""
    kind, place, row, most = random.random(), -1, -1, 0.0
    if kind < 0.6:
        for k in range(walker.current.size[0]):
            score = walker.current.multipliers[k] * random.random() ** 2
            if score > most:
                place, most = k, score
    if kind > 0.3:
        row = _near_violator(walker.violations, int(-_NEAREST / 2 * np.log(random.random())))
    return _try(walker, place, row, value, limit)


@inner
def _rescale(walker: _Walker, random: np.random.Generator) -> None:
    """Keep the rows that a multiple of the point would. Single moves cannot shift so many."""
    most = 1 - np.exp(1.6 * (random.random() - 0.5))
    for i in range(len(walker.kept)):
        walker.kept[i] = walker.violations[i] <= most + 0.2 * (random.random() - 0.5)


@leaf
def _try(walker: _Walker, place: int, row: int, value: float, limit: float) -> float:
    """Release the active row at a place and admit a row, either of which may be −1.

    The move stands if the objective is then below `limit`. Returns the objective.
    """
    problem, current, trial, violations, kept, scratch = walker
    _keep_satisfied(walker)
    copy_margin(current, trial)
    cutoff = limit - value + regulariser(current)
    if row >= 0:  # another violator often comes right with it, so the cutoff leaves room for one
        kept[row], cutoff = 1, cutoff + 2 * problem.costs[row]
    if place >= 0:
        kept[trial.active[place]], cutoff = 0, cutoff - 0.7 * problem.costs[trial.active[place]]
        release(problem, trial, place, scratch)
    if settle(problem, trial, (kept, 1), cutoff, scratch) != SOLVED:
        return value
    found = objective(problem, trial, scratch.violations)
    if not found < limit or _is_constant(problem, scratch.violations):
        return value
    copy_margin(trial, current)
    copy_into(scratch.violations, violations)
    return found


@leaf
def _keep_satisfied(walker: _Walker) -> None:
    for i in range(len(walker.kept)):
        walker.kept[i] = walker.violations[i] <= SATISFIED
    for k in range(walker.current.size[0]):
        walker.kept[walker.current.active[k]] = 1


@leaf
def _near_violator(violations: np.ndarray, rank: int) -> int:
    """The row with the least violation but `rank`, or the worst if there are too few, or −1."""
    row, above = -1, SATISFIED
    for _ in range(rank + 1):
        least = np.inf
        for i in range(len(violations)):
            if (violations[i] > above) & (violations[i] < least):
                row, least = i, violations[i]
        above = least
    return row


@leaf
def _is_constant(problem: Problem, violations: np.ndarray) -> bool:
    positive = 0
    for i in range(len(violations)):
        positive += (1 - violations[i]) * problem.rows[i, -1] > 0
    return positive == 0 or positive == len(violations)
