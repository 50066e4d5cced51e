"""Forms of Q: a factor L with Q = LLᵀ, the matrix itself, and one with each row twice."""

from typing import Any, NamedTuple, Protocol

import numpy as np

from l01bench.numerics import blocks, rows
from l01bench.numerics.rows import Rows


class QMatrix(Protocol):
    """A positive semidefinite matrix, seen through the operations that solvers need."""

    def times(self, x: np.ndarray) -> np.ndarray:
        """Q @ x; zeros in x cost nothing."""

    def restricted(self, index: np.ndarray) -> "QMatrix":
        """The principal submatrix on these variables, in a stored form."""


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

    def times(self, x: np.ndarray, down: np.ndarray | None = None) -> np.ndarray:
        """Q @ x, or only its entries `down`."""
        if np.count_nonzero(x) > 0.7 * len(x):
            product = rows.times(self.entries, x)
        else:
            product = rows.transposed_times(self.entries, x)
        return product if down is None else product[down]

    def block(self, down: np.ndarray, across: np.ndarray) -> np.ndarray:
        return blocks.submatrix(self.entries, down, across)

    def restricted(self, index: np.ndarray) -> "Gram":
        return Gram(blocks.principal_block(self.entries, index))

    def diagonal(self) -> np.ndarray:
        return self.entries.diagonal()


class Doubled(NamedTuple):
    """[[K, K], [K, K]], for regression, where each row has a variable for each side of the tube."""

    half: Any
    size: int
    """Of K."""

    def times(self, x: np.ndarray, down: np.ndarray | None = None) -> np.ndarray:
        """Q @ x, or only its entries `down`."""
        folded = x[: self.size] + x[self.size :]
        if down is None:
            return np.tile(self.half.times(folded), 2)
        owners = np.where(down < self.size, down, down - self.size)
        wanted, product = np.zeros(self.size, bool), np.empty(self.size)
        wanted[owners] = True
        product[wanted] = self.half.times(folded, np.flatnonzero(wanted))
        return product[owners]

    def block(self, down: np.ndarray, across: np.ndarray) -> np.ndarray:
        return self.half.block(down % self.size, across % self.size)

    def restricted(self, index: np.ndarray) -> Gram:
        return self.half.restricted(index % self.size)
