"""scikit-learn's gradient boosting, which shows whether an SVM is worth its while."""

from typing import Any

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier, HistGradientBoostingRegressor

from l01bench.numerics.rows import dense


class Boosting(HistGradientBoostingClassifier):
    """Also takes sparse rows, by making them dense."""

    _edges: np.ndarray | None = None

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> Any:
        # scikit-learn's weighted quantiles take several times as long as the trees do. It skips
        # them for columns that are already in bins.
        self._edges = None
        if self.class_weight is not None and not np.isnan(X := dense(X)).any():
            self._edges = np.quantile(X, np.linspace(0, 1, self.max_bins // 2 + 1)[1:-1], axis=0)
        return super().fit(self._binned(X), y, sample_weight)

    def _binned(self, X: Any) -> np.ndarray:
        X = dense(X)
        if self._edges is None:
            return X
        # A value on an edge has a bin of its own, so that a rare 0 stays apart from many 1s.
        pairs = zip(self._edges.T, X.T, strict=True)
        return np.column_stack([e.searchsorted(x) + e.searchsorted(x, "right") for e, x in pairs])

    def unbinned(self, features: np.ndarray, thresholds: np.ndarray) -> np.ndarray:
        """The trees' thresholds, as values of the features that `fit` was given."""
        if self._edges is None:
            return thresholds
        found = np.empty(len(thresholds))
        for feature in np.unique(features):
            edges, own = self._edges[:, feature], features == feature
            tops = np.unique([edges, np.nextafter(edges, -np.inf)])
            bins = edges.searchsorted(tops) + edges.searchsorted(tops, "right")
            found[own] = tops[bins.searchsorted(thresholds[own], "right") - 1]
        return found

    def predict(self, X: Any) -> np.ndarray:
        return super().predict(self._binned(X))

    def predict_proba(self, X: Any) -> np.ndarray:
        return super().predict_proba(self._binned(X))

    def decision_function(self, X: Any) -> np.ndarray:
        return super().decision_function(self._binned(X))


class BoostingRegressor(HistGradientBoostingRegressor):
    """Also takes sparse rows, by making them dense."""

    def fit(self, X: Any, y: Any, sample_weight: Any = None) -> Any:
        return super().fit(dense(X), y, sample_weight)

    def predict(self, X: Any) -> np.ndarray:
        return super().predict(dense(X))
