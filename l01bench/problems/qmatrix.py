"""Forms of Q: a factor L with Q = LLᵀ, the matrix itself, and one with each row twice."""

from typing import NamedTuple

import numpy as np

from l01bench.numerics import rows
from l01bench.numerics.rows import Rows
from l01bench.problems.qp import QMatrix


class Factor(NamedTuple):
    """Q = LLᵀ, where L holds explicit features, one row a variable."""

    features: Rows

    def times(self, x: np.ndarray) -> np.ndarray:
        return rows.times(self.features, self.weights(x))

    def weights(self, x: np.ndarray) -> np.ndarray:
        """Lᵀx, the primal solution."""
        return rows.transposed_times(self.features, x)

    def restricted(self, index: np.ndarray) -> "Factor":
        return Factor(rows.take(self.features, index))

    def diagonal(self) -> np.ndarray:
        return rows.squared_norms(self.features)


class Gram(NamedTuple):
    """Q in full."""

    entries: np.ndarray

    def times(self, x: np.ndarray) -> np.ndarray:
        if np.count_nonzero(x) > 0.7 * len(x):
            return rows.times(self.entries, x)
        return rows.transposed_times(self.entries, x)

    def restricted(self, index: np.ndarray) -> "Gram":
        return Gram(rows.principal_block(self.entries, index))

    def diagonal(self) -> np.ndarray:
        return self.entries.diagonal()


class Doubled(NamedTuple):
    """[[K, K], [K, K]], for regression, where each row has a variable for each side of the tube."""

    half: QMatrix
    size: int
    """Of K."""

    def times(self, x: np.ndarray) -> np.ndarray:
        return np.tile(self.half.times(x[: self.size] + x[self.size :]), 2)

    def restricted(self, index: np.ndarray) -> QMatrix:
        return self.half.restricted(index % self.size)
