"""A Cholesky factor that grows by panels of rows, and holds only its lower triangle.

Vectors are the rows of an array in Fortran's order, so that BLAS can work on a range of their
entries in place.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.linalg.blas import dgemm, dgemv, dsyrk, dtrsm, dtrsv

from l01bench.numerics.lapack import factor_in_place
from l01bench.numerics.threads import interruptibly, stop_if_cancelled

_TAKES_A_SECOND = 4500


class PanelFactor:
    """L, with LLᵀ the matrix."""

    def __init__(self) -> None:
        self._panels: list[np.ndarray] = []
        self.size = 0

    def extend(self, panel: np.ndarray, ridge: float) -> bool:
        """Add rows of the matrix, given up to their diagonal. Returns whether it is still definite.

        The panel is overwritten. Its diagonal is first raised by the share `ridge`.
        """
        corner = panel[:, self.size :]
        corner.T.flat[:: len(corner) + 1] *= 1 + ridge
        self.forward(panel[:, : self.size])
        if self.size:
            dsyrk(-1.0, panel[:, : self.size], 1.0, corner, lower=True, overwrite_c=True)
        factor: Callable[[], bool] = partial(factor_in_place, corner.T)
        self._panels.append(panel)
        self.size = panel.shape[1]
        return interruptibly(factor) if len(corner) > _TAKES_A_SECOND else factor()

    def forward(self, vectors: np.ndarray, done: int = 0) -> None:
        """Multiply each by L⁻¹, in place. The first `done` entries of each have been already."""
        for panel in self._panels:
            first, last = panel.shape[1] - len(panel), panel.shape[1]
            if first < done or last > vectors.shape[1]:
                continue
            stop_if_cancelled()
            part = vectors[:, first:last]
            if first:
                known = vectors[:, :first]
                dgemm(-1.0, known, panel[:, :first], 1.0, part, trans_b=True, overwrite_c=True)
            dtrsm(1.0, panel[:, first:], part, side=1, lower=True, trans_a=True, overwrite_b=True)

    def backward(self, vector: np.ndarray) -> np.ndarray:
        """L⁻ᵀ times it."""
        vector = vector.copy()
        for panel in reversed(self._panels):
            first, last = panel.shape[1] - len(panel), panel.shape[1]
            vector[first:last] = dtrsv(panel[:, first:], vector[first:last], lower=True, trans=1)
            if first:
                vector[:first] -= dgemv(1.0, panel[:, :first], vector[first:last], trans=1)
        return vector
