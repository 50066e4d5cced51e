"""Picking parameters from a grid, by cross-validation on the rows that are given."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from l01bench.data.preparation import Matrix
from l01bench.estimators.parameters import InfeasibleError
from l01bench.estimators.reuse import reusing
from l01bench.experiments.trials.grid_walk import Place, walk
from l01bench.experiments.trials.splits import stratified_folds, stratified_part

Params = dict[str, Any]
# These change the Gram matrix, so they vary slowest. C varies fastest, for warm starts.
_KERNEL_PARAMETERS = ("kernel", "degree", "gamma", "coef0")
_INFEASIBLE = -1.0


class Effort(NamedTuple):
    folds: int = 3
    max_rows: int | None = None
    budget: int | None = None
    """The most grid points to try."""


def grid_search(
    build: Callable[[Params], Any],
    grid: dict[str, list[Any]],
    rows: tuple[Matrix, np.ndarray],
    effort: Effort,
    seed: int,
) -> tuple[Params, int]:
    """The most accurate grid point that was tried, and how many were skipped as infeasible.

    Of several that tie, the middle one in the grid's order wins: the edge of a plateau is the
    likeliest to fall off it.
    """
    names = sorted(grid, key=lambda name: (name not in _KERNEL_PARAMETERS, name == "C"))
    shape, refusals = tuple(len(grid[name]) for name in names), []

    def params_at(place: Place) -> Params:
        return {name: grid[name][k] for name, k in zip(names, place, strict=True)}

    if max(shape) == 1:
        return params_at((0,) * len(shape)), 0
    X, y, folds = _folds(*rows, effort, seed)

    def score(places: list[Place]) -> list[float]:
        correct = np.zeros(len(places))
        for train, held_out in folds:
            X_train, y_train, X_held, y_held = X[train], y[train], X[held_out], y[held_out]
            with reusing():
                for k in np.flatnonzero(correct != _INFEASIBLE):
                    try:
                        model = build(params_at(places[k]))
                        model.fit(X_train, y_train)
                        correct[k] += np.count_nonzero(np.ravel(model.predict(X_held)) == y_held)
                    except InfeasibleError as error:
                        correct[k] = _INFEASIBLE
                        refusals.append(error)
        return correct.tolist()

    best, highest = walk(shape, effort.budget, score)
    if highest == _INFEASIBLE:
        raise InfeasibleError(f"every grid point is infeasible; for example, {refusals[-1]}")
    return params_at(best), len(refusals)


def _folds(
    X: Matrix, y: np.ndarray, effort: Effort, seed: int
) -> tuple[Matrix, np.ndarray, list[tuple[np.ndarray, np.ndarray]]]:
    """The rows to tune on, and their folds. A fold that holds out a class's only row is dropped."""
    classes, counts = np.unique(y, return_counts=True)
    most = effort.max_rows
    if most is not None and len(y) >= most + len(classes) and counts.min() > 1:
        chosen = stratified_part(y, most, seed)[0]
        X, y = X[chosen], y[chosen]
        counts = np.unique(y, return_counts=True)[1]
    folds = stratified_folds(y, max(2, min(effort.folds, counts.max())), seed)
    return X, y, [fold for fold in folds if len(np.unique(y[fold[0]])) > 1]
