"""The duals of ν-SVC and ν-SVR (Schölkopf, Smola, Williamson and Bartlett), in signed variables:

    minimise ½ xᵀQx + cᵀx  subject to  Σ x = 0,  s·x = total,  lower ≤ x ≤ upper.

Each variable keeps to its sign in s, so the second equality fixes Σ|x|. Its multiplier t is the
tube's ε in regression, and minus the margin ρ in classification. With t s added to c and that
equality dropped, what is left is the ε-SVR dual, or ρ times the C-SVC dual at C = 1 / ρ.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.linalg.blas import dger

from l01bench.numerics.lapack import dot
from l01bench.numerics.rows import SparseRows, as_rows
from l01bench.problems.qmatrix import Distinct, Factor, Gram, QMatrix
from l01bench.problems.qp import BoxQP, kkt_multiplier


@dataclass(frozen=True, eq=False)
class NuQP:
    box: BoxQP
    """The problem without its second equality."""
    signs: np.ndarray
    total: float
    has_margin: bool
    """Whether c is zero, and the solution is to be divided by ρ."""

    @classmethod
    def of_classes(cls, hinge: BoxQP, nu: float) -> "NuQP":
        """`hinge` is the C-SVC dual at C = 1."""
        box = replace(hinge, linear=np.zeros(len(hinge.linear)))
        total = min(nu * (box.upper - box.lower).sum(), 2 * box.upper.sum(), -2 * box.lower.sum())
        return cls(box, -hinge.linear, total, True)

    @classmethod
    def of_targets(cls, regression: BoxQP, nu: float) -> "NuQP":
        """`regression` is the ε-SVR dual at ε = 0."""
        signs = np.repeat([1.0, -1.0], len(regression.linear) // 2)
        return cls(regression, signs, nu * regression.upper.sum(), False)

    def at(self, t: float, unit: float = 1.0) -> BoxQP:
        """The box QP for this multiplier, with x and its gradient measured in `unit`."""
        box, linear = self.box, (self.box.linear + t * self.signs) / unit
        return replace(box, linear=linear, lower=box.lower / unit, upper=box.upper / unit)

    def feasible(self, x: np.ndarray, order: np.ndarray) -> np.ndarray:
        """A point that meets both equalities, for which only the first in `order` have moved."""
        x = x.copy()
        for sign in (1.0, -1.0):
            own = order[self.signs[order] == sign]
            lower, upper = self.box.lower[own], self.box.upper[own]
            half = replace(self.box, level=sign * self.total / 2, lower=lower, upper=upper)
            moved = half.feasible(x[own], np.arange(len(own)))
            x[own] = np.clip(moved, lower, upper)
        return x

    def multiplier(self, x: np.ndarray, gradient: np.ndarray) -> tuple[float, float]:
        """t and the intercept, from the level of each sign's gradients, as LIBSVM finds them."""
        box = self.box.lower, self.box.upper
        up, down = (
            kkt_multiplier(x, gradient, (self.signs == sign) * 1.0, *box) for sign in (1, -1)
        )
        return (up - down) / 2, (up + down) / 2

    def sample(self, index: np.ndarray) -> "NuQP":
        """On these variables, which take over the bounds of the others of their sign."""
        box, signs = self.box, self.signs[index]
        lower, upper = (
            each[index] * (each.sum() / each[index].sum()) for each in (box.lower, box.upper)
        )
        part = BoxQP(
            box.matrix.restricted(index), box.linear[index], box.normal[index], 0.0, lower, upper
        )
        return replace(self, box=part, signs=signs)


def on_each_side(coefficients: np.ndarray) -> np.ndarray:
    """The variables of a regression's dual that give the rows these coefficients."""
    return np.r_[np.maximum(coefficients, 0), np.minimum(coefficients, 0)]


def penalised(matrix: QMatrix, signs: np.ndarray, penalty: float) -> QMatrix:
    """Q + penalty · s sᵀ, which has features if Q has."""
    if (factor := matrix.factor) is None:
        return _PlusRankOne(matrix, signs, penalty)
    features, column = factor.features, np.sqrt(penalty) * signs[:, None]
    if isinstance(features, SparseRows):
        shape = len(signs), features.shape[1]
        table = sparse.csr_matrix((features.values, features.columns, features.starts), shape)
        return Factor(as_rows(sparse.hstack([table, column], format="csr")))
    return Factor(np.hstack([features, column]))


@dataclass(frozen=True, eq=False)
class _PlusRankOne(QMatrix):
    plain: QMatrix
    signs: np.ndarray
    penalty: float

    def times(self, x: np.ndarray, down: np.ndarray | None = None) -> np.ndarray:
        signs = self.signs if down is None else self.signs[down]
        return self.plain.times(x, down) + self.penalty * dot(self.signs, x) * signs

    def block(self, down: np.ndarray, across: np.ndarray) -> np.ndarray:
        return self._added(self.plain.block(down, across), down, across)

    def submatrix(self, index: np.ndarray) -> Gram:
        return Gram(self._added(self.plain.submatrix(index).entries, index, index))

    def _added(self, block: np.ndarray, down: np.ndarray, across: np.ndarray) -> np.ndarray:
        if block.size == 0:
            return block
        left, right = self.signs[across], self.signs[down]
        return dger(self.penalty, left, right, a=block.T, overwrite_a=True).T

    @property
    def work_per_entry(self) -> float:
        return self.plain.work_per_entry

    def distinct(self, tags: np.ndarray) -> Distinct | None:
        found = self.plain.distinct(tags)
        if found is None or (self.signs[found.firsts][found.groups] != self.signs).any():
            return None
        return found._replace(
            matrix=_PlusRankOne(found.matrix, self.signs[found.firsts], self.penalty)
        )

    def in_single_precision(self, tolerable: float) -> QMatrix | None:
        single = self.plain.in_single_precision(tolerable)
        return single and replace(self, plain=single)
