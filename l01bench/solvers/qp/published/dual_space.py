"""How the paper's SSsNAL holds its dual variable w, and solves the Newton system (38).

A vector v is held as its *image*, from which Qv and uᵀQv follow cheaply: Lᵀv when Q = LLᵀ, and
otherwise v and Qv end to end.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import solve_triangular
from scipy.sparse.linalg import LinearOperator, cg

from l01bench.numerics import rows
from l01bench.numerics.lapack import bordered_solve, cholesky, cholesky_solve, dot
from l01bench.problems.column_store import ColumnStore
from l01bench.problems.qmatrix import Factor
from l01bench.problems.qp import BoxQP
from l01bench.solvers.qp.sssnal.newton_systems import empty_scatter, newton_step

_LARGEST_CHOLESKY = 1500
"""Free variables beyond which conjugate gradients are the cheaper way to a Newton step."""
_LARGEST_BLOCK = 6000
"""The side of the paper's store."""
_PRECONDITIONER_RANK = 500
_CG_TOLERANCE = 0.1
"""Each step of CG may cost a product with the whole matrix, so a rough direction is the fastest."""
_JITTER = 1e-10
_MOST_CG_STEPS = 200
Product = Callable[[np.ndarray], np.ndarray]


class FactoredDual:
    def __init__(self, matrix: Factor, normal: np.ndarray) -> None:
        self.matrix, self.normal, self.scatter = matrix, normal, empty_scatter(matrix)

    def image(self, vector: np.ndarray) -> np.ndarray:
        return self.matrix.weights(vector)

    def product(self, image: np.ndarray) -> np.ndarray:
        return rows.times(self.matrix.features, image)

    def inner(self, first: np.ndarray, second: np.ndarray) -> float:
        return dot(first, second)

    def newton_step(self, free: np.ndarray, sigma: float, gap: np.ndarray) -> np.ndarray:
        """(46), in the smaller of its two sizes."""
        return newton_step(self.matrix, free, self.normal, sigma, gap, self.scatter)[0]


class KernelDual:
    def __init__(self, qp: BoxQP) -> None:
        self.matrix, self.normal, self.size = qp.matrix, qp.normal, len(qp.normal)

    def image(self, vector: np.ndarray) -> np.ndarray:
        return np.concatenate((vector, self.matrix.times(vector)))

    def product(self, image: np.ndarray) -> np.ndarray:
        return image[self.size :]

    def inner(self, first: np.ndarray, second: np.ndarray) -> float:
        return dot(first[: self.size], second[self.size :])

    def newton_step(self, free: np.ndarray, sigma: float, gap: np.ndarray) -> np.ndarray:
        """Proposition 5, as a bordered system in the free variables."""
        index, correction = np.flatnonzero(free), np.zeros(self.size)
        border, right = self.normal[index], self.product(gap)[index]
        if len(index) > _LARGEST_CHOLESKY:
            times, shift = self._times_on(index), 1 / sigma
            correction[index] = _bordered_cg(
                lambda t: times(t) + shift * t, self._preconditioner(index, shift), border, right
            )
        elif len(index):
            block = self.matrix.submatrix(index)
            correction[index] = bordered_solve(cholesky(block.entries, 1 / sigma), border, right)
        return self.image(correction) - gap

    def _times_on(self, index: np.ndarray) -> Product:
        """The product with Q_JJ, which is copied out only if it is a small part of Q."""
        if len(index) <= min(self.size // 2, _LARGEST_BLOCK):
            return self.matrix.submatrix(index).times

        def times(part: np.ndarray) -> np.ndarray:
            vector = np.zeros(self.size)
            vector[index] = part
            return self.matrix.times(vector)[index]

        return times

    def _preconditioner(self, index: np.ndarray, shift: float) -> Product:
        """The inverse of LLᵀ + shift I, where LLᵀ is Nyström's approximation of Q_JJ."""
        if not isinstance(self.matrix, ColumnStore):
            return lambda vector: vector
        sample = np.linspace(0, len(index) - 1, _PRECONDITIONER_RANK).astype(int)
        columns = self.matrix.block(index[sample], index)
        core = cholesky(rows.writable(columns[:, sample]), _JITTER * np.abs(columns).max())
        factor = solve_triangular(core, columns, trans="T", check_finite=False)
        inner = cholesky(factor @ factor.T, shift)
        return lambda vector: (vector - cholesky_solve(inner, factor @ vector) @ factor) / shift


def dual_space(qp: BoxQP) -> FactoredDual | KernelDual:
    factor = qp.matrix.factor
    return FactoredDual(factor, qp.normal) if factor else KernelDual(qp)


def _bordered_cg(
    times: Product, precondition: Product, border: np.ndarray, right: np.ndarray
) -> np.ndarray:
    """The t with border·t = 0 for which times(t) − right is along the border."""
    unit = border / np.linalg.norm(border)
    along = precondition(unit)

    def across(vector: np.ndarray) -> np.ndarray:
        return vector - (unit @ vector) * unit

    def within_plane(vector: np.ndarray) -> np.ndarray:
        return precondition(vector) - (along @ vector) / (along @ unit) * along

    system, inverse = (
        LinearOperator((len(right),) * 2, product, dtype=float)
        for product in (lambda t: across(times(t)), within_plane)
    )
    return cg(system, across(right), rtol=_CG_TOLERANCE, maxiter=_MOST_CG_STEPS, M=inverse)[0]
