"""One exact step on a stored box QP whose equality has all coefficients one.

When it is nearly known which variables end free, Q is factored once on those and on the ones that
may join them. The few that then leave the box are held at their bounds through the Schur
complement, and which they are is settled by the primal-dual active set method of Hintermüller, Ito
and Kunisch. It costs a fifth of SSsNAL, which factors at every step. But it needs Q to be definite
there and can cycle, so it is only ever an attempt.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dpotrs

from l01bench.numerics.blocks import principal_block
from l01bench.numerics.lapack import factor_in_place
from l01bench.numerics.rows import add_chosen
from l01bench.numerics.threads import blas_threads, interruptibly
from l01bench.problems.qmatrix import Gram

WORTH_THREADS = 1000
"""The size above which a factoring gains from BLAS's threads."""
_TAKES_A_SECOND = 4500
_NEAR = 3.0
"""A variable at a bound takes part if its gradient is within this many of the free ones' spread."""
_RIDGE = 1e-11
_MOST_GUESSES = 25


class Part(NamedTuple):
    """Some variables of a problem, with the rest held. Solving it updates `x` and `gradient`."""

    matrix: Gram
    x: np.ndarray
    gradient: np.ndarray
    lower: np.ndarray
    upper: np.ndarray

    def free(self) -> np.ndarray:
        return (self.x > self.lower) & (self.x < self.upper)


def step_on_face(part: Part) -> bool:
    """Returns whether it moved, which it does only if that lowers the objective."""
    (entries,), x, gradient, lower, upper = part
    free = part.free()
    if np.count_nonzero(free) < 2:
        return False
    reduced, reach = gradient - gradient[free].mean(), _NEAR * gradient[free].std()
    face = np.flatnonzero(
        free | ((x < upper) & (reduced < reach)) | ((x > lower) & (reduced > -reach))
    )
    block = principal_block(entries, face)
    block.flat[:: len(face) + 1] *= 1 + _RIDGE
    with blas_threads(len(face) > WORTH_THREADS):
        factor = partial(factor_in_place, block)
        if not (interruptibly(factor) if len(face) > _TAKES_A_SECOND else factor()):
            return False
    moved = _within_box(block.T, reduced[face], x[face], lower[face], upper[face])
    if moved is None:
        return False
    step, change = moved - x[face], np.zeros(len(x))
    add_chosen(entries, face, step, change)
    if not (
        step @ (reduced + change / 2)[face] < 0 and abs(step.sum()) <= 1e-12 * np.abs(moved).sum()
    ):
        return False
    x[face] = moved
    gradient += change
    return True


def _within_box(
    factor: np.ndarray, gradient: np.ndarray, x: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> np.ndarray | None:
    """The minimiser on the face, or None if the guesses at its bounds do not settle."""
    along = dpotrs(factor, np.ones(len(x)), lower=True)[0]

    def on_plane(forces: np.ndarray) -> np.ndarray:
        """The moves that keep the sum, for these changes of the gradient. Both are rows."""
        moves = dpotrs(factor, forces.T, lower=True)[0].T
        return moves - np.outer(moves.sum(axis=1), along / along.sum())

    point = unbounded = x - on_plane(gradient[None])[0]
    side, pull = np.zeros((2, len(x)))  # +1 where held at the upper bound, and −1 at the lower
    known, responses = np.empty(0, int), np.empty((0, len(x)))
    for _ in range(_MOST_GUESSES):
        outside = (point > upper) * 1.0 - (point < lower)
        guess = np.where(side == 0, outside, side * (pull * side < 0))
        if (guess == side).all():
            point = np.where(side > 0, upper, np.where(side < 0, lower, point))
            return _with_sum(point, x.sum(), side == 0, lower, upper)
        side, new = guess, np.setdiff1d(np.flatnonzero(guess), known)
        if 2 * (len(known) + len(new)) > len(x):
            return None
        if len(new):
            units = (new[:, None] == np.arange(len(x))).astype(float)
            known, responses = np.r_[known, new], np.vstack([responses, on_plane(units)])
        held, rows = known[side[known] != 0], responses[side[known] != 0]
        shortfall = np.where(side > 0, upper, lower)[held] - unbounded[held]
        pull = np.zeros(len(x))
        try:
            pull[held] = np.linalg.solve(rows[:, held].T, shortfall)
        except np.linalg.LinAlgError:
            return None
        point = unbounded + pull[held] @ rows
    return None


def _with_sum(
    point: np.ndarray, total: float, free: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> np.ndarray:
    """Removes the rounding error of an ill-conditioned solve from the equality."""
    point[free] += (total - point.sum()) / np.count_nonzero(free)
    return np.clip(point, lower, upper)
