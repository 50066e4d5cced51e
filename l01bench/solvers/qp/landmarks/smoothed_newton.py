"""Newton's method on the smoothed primal problem, which finds the rows that end near the margin.

The primal of the box QP on landmarks has one coefficient for each, and an intercept:

    minimise ½ βᵀGβ − d b + Σ_i max(−x g_i : lower_i ≤ x ≤ upper_i),    g = Bβ + b + c

Each kink is rounded off over a *band* of g, across which x_i moves linearly from bound to bound.
Only the rows in the band have curvature, and a sample of them makes the Hessian. The band narrows
as the steps shorten, and rows that it has left far behind are held at their bounds. So all the
steps together cost a few passes over the rows, and those are in single precision where they can be.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from l01bench.numerics.lapack import add_products, cholesky, cholesky_solve
from l01bench.numerics.threads import blas_threads
from l01bench.problems.landmarks import LandmarkMatrix
from l01bench.problems.qp import BoxQP
from l01bench.problems.units import typical_pull
from l01bench.solvers.qp.decomposition.working_set import solve_by_working_sets
from l01bench.solvers.solution import Solution, Stopping
from l01bench.solvers.watching import reached

_FIRST_BAND, _NARROWEST_BAND = 0.4, 1e-6
"""As shares of the gradients' size."""
_GROWTH = 4
"""Of the rows, from one sample to the next."""
_STEPS_ON_A_SAMPLE, _MOST_STEPS, _MOST_REVIEWS = 2, 40, 5
_MEMORY = 0.4
"""The last Hessian's weight in the next, which evens out the sampling."""
_SHORT_STEP, _MOST_PLENTY = 0.25, 2.0
_RIDGE_IN_SINGLES = 1e-6
"""On G, as a share of its diagonal. It keeps β short, whose terms would cancel."""
_NOISE_IN_SINGLES = 1e-6
"""A bound on the error in g, as a share of β's length."""
_WORTH_THREADS = 500
"""Landmarks."""


class Guess(NamedTuple):
    x: np.ndarray
    """In the box, but only near the equality."""
    remoteness: np.ndarray
    """Of each variable from moving. Those below 1 should be solved for."""
    steps: int


def rows_in_band(landmarks: int) -> int:
    """How many the last band should hold. Fewer than one for each landmark end free."""
    return 3 * landmarks // 5 + 200


def smoothed_newton(
    qp: BoxQP, matrix: LandmarkMatrix, stopping: Stopping, start: tuple[np.ndarray, float] | None
) -> Guess:
    """`start` is a β and an intercept."""
    newton, live = _Newton(qp, matrix, stopping), np.flatnonzero(qp.lower < qp.upper)
    if start is None:
        order = newton.random.permutation(live)
        size, cheapness = 4 * len(matrix.landmarks) + 1000, 1 / (1 + matrix.landmarks.work / 100)
        first = max(800, int(cheapness * min(size, len(live) / _GROWTH)))
        newton.begin_from_kernel(np.sort(order[:first]))
        levels = int(np.log(max(1, len(live) / size)) / np.log(_GROWTH)) - 1
        for level in range(levels, 0, -1):
            newton.descend_on_sample(np.sort(order[: len(live) // _GROWTH**level]))
    else:
        newton.begin_at(*start)
    return newton.descend_on_all(live)


@dataclass(eq=False)
class _Rows:
    """The variables that are still followed."""

    index: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    gradient: np.ndarray
    x: np.ndarray
    moves: np.ndarray
    """How far each gradient has lately moved in a step. Rows in sparse regions move far."""

    def only(self, chosen: np.ndarray) -> "_Rows":
        return _Rows(*(each[chosen] for each in vars(self).values()))

    def smoothed(self, band: float, shift: np.ndarray | float = 0.0) -> np.ndarray:
        share = 0.5 - (self.gradient + shift) / band
        inside = self.lower + np.maximum(share, 0) * (self.upper - self.lower)
        return np.where(share >= 1, self.upper, inside)


class _Newton:
    def __init__(self, qp: BoxQP, matrix: LandmarkMatrix, stopping: Stopping) -> None:
        self.qp, self.exact, self.stopping = qp, matrix, stopping
        self.size, self.random, self.steps = len(matrix.landmarks), np.random.default_rng(0), 0
        self.point = np.zeros(self.size + 1)
        """β, and then the intercept."""
        self.moments = np.zeros(self.size + 1)
        """Bᵀx, and then Σx less the level."""
        self.band = self.narrowest = 0.0
        self.plenty = 1.0
        """A factor on the rows in the band and in the Hessian. A large C frees nearly one variable
        for each landmark, and fewer rows than that leave directions with no curvature."""
        self.hessian: np.ndarray | None = None
        self.last: tuple[np.ndarray, np.ndarray, float] | None = None
        """The last direction, the slope that it met, and the fall that Newton's promised."""
        self._use(matrix.in_singles())

    def _use(self, matrix: LandmarkMatrix) -> None:
        gram = matrix.landmarks.gram
        self.matrix, self.metric = matrix, np.pad(gram, (0, 1))
        ridge = _RIDGE_IN_SINGLES * gram.diagonal().mean() * matrix.is_single
        self.metric[np.diag_indices(self.size)] += ridge

    def begin_at(self, coefficients: np.ndarray, intercept: float) -> None:
        self.point[:-1], self.point[-1] = coefficients, intercept

    def begin_from_kernel(self, sample: np.ndarray) -> None:
        """From the sample's solution without landmarks, which SMO finds with no features."""
        lower, upper, level = self._box_of(sample)
        kernel, linear = self.exact.under_whole_kernel(sample), self.qp.linear[sample]
        qp = BoxQP(kernel, linear, np.ones(len(sample)), level, lower, upper).in_natural_units()
        limits = Stopping(1e-2, _MOST_STEPS, self.stopping.deadline)
        found = solve_by_working_sets(qp, limits, qp.feasible(np.zeros(len(sample))), 4e6)
        if isinstance(found, Solution):
            factor = cholesky(self.metric[:-1, :-1].copy(), 0.0)
            moments = self.exact.moments(found.point, sample)
            self.begin_at(cholesky_solve(factor, moments), found.intercept)

    def _box_of(self, sample: np.ndarray) -> tuple[np.ndarray, np.ndarray, float]:
        """With its whole share of the weight a sample would overfit, and make a worse start."""
        qp = self.qp
        lower, upper = qp.lower[sample], qp.upper[sample]
        share = (upper - lower).sum() / (qp.upper - qp.lower).sum()
        scale = 1 / share if qp.level else share**-0.5
        return scale * lower, scale * upper, qp.level

    def descend_on_sample(self, sample: np.ndarray) -> None:
        lower, upper, level = self._box_of(sample)
        rows = self._afresh(sample, lower, upper, level)
        for _ in range(_STEPS_ON_A_SAMPLE):
            if self._must_stop():
                break
            self._narrow(rows, self._step(rows))

    def descend_on_all(self, live: np.ndarray) -> Guess:
        """After each run of steps a pass over all the rows shows which were held wrongly."""
        qp = self.qp
        box = qp.lower[live], qp.upper[live], qp.level
        rows, followed = self._afresh(live, *box), np.arange(len(live))
        for _ in range(_MOST_REVIEWS):
            followed = self._descend(rows, followed)
            if self._is_noisy():
                self._use(self.exact)
                rows = replace(self._afresh(live, *box), moves=rows.moves)
                followed = np.arange(len(live))
                continue
            if len(followed) == len(live):
                break
            rows.gradient = self._gradient(live)
            is_wrong = rows.smoothed(self.band) != rows.x
            is_wrong[followed] = False
            if np.count_nonzero(is_wrong) <= self.size / 50 or self._must_stop():
                break
            distance = np.abs(rows.gradient)
            rows.moves[is_wrong] = np.maximum(rows.moves, distance)[is_wrong]
            followed = np.union1d(followed, np.flatnonzero(distance < 3 * (self.band + rows.moves)))

        x, remoteness = qp.lower.copy(), np.full(len(qp.lower), np.inf)
        x[live] = rows.smoothed(self.band)
        remoteness[live] = np.abs(rows.gradient) / (0.6 * self.band + rows.moves / 2)
        return Guess(x, remoteness, self.steps)

    def _descend(self, whole: _Rows, followed: np.ndarray) -> np.ndarray:
        """Until the band holds few rows, and the steps are well within it. Returns those left."""
        rows, self.last = whole.only(followed), None
        for _ in range(_MOST_STEPS):
            if self._must_stop() or self._is_noisy():
                break
            typical = self._step(rows)
            is_narrow = self._count_in_band(rows) <= self._wanted_in_band()
            if (is_narrow or self.band == self.narrowest) and typical < 0.3 * self.band:
                break
            self._narrow(rows, typical)
            is_near = np.abs(rows.gradient) < self.band + 2 * np.maximum(rows.moves, 2 * typical)
            if 0 < is_near.mean() < 0.8:
                self._move_x(rows, np.where(is_near, rows.x, rows.smoothed(self.band)))
                whole.x[followed], whole.moves[followed] = rows.x, rows.moves
                rows, followed = rows.only(is_near), followed[is_near]
            reached(0.8 - 0.7 * len(followed) / len(whole.x))
        whole.x[followed], whole.moves[followed] = rows.x, rows.moves
        whole.gradient[followed] = rows.gradient
        return followed

    def _must_stop(self) -> bool:
        return bool(self.stopping.status(np.inf, self.steps + 1))

    def _is_noisy(self) -> bool:
        noise = _NOISE_IN_SINGLES * np.linalg.norm(self.point[:-1]) * self.metric[0, 0]
        return self.matrix.is_single and not noise < self.band

    def _gradient(self, index: np.ndarray) -> np.ndarray:
        return self.matrix.values(self.point[:-1], index) + self.point[-1] + self.qp.linear[index]

    def _afresh(
        self, index: np.ndarray, lower: np.ndarray, upper: np.ndarray, level: float
    ) -> _Rows:
        gradient = self._gradient(index)
        if not self.band:
            size = typical_pull(self.qp.linear) or float(gradient.std()) or 1.0
            self.band, self.narrowest = _FIRST_BAND * size, _NARROWEST_BAND * size
        self.moments[:-1], self.moments[-1] = 0.0, -level
        self.hessian, self.last = None, None
        return _Rows(index, lower, upper, gradient, np.zeros(len(index)), np.zeros(len(index)))

    def _move_x(self, rows: _Rows, x: np.ndarray) -> None:
        change, rows.x = x - rows.x, x
        self.moments += np.append(self.matrix.moments(change, rows.index), change.sum())

    def _count_in_band(self, rows: _Rows) -> int:
        return int(np.count_nonzero(np.abs(rows.gradient) < self.band / 2))

    def _wanted_in_band(self) -> float:
        return self.plenty * rows_in_band(self.size)

    def _narrow(self, rows: _Rows, typical: float) -> None:
        """To a few times the typical move, but not so far that it would hold too few rows."""
        enough = self.band * self._wanted_in_band() / 2 / max(1, self._count_in_band(rows))
        self.band = min(self.band, max(3 * typical, self.band / 3, enough, self.narrowest))

    def _step(self, rows: _Rows) -> float:
        """Returns how far it moved a typical gradient in the band."""
        self.steps += 1
        self._move_x(rows, rows.smoothed(self.band))
        # A row that has just moved far may cross its kink again, so it is given curvature too.
        bands = np.maximum(self.band, rows.moves)
        curved = np.flatnonzero(np.abs(rows.gradient) < bands / 2)
        slope = self.metric @ self.point - self.moments
        with blas_threads(self.size > _WORTH_THREADS):
            newton = -cholesky_solve(self._factor(rows.only(curved), bands[curved]), slope)
        direction = self._conjugate(newton, slope)
        change = self.matrix.values(direction[:-1], rows.index) + direction[-1]
        curvature = direction @ self.metric @ direction
        length = _line_search(rows, self.band, change, direction @ slope, curvature)
        if length < _SHORT_STEP:
            self.plenty = min(1.25 * self.plenty, _MOST_PLENTY)
        self.point += length * direction
        rows.gradient += length * change
        rows.moves = np.maximum(length * np.abs(change), rows.moves / 2)
        # A step that was cut short is no sign of being near the solution.
        return max(length, 0.5) * np.sqrt(np.mean(change[curved] ** 2)) if len(curved) else np.inf

    def _factor(self, curved: _Rows, bands: np.ndarray) -> np.ndarray:
        """Of the Hessian. Rows that move far weigh most in it, and are the likeliest drawn."""
        index, weights = curved.index, (curved.upper - curved.lower) / bands
        if len(index) > (most := self.plenty * (self.size + 600)):
            chances = weights * (curved.moves**2 + np.mean(curved.moves**2) + 1e-100)
            chances = np.minimum(1, most * chances / chances.sum())
            drawn = self.random.random(len(index)) < chances
            index, weights = index[drawn], weights[drawn] / chances[drawn]
        design = np.ones((len(index), self.size + 1))
        design[:, :-1] = self.exact.basis(index)
        design *= np.sqrt(weights)[:, None]
        if self.hessian is None:
            self.hessian, share = np.zeros_like(self.metric), 1.0
        else:
            self.hessian *= _MEMORY
            share = 1 - _MEMORY
        add_products(design, share, False, self.hessian)
        system = self.hessian + self.metric
        system[-1, -1] += 1e-3 * np.mean(self.qp.upper - self.qp.lower) / self.band
        return cholesky(system, 1e-14 * np.trace(system[:-1, :-1]))

    def _conjugate(self, newton: np.ndarray, slope: np.ndarray) -> np.ndarray:
        """Polak and Ribière's rule makes up for some of what the sampled Hessian lacks."""
        direction = newton
        if self.last is not None:
            last_direction, last_slope, last_fall = self.last
            share = max(0.0, newton @ (last_slope - slope) / last_fall)
            direction = newton + share * last_direction
            direction = direction if direction @ slope < 0 else newton
        self.last = direction, slope, max(-newton @ slope, 1e-300)
        return direction


def _line_search(
    rows: _Rows, band: float, change: np.ndarray, slope: float, curvature: float
) -> float:
    """Where the slope along the direction has nearly vanished, by safeguarded Newton steps."""
    low, high, length = 0.0, np.inf, 1.0
    bends = (rows.upper - rows.lower) / band * change**2
    for _ in range(30):
        x = rows.smoothed(band, length * change)
        now = slope + curvature * length - change @ (x - rows.x)
        if not abs(now) > 0.05 * abs(slope):
            break
        low, high = (low, length) if now > 0 else (length, high)
        trial = length - now / (curvature + bends @ ((x > rows.lower) & (x < rows.upper)) + 1e-300)
        length = trial if low < trial < min(high, 8 * length) else min((low + high) / 2, 8 * length)
    return length
