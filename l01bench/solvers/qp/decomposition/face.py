"""An exact step on a box QP whose equality has all coefficients one.

When it is nearly known which variables end free, Q is factored once on those and on the ones that
may join them. The few that then leave the box are held at their bounds through the Schur
complement, and which they are is settled by the primal-dual active set method of Hintermüller, Ito
and Kunisch. It costs a fifth of SSsNAL, which factors at every step. But it needs Q to be definite
there and can cycle, so it is only ever an attempt.

Where Q is not stored, its factor is built from the kernel a panel at a time, and grows to take in
each new violator. That serves thousands of free variables in half the memory that Q would take.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dgemv, dsyrk
from scipy.linalg.lapack import dposv

from l01bench.numerics.cholesky import PanelFactor
from l01bench.numerics.threads import blas_threads
from l01bench.problems.qmatrix import QMatrix
from l01bench.solvers.solution import Stopping

WORTH_THREADS = 1000
"""The size above which a factoring gains from BLAS's threads."""
_NEAR = 3.0
"""A variable at a bound takes part if its gradient is within this many of the free ones' spread."""
_RIDGE = 1e-11
_MOST_GUESSES = 15
_PANEL = 512
_MOST_WRONG = 0.3
"""The share of the free variables that may join a growing face, or be held, before it gives up."""


class Part(NamedTuple):
    """Some variables of a problem, with the rest held. Solving it updates `x` and `gradient`."""

    matrix: QMatrix
    """A `Gram`, or for a face that grows also an unstored Q."""
    x: np.ndarray
    gradient: np.ndarray
    lower: np.ndarray
    upper: np.ndarray

    def free(self) -> np.ndarray:
        return (self.x > self.lower) & (self.x < self.upper)


class Growth(NamedTuple):
    """For a face that takes in violators."""

    target: float
    """The violation to reach."""
    room: float
    """How many values may be held."""
    stopping: Stopping


def step_on_face(part: Part, growth: Growth | None = None) -> bool:
    """Returns whether it moved, which it does only if that lowers the objective."""
    matrix, x, gradient, lower, upper = part
    free = part.free()
    if np.count_nonzero(free) < 2:
        return False
    reduced = gradient - gradient[free].mean()
    reach = 0.0 if growth else _NEAR * gradient[free].std()
    near = free | ((x < upper) & (reduced < reach)) | ((x > lower) & (reduced > -reach))
    face = _Face(part._replace(gradient=reduced), growth)
    with blas_threads(int(near.sum()) > WORTH_THREADS):
        moved = face.minimise(np.flatnonzero(near))
    if moved is None:
        return False
    step = moved - x
    change = matrix.times(step)
    if not (step @ (reduced + change / 2) < 0 and abs(step.sum()) <= 1e-12 * np.abs(moved).sum()):
        return False
    x[:] = moved
    gradient += change
    return True


class _Face:
    def __init__(self, part: Part, growth: Growth | None) -> None:
        self.part, self.growth, self.factor = part, growth, PanelFactor()
        self.free, self.members = int(part.free().sum()), np.empty(0, np.int64)
        self.known = np.empty(0, np.int64)
        """The places, among the members, of those that have been held at a bound."""
        self.halves = np.empty((2, 0), order="F")
        """L⁻¹ times the gradient, times a vector of ones, and times each known unit vector."""

    def minimise(self, joining: np.ndarray) -> np.ndarray | None:
        """All of x, or None if the guesses at which variables are held do not settle."""
        side = np.empty(0)  # 1 where held at the upper bound, and −1 at the lower
        for _guess in range(_MOST_GUESSES):
            if len(joining) and not self._join(joining):
                return None
            side = np.r_[side, np.zeros(len(joining))]
            x, _, lower, upper = (each[self.members] for each in self.part[1:])
            ends = np.where(side > 0, upper, lower)
            if (found := self._solve(np.flatnonzero(side), ends - x)) is None:
                return None
            step, pull, level = found
            outside = (x + step > upper) * 1.0 - (x + step < lower)
            guess = np.where(side == 0, outside, side * (pull * side < 0))
            joining = self._violators(step, level)
            if (guess == side).all() and len(joining) == 0:
                point, whole = np.where(side == 0, x + step, ends), self.part.x.copy()
                # This removes the rounding error of an ill-conditioned solve from the equality.
                point[side == 0] += (x.sum() - point.sum()) / np.count_nonzero(side == 0)
                whole[self.members] = np.clip(point, lower, upper)
                return whole
            side = guess
        return None

    def _may_hold(self, members: int, known: int) -> bool:
        if self.growth is None:
            return 2 * known <= members
        is_on_course = max(members - self.free, known) <= _MOST_WRONG * self.free
        has_room = members * ((members + _PANEL) / 2 + known) <= self.growth.room
        return is_on_course and has_room and not self.growth.stopping.out_of_time()

    def _join(self, joining: np.ndarray) -> bool:
        before, members = len(self.members), np.r_[self.members, joining]
        if not self._may_hold(len(members), len(self.known)):
            return False
        self.members, height = members, _PANEL if self.growth else len(members)
        # Every panel first, so that the kernel's threads and BLAS's do not take turns.
        panels = [
            self.part.matrix.block(members[: top + height], members[top : top + height]).T
            for top in range(before, len(members), height)
        ]
        if not all(self.factor.extend(panel, _RIDGE) for panel in panels):
            return False
        halves = np.zeros((len(self.halves), len(members)), order="F")
        halves[:, :before] = self.halves
        halves[0, before:], halves[1, before:] = self.part.gradient[joining], 1.0
        self.factor.forward(halves, before)
        self.halves = halves
        return True

    def _solve(
        self, held: np.ndarray, to_ends: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, float] | None:
        """The step that keeps the sum and takes the held members to their ends.

        Also the forces that hold them, and the level of the other members' gradients.
        """
        size, new = len(self.members), np.setdiff1d(held, self.known)
        if not self._may_hold(size, len(self.known) + len(new)):
            return None
        if len(new):
            units = np.zeros((len(new), size), order="F")
            units[np.arange(len(new)), new] = 1.0
            self.factor.forward(units)
            self.known, self.halves = np.r_[self.known, new], np.hstack([self.halves.T, units.T]).T
        used = np.flatnonzero(np.isin(self.known, held))
        rows, slope = np.take(self.halves.T, np.r_[1, used + 2], axis=1).T, self.halves[0]
        wanted = np.r_[0.0, to_ends[self.known[used]]] + dgemv(1.0, rows, slope)
        _, forces, failed = dposv(dsyrk(1.0, rows), wanted, overwrite_a=True)
        if failed:
            return None
        pull = np.zeros(size)
        pull[self.known[used]] = forces[1:]
        return self.factor.backward(dgemv(1.0, rows, forces, trans=1) - slope), pull, forces[0]

    def _violators(self, step: np.ndarray, level: float) -> np.ndarray:
        """Among the other variables, after this step."""
        matrix, x, gradient, lower, upper = self.part
        others = np.delete(np.arange(len(x)), self.members)
        if self.growth is None or len(others) == 0:
            return others[:0]
        whole = np.zeros(len(x))
        whole[self.members] = step
        excess = gradient[others] + matrix.times(whole, others) - level
        can_move = np.where(excess < 0, (x < upper)[others], (x > lower)[others])
        return others[can_move & (np.abs(excess) > self.growth.target / 2)]
