"""Rounds on working sets, which find roughly where the solution of a large box QP lies.

Each round stores Q on a working set, solves that small problem loosely, and updates the gradient by
the columns that changed. Rounds use single precision where that is safe, and stop following the
variables that have settled at a bound. The equality's coefficients must be ones.
"""

from time import perf_counter

import numpy as np

from l01bench.problems.qmatrix import Gram, QMatrix
from l01bench.problems.qp import BoxQP
from l01bench.solvers.qp.decomposition.face import Growth, Part, step_on_face
from l01bench.solvers.qp.decomposition.selection import Survey, choose, survey
from l01bench.solvers.qp.decomposition.stored import by_smo, solve_stored
from l01bench.solvers.solution import Stopping
from l01bench.solvers.watching import reached

ALWAYS_STORED = 1000
"""So few variables are solved together without more ado."""
_NEWCOMERS = 384
"""The fewest variables that join the free ones in a working set."""
_SETTLED = 0.5
"""How far on the right side of its bound a gradient must be, as a share of the violation."""
_GAIN_IN_SINGLE = 3e-5
"""The most that the violation is lowered by, before single precision's errors would show."""
_MOST_ROUNDS_AT_ONCE = 2000
_MOST_FREE_TOGETHER = 1500
_LOCAL_SET = 1024
_MOST_SWEEPS = 40
"""Beyond that many free variables a round takes a local set, until each has had so many turns."""
_FLOPS_PER_VALUE = 60
"""Of a factoring, in the time that a round takes for each kernel value."""
_STILL_GROWING = 1.15
"""Of the free variables, over the later half of the rounds. Wrong guesses at a face are dear."""
_PATIENCE = 0.25
"""The share of that factoring's cost that goes on local sets first, to find the face."""
_MOST_SCANS = 25
"""Of each entry of a working set's Q, by SMO. More are a sign of an ill-conditioned Q."""
_BOUND_PER_FEATURE = 0.7
_ROUNDS_PER_REPORT, _SHARE_OF_ROUNDS = 8, 0.6
"""The rest of the time goes on the exact gradient."""


class Rounds:
    """Moves x in place. `capacity` is the most variables to store Q on."""

    def __init__(self, qp: BoxQP, x: np.ndarray, stopping: Stopping, capacity: int) -> None:
        self.qp, self.x, self.stopping, self.capacity = qp, x, stopping, capacity
        self.exact, self.factor = qp.matrix, qp.matrix.factor
        self.quick: QMatrix | None = None
        self.count = 0
        self.needs_newton, self.is_hard = False, False
        self.wants_face, self._faces_tried = False, 0
        self._local: list[tuple[float, float, int]] = []
        """For each round on a local set, the kernel values spent, the violation and the free."""

    def narrow(self, gradient: np.ndarray, tol: float) -> np.ndarray | None:
        """Returns the variables that have not settled, if they come to be few enough to store."""
        active, gradient = np.arange(len(self.x)), gradient.copy()
        found = survey(self.qp, self.x, gradient, active)
        first = found.violation
        quick = self.quick = self.quick or self._in_single_precision(first)
        floor = 0.0 if quick is self.exact else _GAIN_IN_SINGLE * first
        # The exact gradient that must follow takes up to twice as long as these rounds.
        pause = perf_counter() + (self.stopping.deadline - perf_counter()) / 3
        for done in range(_MOST_ROUNDS_AT_ONCE):
            if self.gives_up() or (done and perf_counter() > pause):
                break
            unsettled = np.maximum(found.rise, found.fall) >= -_SETTLED * found.violation
            count = np.count_nonzero(unsettled)
            self._tell_progress(found, active)
            if self._face_is_due(found, tol):
                self.wants_face = True
                break
            if 0 < count <= min(self.capacity, max(ALWAYS_STORED, 2 * found.free)):
                return active[unsettled]
            final = max(floor, min(first / 4, self.final_violation(tol)))
            if not found.violation > final or self.stopping.status(np.inf, self.count):
                break
            if count < 0.8 * len(active):
                active = active[unsettled]
                found = found._replace(rise=found.rise[unsettled], fall=found.fall[unsettled])
            chosen, target = self._working_set(found, active)
            change = self._solve(quick, chosen, gradient, max(target, final / 2))
            matrix = self.exact if self.factor else quick
            if len(active) == len(change):
                gradient += matrix.times(change)
            else:
                gradient[active] += matrix.times(change, active)
            found = survey(self.qp, self.x, gradient, active)
        return None

    def _tell_progress(self, found: Survey, active: np.ndarray) -> None:
        """Most rounds go on bringing in the support vectors."""
        if self.count % _ROUNDS_PER_REPORT == 0:
            waiting = (np.maximum(found.rise, found.fall) > 0) & (self.x[active] == 0)
            brought = np.count_nonzero(self.x)
            reached(_SHARE_OF_ROUNDS * brought / (1 + brought + np.count_nonzero(waiting)))

    def _face_is_due(self, found: Survey, tol: float) -> bool:
        """Whether local sets gain so slowly that factoring Q on the free variables is cheaper."""
        cost = found.free**3 / 3 / _FLOPS_PER_VALUE * 4**self._faces_tried
        # With fewer, Q will soon be stored on them. With more, even its factor has no room.
        fewest = max(_MOST_FREE_TOGETHER, self.capacity / 2)
        is_large = fewest < found.free < 1.8 * self.capacity and not self.factor
        if not (is_large and self._local and self._local[-1][0] > _PATIENCE * cost):
            return False
        (before, violation, free), work = self._local[len(self._local) // 2], self._local[-1][0]
        if found.free > _STILL_GROWING * free:
            return False
        gained = np.log(violation / found.violation)
        to_go = np.log(found.violation / self.final_violation(tol))
        return bool((work - before) * to_go > 2 * cost * gained and to_go > 1)

    def finish_on_face(self, gradient: np.ndarray, tol: float) -> None:
        """The gradient must be exact, and stays so."""
        self.wants_face = False
        self._faces_tried += 1
        self.count += 1
        growth = Growth(self.final_violation(tol), 2.0 * self.capacity**2, self.stopping)
        step_on_face(Part(self.exact, self.x, gradient, self.qp.lower, self.qp.upper), growth)

    def part(self, matrix: Gram, index: np.ndarray, gradient: np.ndarray) -> Part:
        lower, upper = self.qp.lower[index], self.qp.upper[index]
        return Part(matrix, self.x[index], gradient[index], lower, upper)

    def final_violation(self, tol: float) -> float:
        """The violation at which the free variables alone would give this residual."""
        free, copies = self.qp.free(self.x), self.qp.copies
        count = np.count_nonzero(free) if copies is None else copies @ free
        return 1.5 * self.qp.tolerable_gradient(self.x, tol) / np.sqrt(1 + count)

    def gives_up(self) -> bool:
        """With explicit features, SSsNAL is faster once the low rank of Q begins to tell."""
        if not self.factor:
            return False
        width, free = self.factor.features.shape[1], np.count_nonzero(self.qp.free(self.x))
        many_bound = np.count_nonzero(self.x) - free > _BOUND_PER_FEATURE * width
        return bool(self.is_hard or many_bound or free > max(width, _NEWCOMERS))

    def _working_set(self, found: Survey, active: np.ndarray) -> tuple[np.ndarray, float]:
        """With the violation to solve it to. While violators wait, precision would be undone."""
        self.count += 1
        is_slow = self.needs_newton or len(self._local) * _LOCAL_SET > _MOST_SWEEPS * found.free
        if found.free <= min(0.75 * self.capacity, np.inf if is_slow else _MOST_FREE_TOGETHER):
            size = min(self.capacity, found.free + max(_NEWCOMERS, found.free // 2))
            mask, typical = choose(found, size, self.count)
            target = min(max(0.7 * typical, found.violation / 50), 0.3 * found.violation)
            return active[mask], target

        # Free variables that are close together undo each other's moves, unless they move at once.
        # So half of the set is those most like the worst violator.
        spent = self._local[-1][0] if self._local else 0.0
        spent += _LOCAL_SET * (len(active) + 4 * _LOCAL_SET)  # the second term is its own solve
        self._local.append((spent, found.violation, found.free))
        half = min(self.capacity, len(active) - 1, _LOCAL_SET * (1 + self.needs_newton)) // 2
        mask, urges = choose(found, half, self.count)[0], np.maximum(found.rise, found.fall)
        worst = np.zeros(len(self.x))
        worst[active[urges.argmax()]] = 1.0
        likeness = np.where(urges > -found.violation / 20, self.exact.times(worst, active), -np.inf)
        mask[np.argpartition(-likeness, half)[:half]] = True
        return active[mask], found.violation / 10

    def _solve(
        self, quick: QMatrix, chosen: np.ndarray, gradient: np.ndarray, target: float
    ) -> np.ndarray:
        """Returns the change in x. A factoring needs Q to be exact."""
        matrix = self.exact if self.needs_newton else quick
        part = self.part(matrix.submatrix(chosen), chosen, gradient)
        if self.needs_newton:
            solve_stored(part, target, self.stopping, patience=1)
        else:
            violation, work = by_smo(part, target, self.stopping)
            self.needs_newton = violation > target
            self.is_hard |= self.needs_newton or work > _MOST_SCANS * len(chosen) ** 2
        change = np.zeros(len(self.x))
        change[chosen], self.x[chosen] = part.x - self.x[chosen], part.x
        return change

    def _in_single_precision(self, violation: float) -> QMatrix:
        """Unless the errors, added up over variables at their bounds, could hide the violation."""
        tolerable = violation / 10 / float(np.linalg.norm(self.qp.upper - self.qp.lower))
        return self.exact.in_single_precision(tolerable) or self.exact
