"""The quadratic program behind every convex SVM here, (7) in Niu et al.:

    minimise ½ xᵀQx + cᵀx  subject to  a·x = d,  lower ≤ x ≤ upper.

The SVM duals are written in signed variables (x = y α), so that Q is the plain Gram matrix and
a is all ones. The signs change neither the objective nor R_KKT.
"""

from dataclasses import dataclass, replace

import numpy as np

from l01bench.numerics.compiling import compiled, inner
from l01bench.numerics.lapack import dot
from l01bench.problems.projection import clip, project, shift_onto_plane
from l01bench.problems.qmatrix import Doubled, QMatrix
from l01bench.problems.units import AS_GIVEN, ORDINARY, Units, natural_units

_EPSILON = float(np.finfo(float).eps)
_ROUNDING = 1e-12
"""What the equality may be out by, as a share of Σ|x|."""


@dataclass(frozen=True, eq=False)
class BoxQP:
    matrix: QMatrix
    linear: np.ndarray
    normal: np.ndarray
    level: float
    lower: np.ndarray
    upper: np.ndarray
    copies: np.ndarray | None = None
    """How many equal variables each one stands for, so that residuals are the full problem's."""
    units: Units = AS_GIVEN

    def in_natural_units(self, ordinary: float = ORDINARY) -> "BoxQP":
        units = natural_units(self.matrix, self.linear, self.upper - self.lower, ordinary)
        return replace(self, units=units)

    def gradient(self, x: np.ndarray) -> np.ndarray:
        return self.matrix.times(x) + self.linear

    def objective(self, x: np.ndarray, gradient: np.ndarray) -> float:
        return (dot(x, gradient) + dot(x, self.linear)) / 2

    def project(self, point: np.ndarray) -> np.ndarray:
        return project(point, self.normal, self.level, self.lower, self.upper)

    def feasible(self, x: np.ndarray, order: np.ndarray | None = None) -> np.ndarray:
        """A point near x, for an equality of ones. A projection would lift all off their bounds.

        Few variables move: the first in `order`, or else the free ones first.
        """
        x = np.clip(x, self.lower, self.upper)
        order = np.argsort(~self.free(x), kind="stable") if order is None else order
        excess = x.sum() - self.level
        room = (x - self.lower if excess > 0 else self.upper - x)[order]
        x[order] -= np.sign(excess) * np.clip(abs(excess) - np.cumsum(room) + room, 0, room)
        return x

    def free(self, x: np.ndarray) -> np.ndarray:
        return (x > self.lower) & (x < self.upper)

    def count_free(self, x: np.ndarray) -> int:
        """Without those that only rounding error keeps from a bound."""
        return int(np.count_nonzero(sides(x, self.lower, self.upper) == 0))

    def residuals(self, x: np.ndarray, gradient: np.ndarray) -> tuple[float, float]:
        """R_KKT = ‖x − Π(x − Qx − c)‖ / (1 + ‖x‖), and the stricter figure that solvers stop on.

        R_KKT alone accepts poor points when the box is huge (‖x‖ swamps the gradient) or tiny
        (the box swamps it), and when the data are in small or large units. The second figure is
        taken in `units`, caps the denominator at 1 + 10 √n, and shrinks that cap with a box
        narrower than 0.1. On scaled data with C from 0.1 to 10 the two are equal.
        """
        box = self.normal, self.level, self.lower, self.upper
        return kkt_residuals(x, gradient, *box, self._copies(), self.units)

    def tolerable_gradient(self, x: np.ndarray, tol: float) -> float:
        """The length of the free variables' reduced gradient at which both figures meet `tol`."""
        size, strict = denominators(x, self.lower, self.upper, self._copies(), self.units.point)
        return tol * min(size, strict * self.units.gradient)

    def _copies(self) -> np.ndarray:
        return np.ones(len(self.linear)) if self.copies is None else self.copies

    def multiplier(self, x: np.ndarray, gradient: np.ndarray) -> float:
        """The equality's multiplier, which is the SVM's intercept, by LIBSVM's rule.

        It is the mean over the free variables, or else the middle of the optimal interval.
        """
        return kkt_multiplier(x, gradient, self.normal, self.lower, self.upper)


def hinge_dual(
    matrix: QMatrix, labels: np.ndarray, most: np.ndarray | float, least: np.ndarray | float = 0.0
) -> BoxQP:
    """The C-SVC dual with least ≤ α ≤ most. The decision values are Qx + multiplier."""
    one, other = labels * most, labels * least
    lower, upper = np.minimum(one, other), np.maximum(one, other)
    return BoxQP(matrix, -labels, np.ones(len(labels)), 0.0, lower, upper)


def regression_dual(half: QMatrix, targets: np.ndarray, epsilon: float, most: np.ndarray) -> BoxQP:
    """The ε-SVR dual, for the rows' Gram matrix `half`. A row's coefficient is x[i] + x[n + i].

    The first n variables push f up towards targets above the tube, and the last n push it down.
    """
    count, zeros, low_rank = len(targets), np.zeros(len(targets)), half.factor or half.on_landmarks
    matrix = low_rank.restricted(np.tile(np.arange(count), 2)) if low_rank else Doubled(half, count)
    linear = np.r_[epsilon - targets, -epsilon - targets]
    return BoxQP(matrix, linear, np.ones(2 * count), 0.0, np.r_[zeros, -most], np.r_[most, zeros])


@compiled
def kkt_residuals(
    x: np.ndarray, gradient: np.ndarray, normal: np.ndarray, level: float, lower: np.ndarray,
    upper: np.ndarray, copies: np.ndarray, units: Units,
) -> tuple[float, float]:  # fmt: skip
    if not abs(dot(gradient, x)) < np.inf:
        return np.inf, np.inf
    reduced, guess = gradient.copy(), kkt_multiplier(x, gradient, normal, lower, upper)
    for i in range(len(x)):
        reduced[i] += guess * normal[i]
    size, strict_size = denominators(x, lower, upper, copies, units.point)
    distance = _projected_move(x, reduced, 1.0, normal, level, lower, upper, copies)
    residual, step = distance / size, units.point / units.gradient
    if step != 1:
        distance = _projected_move(x, reduced, step, normal, level, lower, upper, copies)
    return residual, (max(residual, distance / units.point / strict_size) if distance else residual)


@inner
def _projected_move(
    x: np.ndarray, gradient: np.ndarray, step: float, normal: np.ndarray, level: float,
    lower: np.ndarray, upper: np.ndarray, copies: np.ndarray,
) -> float:  # fmt: skip
    """‖x − Π(x − step · gradient)‖."""
    moved, squares = x.copy(), 0.0
    for i in range(len(x)):
        moved[i] -= step * gradient[i]
    shift_onto_plane(moved, normal, level, lower, upper)
    for i in range(len(x)):
        squares += copies[i] * (x[i] - clip(moved[i], lower[i], upper[i])) ** 2
        # A free variable's move is lost below its last digit, which must not pass for none.
        squares += (_EPSILON * x[i]) ** 2 if (x[i] > lower[i]) & (x[i] < upper[i]) else 0.0
    return np.sqrt(squares)


@compiled
def denominators(
    x: np.ndarray, lower: np.ndarray, upper: np.ndarray, copies: np.ndarray, unit: float
) -> tuple[float, float]:
    """Of R_KKT and of the stricter figure, for which x is measured in this unit."""
    length, width, count = 0.0, 0.0, 0.0
    for i in range(len(x)):
        length += x[i] ** 2 / copies[i]
        width += upper[i] - lower[i]
        count += copies[i]
    cap = (1 + 10 * np.sqrt(count)) * min(1.0, 10 * width / unit / count)
    return 1 + np.sqrt(length), min(1 + np.sqrt(length) / unit, cap)


@compiled
def sides(x: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
    """−1 at the lower bound, 1 at the upper and 0 between, forgiving rounding error.

    The equality's error falls on whichever variable moved last, and can leave it just inside.
    """
    rounding, found = 0.0, np.empty(len(x), np.int8)
    for i in range(len(x)):
        rounding += _ROUNDING * abs(x[i])
    for i in range(len(x)):
        slack = min(rounding, 1e-3 * (upper[i] - lower[i]))
        found[i] = -1 if x[i] <= lower[i] + slack else 1 if x[i] >= upper[i] - slack else 0
    return found


@compiled
def kkt_multiplier(
    x: np.ndarray, gradient: np.ndarray, normal: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> float:
    total, weight, side = 0.0, 0.0, sides(x, lower, upper)
    for i in range(len(x)):
        share = normal[i] if side[i] == 0 else 0.0
        total -= share * gradient[i]
        weight += share * share
    if weight > 0:
        return total / weight
    least, most = -np.inf, np.inf
    for i in range(len(x)):
        if normal[i] != 0 and lower[i] < upper[i]:
            if (side[i] < 0) == (normal[i] > 0):
                least = max(least, -gradient[i] / normal[i])
            else:
                most = min(most, -gradient[i] / normal[i])
    if least > -np.inf and most < np.inf:
        return (least + most) / 2
    return least if least > -np.inf else most if most < np.inf else 0.0
