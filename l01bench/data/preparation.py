"""Filling in missing cells and scaling, with every figure taken from the training rows."""

from typing import Any, Literal, TypeAlias

import numpy as np
from scipy import sparse

from l01bench.errors import InputError

Matrix: TypeAlias = Any
"""A numpy array or a scipy CSR matrix."""
Scaling = Literal["symmetric", "unit", "standard", "max-abs", "none"]
MOST_DENSE_CELLS = 200_000_000


def prepare(train: Matrix, test: Matrix, scale: Scaling) -> tuple[Matrix, Matrix]:
    """Both sets of rows, with NaN replaced by the training median and then scaled.

    symmetric is [−1, 1], unit is [0, 1], standard has mean 0 and variance 1, and max-abs divides
    by the largest size. Sparse rows stay sparse when no column has to be shifted.
    """
    if sparse.issparse(train):
        if not (np.isnan(train.data).any() or np.isnan(test.data).any()):
            if scale == "none":
                return train, test
            low, high = train.min(axis=0).toarray()[0], train.max(axis=0).toarray()[0]
            if scale == "max-abs" or (scale == "unit" and not low.any()):
                factors = sparse.diags(1 / _or_one(np.maximum(high, -low)))
                return (train @ factors).sorted_indices(), (test @ factors).sorted_indices()
        train, test = _dense(train, scale), _dense(test, scale)
    train, test = _filled(train, test)
    if scale == "none":
        return train, test
    low, high = train.min(axis=0), train.max(axis=0)
    if scale == "standard":
        origin, unit = train.mean(axis=0), np.where(low < high, train.std(axis=0), 0)
    elif scale == "symmetric":
        origin, unit = (low + high) / 2, (high - low) / 2
    elif scale == "unit":
        origin, unit = low, high - low
    else:
        origin, unit = np.zeros_like(low), np.maximum(high, -low)
    unit = _or_one(unit)
    return (train - origin) / unit, (test - origin) / unit


def _or_one(sizes: np.ndarray) -> np.ndarray:
    return np.where(sizes > 0, sizes, 1.0)


def _dense(X: sparse.csr_matrix, scale: Scaling) -> np.ndarray:
    if X.shape[0] * X.shape[1] > MOST_DENSE_CELLS:
        raise InputError(
            f"scale: {scale} would make {X.shape[0]:,} sparse rows of {X.shape[1]:,} features "
            "dense; use scale: max-abs, which keeps them sparse"
        )
    return X.toarray()


def _filled(train: np.ndarray, test: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    gaps = np.flatnonzero(np.isnan(train).any(axis=0) | np.isnan(test).any(axis=0))
    if len(gaps):
        train, test = train.copy(), test.copy()
    for column in gaps:
        known = train[~np.isnan(train[:, column]), column]
        for X in (train, test):
            X[np.isnan(X[:, column]), column] = np.median(known) if len(known) else 0.0
    return train, test
