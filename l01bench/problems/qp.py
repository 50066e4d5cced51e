"""The quadratic program behind every convex SVM here, (7) in Niu et al.:

    minimise ½ xᵀQx + cᵀx  subject to  a·x = d,  lower ≤ x ≤ upper.

The SVM duals are written in signed variables (x = y α), so that Q is the plain Gram matrix and
a is all ones. The signs change neither the objective nor R_KKT.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from l01bench.numerics.compiling import compiled
from l01bench.numerics.lapack import dot
from l01bench.problems.projection import clip, project, shift_onto_plane

_EPSILON = float(np.finfo(float).eps)


class QMatrix(Protocol):
    """A positive semidefinite matrix, seen through the operations that solvers need."""

    def times(self, x: np.ndarray) -> np.ndarray:
        """Q @ x; zeros in x cost nothing."""

    def restricted(self, index: np.ndarray) -> "QMatrix":
        """The principal submatrix on these variables, in a stored form."""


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

    def gradient(self, x: np.ndarray) -> np.ndarray:
        return self.matrix.times(x) + self.linear

    def objective(self, x: np.ndarray, gradient: np.ndarray) -> float:
        return (dot(x, gradient) + dot(x, self.linear)) / 2

    def project(self, point: np.ndarray) -> np.ndarray:
        return project(point, self.normal, self.level, self.lower, self.upper)

    def free(self, x: np.ndarray) -> np.ndarray:
        return (x > self.lower) & (x < self.upper)

    def residuals(self, x: np.ndarray, gradient: np.ndarray) -> tuple[float, float]:
        """R_KKT = ‖x − Π(x − Qx − c)‖ / (1 + ‖x‖), and the stricter figure that solvers stop on.

        R_KKT alone accepts poor points when the box is huge (‖x‖ swamps the gradient) or tiny
        (the box swamps it). The second figure caps the denominator at 1 + 10 √n, and shrinks
        that cap with a box narrower than 0.1. For C from 0.1 to 10 the two are equal.
        """
        copies = np.ones(len(x)) if self.copies is None else self.copies
        return kkt_residuals(x, gradient, self.normal, self.level, self.lower, self.upper, copies)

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


@compiled
def kkt_residuals(
    x: np.ndarray, gradient: np.ndarray, normal: np.ndarray, level: float, lower: np.ndarray,
    upper: np.ndarray, copies: np.ndarray,
) -> tuple[float, float]:  # fmt: skip
    moved = x - gradient
    guess = kkt_multiplier(x, gradient, normal, lower, upper)
    for i in range(len(x)):
        moved[i] -= guess * normal[i]
    shift_onto_plane(moved, normal, level, lower, upper)
    squares, length, width, count = 0.0, 0.0, 0.0, 0.0
    for i in range(len(x)):
        squares += copies[i] * (x[i] - clip(moved[i], lower[i], upper[i])) ** 2
        # A free variable's move is lost below its last digit, which must not pass for none.
        squares += (_EPSILON * x[i]) ** 2 if (x[i] > lower[i]) & (x[i] < upper[i]) else 0.0
        length += x[i] ** 2 / copies[i]
        width += upper[i] - lower[i]
        count += copies[i]
    if not abs(dot(gradient, x)) < np.inf:
        return np.inf, np.inf
    distance, size = np.sqrt(squares), 1 + np.sqrt(length)
    cap = (1 + 10 * np.sqrt(count)) * min(1.0, 10 * width / count)
    return distance / size, (distance / min(size, cap) if distance else 0.0)


@compiled
def kkt_multiplier(
    x: np.ndarray, gradient: np.ndarray, normal: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> float:
    total, weight = 0.0, 0.0
    for i in range(len(x)):
        share = normal[i] if (x[i] > lower[i]) & (x[i] < upper[i]) else 0.0
        total -= share * gradient[i]
        weight += share * share
    if weight > 0:
        return total / weight
    least, most = -np.inf, np.inf
    for i in range(len(x)):
        if normal[i] != 0 and lower[i] < upper[i]:
            if (x[i] <= lower[i]) == (normal[i] > 0):
                least = max(least, -gradient[i] / normal[i])
            else:
                most = min(most, -gradient[i] / normal[i])
    if least > -np.inf and most < np.inf:
        return (least + most) / 2
    return least if least > -np.inf else most if most < np.inf else 0.0
