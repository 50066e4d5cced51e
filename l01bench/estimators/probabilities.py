"""SVC's sigmoids, fitted to decision values that five-fold cross-validation gives."""

from typing import Any

import numpy as np
from sklearn.utils import check_random_state

from l01bench.problems.class_pairs import pair_number
from l01bench.problems.kernel_space import KernelSpace
from l01bench.solvers.calibration import fit_sigmoids
from l01bench.solvers.watching import stage

_FOLDS = 5
_LOOSE = 1e-3


def calibrated(
    model: Any, space: KernelSpace, codes: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """`probA_` and `probB_` for a fitted model, with LIBSVM's signs.

    `weights` include the classes' weights. Those move the boundary, but not the probabilities.
    """
    count = len(model.classes_)
    pairs = pair_number(codes, np.arange(count - 1)[:, None], count)
    folds, values = _folds(codes, weights > 0, model.random_state), np.zeros(pairs.shape)
    for fold in np.unique(folds[weights > 0]):
        held, source = np.flatnonzero((folds == fold) & (weights > 0)), model
        rows = space.X[held]
        if fold < _FOLDS:
            train = np.flatnonzero(folds != fold)
            with stage(fold / _FOLDS, (fold + 1) / _FOLDS):
                source = _refitted(model, space, codes, weights, train)
            rows = rows[:, train] if model._is_given else rows
        for part, found in source._values_in_parts(rows):
            index = held[part]
            values[:, index] = found[np.arange(len(index)), pairs[:, index]]

    own = weights / np.where(weights > 0, model.class_weight_[codes], 1.0)
    own = np.broadcast_to(own / own[own > 0].mean(), pairs.shape)
    is_first = np.arange(count - 1)[:, None] >= codes
    values *= -1 if count == 2 else 1
    return fit_sigmoids(
        values.ravel(), is_first.ravel(), own.ravel(), pairs.ravel(), len(model.intercept_)
    )


def _folds(codes: np.ndarray, counts: np.ndarray, random_state: Any) -> np.ndarray:
    """Each class is dealt round the folds. A class's only row is in none, and is always fitted."""
    order = check_random_state(random_state or 0).permutation(np.flatnonzero(counts))
    order = order[codes[order].argsort(kind="stable")]
    folds, sizes = np.full(len(codes), _FOLDS), np.bincount(codes, counts)
    folds[order] = np.where(sizes[codes[order]] > 1, np.arange(len(order)) % _FOLDS, _FOLDS)
    return folds


def _refitted(
    model: Any, space: KernelSpace, codes: np.ndarray, weights: np.ndarray, train: np.ndarray
) -> Any:
    """Each class keeps its share of the weight.

    At a small C the heavier class takes every row, so a fold that tipped the balance would give
    values unlike any that the whole model gives.
    """
    twin = model._twin(tol=max(model.tol, _LOOSE), verbose=False, record_history=False)
    space = space._replace(X=space.X[np.ix_(train, train)] if model._is_given else space.X[train])
    whole, left = np.bincount(codes, weights), np.bincount(codes[train], weights[train])
    scales = np.divide(whole, left, out=np.zeros(len(whole)), where=left > 0)
    weights = weights[train] * scales[codes[train]] * (left.sum() / whole.sum())
    fits = twin._fit_pairs(space, codes[train], weights).fits
    twin._keep_pairs(space, codes[train], fits)
    return twin
