"""Kernels that the user supplies: a function of two collections of rows, or the matrix itself."""

import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.linalg.lapack import dpotrf
from sklearn.utils.validation import check_array

from l01bench.errors import InputError

_ROWS_CHECKED = 500
_SINGLE_PRECISION = 1e-6


class IndefiniteKernelWarning(UserWarning):
    """The kernel matrix is not positive semidefinite, so the problem is not convex."""


class KernelFunction(NamedTuple):
    """A fitted model's training rows, in the form that its kernel function takes."""

    rows: Any
    needs_arrays: bool

    @classmethod
    def fit(cls, function: Callable[..., Any], X: Any) -> tuple["KernelFunction", np.ndarray]:
        """The function gets X as it was given. One that fails on that gets an array of floats."""
        try:
            return cls(X, False), _as_matrix(function(X, X))
        except (TypeError, AttributeError, LookupError, ValueError) as error:
            try:
                X = _as_floats(X)
            except (TypeError, ValueError):
                raise error from None
        return cls(X, True), _as_matrix(function(X, X))

    def against(self, function: Callable[..., Any], X: Any) -> np.ndarray:
        """The kernel between X and the training rows."""
        if self.needs_arrays or (isinstance(self.rows, np.ndarray) and self.rows.dtype == float):
            X = _as_floats(X)
        return _as_matrix(function(X, self.rows))


def _as_floats(X: Any) -> Any:
    return check_array(X, accept_sparse="csr", dtype=np.float64)


def _as_matrix(values: Any) -> np.ndarray:
    matrix = np.asarray(values.toarray() if sparse.issparse(values) else values, np.float64)
    if matrix.ndim != 2 or not np.isfinite(matrix).all():
        raise InputError("the kernel function must return a matrix of finite numbers, with no NaN")
    return matrix


def warn_if_indefinite(gram: np.ndarray, support: np.ndarray) -> None:
    """Checks some hundreds of rows, support vectors first, since all could cost more than a fit."""
    others = np.setdiff1d(np.arange(len(gram)), support)
    index = np.r_[support[:: 1 + len(support) // _ROWS_CHECKED], others][:_ROWS_CHECKED]
    block = gram[np.ix_(index, index)]
    # Only directions that sum to zero are feasible, so centring leaves the problem as it is.
    means, slack = block.mean(axis=0), _SINGLE_PRECISION * np.sqrt(len(index)) * np.abs(block).max()
    centred = block - means - means[:, None] + means.mean() + slack * np.eye(len(index))
    if slack and dpotrf(centred)[1]:
        warnings.warn(
            "the kernel matrix is not positive semidefinite, so the problem is not convex and this "
            "fit may be one of several local solutions",
            IndefiniteKernelWarning,
            stacklevel=4,
        )
