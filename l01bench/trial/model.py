"""A cell's model: built, given equal classes if it asks for them, and tuned."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from l01bench.config.class_weights import by_class, is_class_weight
from l01bench.data.preparation import Matrix
from l01bench.methods.builtin import searched
from l01bench.trial.cell import Cell
from l01bench.trial.grid_search import Params, Pick, grid_search
from l01bench.trial.outside_model import guarded
from l01bench.trial.own_search import own_search
from l01bench.trial.splits import STARTING, TUNING, SplitSpec


@dataclass(frozen=True)
class ModelBuilder:
    cell: Cell
    split: SplitSpec

    def build(self, params: Params) -> Any:
        params = self.cell.params | params
        weights = {
            name: by_class(value, self.cell.classes)
            for name, value in params.items()
            if is_class_weight(name) and isinstance(value, dict)
        }
        model = self.cell.factory.build(params | weights)
        _seed(model, self.split.stream(STARTING))
        return guarded(model, self.cell.classes, weights)

    def weighted(self, X: Matrix, y: np.ndarray) -> tuple[Matrix, np.ndarray]:
        """The rows to fit. To a model with no class weights, a repeated row is a heavier one."""
        if not self.cell.repeats_rare_rows:
            return X, y
        _, codes, counts = np.unique(y, return_inverse=True, return_counts=True)
        rows = np.repeat(np.arange(len(y)), np.rint(counts.max() / counts).astype(int)[codes])
        return X[rows], y[rows]

    def tune(
        self, X: Matrix, y: np.ndarray, groups: np.ndarray | None,
        refit: Callable[[Params], Any] | None,
    ) -> Pick:  # fmt: skip
        """With no grid, this only calls `refit`."""
        cell, seed = self.cell, self.split.stream(TUNING)
        if cell.tuner and cell.grid:
            other = ModelBuilder(cell.tuner, self.split)

            def refit_other(params: Params) -> Any:
                model = other.build(params)
                model.fit(*other.weighted(X, y))
                return model

            pick = other.tune(X, y, groups, refit and refit_other)
            return pick._replace(model=refit and refit(pick.params))
        if searched(cell.factory.target, cell.grid):
            pick = own_search(self.build, cell.grid, (X, y), cell.effort, seed, groups)
            return pick._replace(model=refit and refit(pick.params))
        return grid_search(
            self.build, cell.grid, (X, y), cell.effort, seed, self.weighted, refit, groups
        )


def _seed(model: Any, seed: int) -> None:
    """Give the trial's seed to the model, and to any estimator inside it, that has none."""
    if getattr(model, "random_state", 0) is None:
        model.random_state = seed
    for value in getattr(model, "__dict__", {}).values():
        if isinstance(value, list | tuple) or hasattr(value, "fit"):
            for inner in _estimators_in(value):
                _seed(inner, seed)


def _estimators_in(value: Any) -> list[Any]:
    if isinstance(value, list | tuple):
        return [inner for item in value for inner in _estimators_in(item)]
    return [value] if hasattr(value, "fit") and not isinstance(value, type) else []
