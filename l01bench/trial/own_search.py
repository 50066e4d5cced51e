"""`tune: {C: search}`: the values are left to `SVCCV` or `SVRCV`, which suit them to the data."""

from itertools import product
from typing import Any

import numpy as np

from l01bench.data.preparation import Matrix
from l01bench.estimators.cv import SVCCV, SVRCV
from l01bench.estimators.kernel_model import resolve_kernel
from l01bench.methods.builtin import SEARCH
from l01bench.trial.grid_search import Build, Effort, Pick, tuning_folds
from l01bench.trial.scores import accuracy_of, row_weights

_AXES = "C", "gamma"
_SCORING = {
    "balanced_pct": "balanced_accuracy",
    "auc": "roc_auc",
    "mae": "neg_mean_absolute_error",
}
"""The searches' own scores, accuracy and R², stand for the other metrics."""


def own_search(
    build: Build, grid: dict[str, list[Any]], rows: tuple[Matrix, np.ndarray], effort: Effort,
    seed: int, groups: np.ndarray | None,
) -> Pick:  # fmt: skip
    """C and γ are searched together, once for each combination of the other lists in the grid."""
    searched = [name for name, values in grid.items() if values == [SEARCH]]
    chosen, folds = tuning_folds(rows[1], groups, effort, seed)
    X, y = rows[0][chosen], rows[1][chosen]
    if not folds:
        return Pick(
            {name: each[len(each) // 2] for name, each in grid.items() if name not in searched}
        )
    others = {name: each for name, each in grid.items() if name not in (*_AXES, *searched)}
    found = []
    for values in product(*others.values()):
        params = dict(zip(others, values, strict=True))
        search = _search_like(model := build(params), grid, X)
        search.set_params(cv=folds, scoring=_SCORING.get(effort.metric)).fit(X, y)
        picked = search.best_estimator_.get_params() | {"gamma": search.gamma_ or model.gamma}
        found.append((search.best_score_, {name: picked[name] for name in grid}))
    value, params = max(found, key=lambda each: each[0])
    if effort.is_regression:
        return Pick(params)
    groups = None if groups is None else groups[chosen]
    perfect = accuracy_of(y, y, row_weights(y, effort.metric), groups)
    return Pick(params, score=perfect._replace(value=value))


def _search_like(model: Any, grid: dict[str, list[Any]], X: Matrix) -> Any:
    search = SVRCV() if hasattr(model, "epsilon") else SVCCV()
    own = search.get_params()
    shared = {name: value for name, value in model.get_params().items() if name in own}
    shared |= {"epsilon": None} if grid.get("epsilon") == [SEARCH] else {}
    Cs, gammas = (grid.get(name, [getattr(model, name)]) for name in _AXES)
    if gammas != [SEARCH]:
        gammas = [resolve_kernel(model._twin(gamma=each), X).gamma for each in gammas]
    axes = {"Cs": Cs, "gammas": gammas}
    return search.set_params(**shared, **{k: v for k, v in axes.items() if v != [SEARCH]})
