"""Picking parameters from a grid, by cross-validation on the rows that are given."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from l01bench.data.preparation import Matrix
from l01bench.estimators.parameters import InfeasibleError
from l01bench.estimators.reuse import reusing
from l01bench.experiments.trials.grid_walk import Place, walk
from l01bench.experiments.trials.scores import auc_of, predicted
from l01bench.experiments.trials.splits import stratified_folds, stratified_part

Params = dict[str, Any]
# These change the Gram matrix, so they vary slowest. C varies fastest, for warm starts.
_KERNEL_PARAMETERS = ("kernel", "degree", "gamma", "coef0")
_INFEASIBLE = -1.0
_LEAST_OF_A_CLASS = 30


class Effort(NamedTuple):
    folds: int = 3
    max_rows: int | None = None
    budget: int | None = None
    """The most grid points to try."""
    metric: str = "mean_pct"


def grid_search(
    build: Callable[[Params], Any],
    grid: dict[str, list[Any]],
    rows: tuple[Matrix, np.ndarray],
    effort: Effort,
    seed: int,
    weighted: Callable[[Matrix, np.ndarray], tuple[Matrix, np.ndarray]] = lambda X, y: (X, y),
) -> tuple[Params, int]:
    """The best grid point that was tried, and how many were skipped as infeasible.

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

    # Summed over the folds, the weights of the rows that are right make up the metric.
    _, codes, counts = np.unique(y, return_inverse=True, return_counts=True)
    weights = np.ones(len(y)) if effort.metric == "mean_pct" else 1 / counts[codes]
    by_auc = effort.metric == "auc" and len(counts) == 2

    def merit(model: Any, X_held: Matrix, held_out: np.ndarray) -> float:
        if by_auc:
            return auc_of(model, X_held, y[held_out], np.unique(y)) or 0.0
        return weights[held_out][predicted(model, X_held) == y[held_out]].sum()

    def score(places: list[Place]) -> list[float]:
        merits = np.zeros(len(places))
        for train, held_out in folds:
            (X_train, y_train), X_held = weighted(X[train], y[train]), X[held_out]
            with reusing():
                for k in np.flatnonzero(merits != _INFEASIBLE):
                    try:
                        model = build(params_at(places[k]))
                        model.fit(X_train, y_train)
                        merits[k] += merit(model, X_held, held_out)
                    except InfeasibleError as error:
                        merits[k] = _INFEASIBLE
                        refusals.append(error)
        return merits.round(12).tolist()  # so that rounding breaks no tie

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
        if effort.metric != "mean_pct":  # a rare class counts in full, so it needs rows enough
            shuffled = np.random.default_rng(seed).permutation(len(y))
            firsts = (shuffled[y[shuffled] == label][:_LEAST_OF_A_CLASS] for label in classes)
            chosen = np.unique(np.concatenate([chosen, *firsts]))
        X, y = X[chosen], y[chosen]
        counts = np.unique(y, return_counts=True)[1]
    folds = stratified_folds(y, max(2, min(effort.folds, counts.max())), seed)
    return X, y, [fold for fold in folds if len(np.unique(y[fold[0]])) > 1]
