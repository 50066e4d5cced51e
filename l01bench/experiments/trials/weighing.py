"""Giving a model its class weights in the form that it understands."""

from typing import Any, Self

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier

from l01bench.data.preparation import Matrix

Weights = dict[str, dict[Any, float]]
"""For each parameter that takes them, a weight for every class."""


def with_weights_understood(model: Any, weights: Weights) -> Any:
    """scikit-learn looks up the text label "01" as 1, and its boosting wants classes' numbers."""
    if not weights or not hasattr(model, "get_params"):
        return model
    labels = next(iter(weights.values()))
    has_digits = any(isinstance(label, str) and _is_whole(label) for label in labels)
    parts = model, *model.get_params().values()
    boosts = any(isinstance(part, HistGradientBoostingClassifier) for part in parts)
    return _Numbered(model, weights) if has_digits or boosts else model


def _is_whole(text: str) -> bool:
    try:
        int(text)
    except ValueError:
        return False
    return True


class _Numbered:
    """A model that sees its classes as 0, 1, 2 and so on. All else passes through."""

    def __init__(self, model: Any, weights: Weights) -> None:
        vars(self).update(_model=model, _weights=weights)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._model, name)

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self._model, name, value)

    def fit(self, X: Matrix, y: np.ndarray) -> Self:
        vars(self)["classes_"], codes = np.unique(y, return_inverse=True)
        for name, weights in self._weights.items():
            by_code = dict(enumerate(weights[label] for label in self.classes_.tolist()))
            self._model.set_params(**{name: by_code})
        self._model.fit(X, codes)
        return self

    def predict(self, X: Matrix) -> np.ndarray:
        return self.classes_[np.asarray(self._model.predict(X), int)]
