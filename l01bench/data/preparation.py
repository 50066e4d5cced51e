"""Filling in missing cells and scaling, with every figure taken from the training rows."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from scipy import sparse

from l01bench.errors import InputError

Matrix: TypeAlias = Any
"""A numpy array or a scipy CSR matrix."""
Scaling = Literal["symmetric", "unit", "standard", "max-abs", "none"]
MOST_DENSE_CELLS = 200_000_000


def prepare(train: Matrix, test: Matrix, scale: Scaling) -> tuple[Matrix, Matrix]:
    """Both sets of rows, with NaN replaced by the training median and then scaled."""
    if sparse.issparse(train) and np.isnan(test.data).any():
        train = _dense(train, scale)
    scaler = Scaler.fit(train, scale, _gaps_in(test))
    return scaler(train), scaler(test)


@dataclass(frozen=True, eq=False)
class Scaler:
    """A value becomes (value − origin) / unit, and a gap is first given the value `fill`.

    symmetric is [−1, 1], unit is [0, 1], standard has mean 0 and variance 1, and max-abs divides
    by the largest size. Sparse rows stay sparse when no column has to be shifted.
    """

    scale: Scaling
    is_sparse: bool
    fill: np.ndarray
    origin: np.ndarray
    unit: np.ndarray

    @classmethod
    def fit(cls, train: Matrix, scale: Scaling, gaps: np.ndarray | bool = True) -> "Scaler":
        """Medians are dear, so they are found only for the columns in which `gaps` will come."""
        zeros = np.zeros(train.shape[1])
        if sparse.issparse(train) and not np.isnan(train.data).any():
            low, high = train.min(axis=0).toarray()[0], train.max(axis=0).toarray()[0]
            if scale in ("none", "max-abs") or (scale == "unit" and not low.any()):
                is_full = 2 * np.bincount(train.indices, minlength=len(zeros)) >= train.shape[0]
                unit = _or_one(zeros if scale == "none" else np.maximum(high, -low))
                return cls(scale, True, _medians(train, is_full & gaps), zeros, unit)
        train = _dense(train, scale)
        fill = _medians(train, _gaps_in(train) | gaps)
        train = _filled(train, fill)
        low, high = train.min(axis=0), train.max(axis=0)
        if scale == "standard":
            origin, unit = train.mean(axis=0), np.where(low < high, train.std(axis=0), 0)
        elif scale == "symmetric":
            origin, unit = (low + high) / 2, (high - low) / 2
        elif scale == "unit":
            origin, unit = low, high - low
        else:
            origin, unit = zeros, zeros if scale == "none" else np.maximum(high, -low)
        return cls(scale, False, fill, origin, _or_one(unit))

    def __call__(self, X: Matrix) -> Matrix:
        X = _filled(X if self.is_sparse else _dense(X, self.scale), self.fill)
        if self.scale == "none":
            return X
        if self.is_sparse:
            return (X @ sparse.diags(1 / self.unit)).sorted_indices()
        return (X - self.origin) / self.unit


def _or_one(sizes: np.ndarray) -> np.ndarray:
    return np.where(sizes > 0, sizes, 1.0)


def _dense(X: Matrix, scale: Scaling) -> np.ndarray:
    if not sparse.issparse(X):
        return X
    if X.shape[0] * X.shape[1] > MOST_DENSE_CELLS:
        raise InputError(
            f"scale: {scale} would make {X.shape[0]:,} sparse rows of {X.shape[1]:,} features "
            "dense; use scale: max-abs, which keeps them sparse"
        )
    return X.toarray()


def _gaps_in(X: Matrix) -> np.ndarray:
    """Whether each column has one."""
    if sparse.issparse(X):
        return np.bincount(X.indices[np.isnan(X.data)], minlength=X.shape[1]) > 0
    return np.isnan(X).any(axis=0)


def _medians(X: Matrix, wanted: np.ndarray) -> np.ndarray:
    """0 for the other columns."""
    medians, columns = np.zeros(X.shape[1]), np.flatnonzero(wanted)
    chosen = X[:, columns].toarray() if sparse.issparse(X) else X[:, columns]
    for column, values in zip(columns, chosen.T, strict=True):
        if len(known := values[~np.isnan(values)]):
            medians[column] = np.median(known)
    return medians


def _filled(X: Matrix, fill: np.ndarray) -> Matrix:
    gaps = np.isnan(X.data if sparse.issparse(X) else X)
    if not gaps.any():
        return X
    if not sparse.issparse(X):
        return np.where(gaps, fill, X)
    X = X.copy()
    X.data[gaps] = fill[X.indices[gaps]]
    return X
