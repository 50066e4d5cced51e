"""Grid search by cross-validation on the rows that it is given."""

from collections.abc import Callable
from typing import Any

import numpy as np

from l01bench.data.preparation import Matrix
from l01bench.estimators.parameters import InfeasibleError
from l01bench.estimators.reuse import reusing
from l01bench.experiments.grids import grid_points
from l01bench.experiments.trials.splits import stratified_folds, stratified_part

Params = dict[str, Any]
# These change the Gram matrix, so they vary slowest. C varies fastest, for warm starts.
_KERNEL_PARAMETERS = ("kernel", "degree", "gamma", "coef0")


def grid_search(
    build: Callable[[Params], Any], grid: dict[str, list[Any]], X: Matrix, y: np.ndarray,
    folds: int, max_rows: int | None, seed: int,
) -> tuple[Params, int]:  # fmt: skip
    """The most accurate grid point, and how many points were skipped as infeasible.

    Of several that tie, the middle one in the grid's order wins: the edge of a plateau is the
    likeliest to fall off it.
    """
    order = sorted(grid, key=lambda name: (name not in _KERNEL_PARAMETERS, name == "C"))
    points = grid_points({name: grid[name] for name in order})
    if len(points) == 1:
        return points[0], 0
    classes, counts = np.unique(y, return_counts=True)
    if max_rows is not None and len(y) >= max_rows + len(classes) and counts.min() > 1:
        chosen = stratified_part(y, max_rows, seed)[0]
        X, y = X[chosen], y[chosen]
        counts = np.unique(y, return_counts=True)[1]

    correct, refusal = np.zeros(len(points)), None
    for train, held_out in stratified_folds(y, max(2, min(folds, counts.max())), seed):
        X_train, y_train, X_held, y_held = X[train], y[train], X[held_out], y[held_out]
        if len(np.unique(y_train)) < 2:  # the fold holds out a class's only row
            continue
        with reusing():
            for k in np.flatnonzero(correct >= 0):
                try:
                    model = build(points[k])
                    model.fit(X_train, y_train)
                    correct[k] += np.count_nonzero(np.ravel(model.predict(X_held)) == y_held)
                except InfeasibleError as error:
                    correct[k], refusal = -1, error
    if correct.max() < 0:
        raise InfeasibleError(f"every grid point is infeasible; for example, {refusal}")
    best = np.flatnonzero(correct == correct.max())
    return points[best[len(best) // 2]], int(np.count_nonzero(correct < 0))
