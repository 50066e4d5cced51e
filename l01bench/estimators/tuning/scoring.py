"""scikit-learn's `scoring`, as a score of a fit on a fold."""

import inspect
import warnings
from collections.abc import Callable
from threading import Lock
from typing import Any

import numpy as np
from sklearn.base import is_classifier
from sklearn.metrics import check_scoring, r2_score

from l01bench.estimators.tuning.fit import Fit
from l01bench.estimators.tuning.folds import Fold


class FoldScore:
    """As in `GridSearchCV`, the held rows' weights count where the scorer takes them."""

    def __init__(self, model: Any, scoring: Any, is_weighted: bool) -> None:
        self._is_accuracy = is_classifier(model) and scoring in (None, "accuracy")
        self._is_r2 = not is_classifier(model) and scoring in (None, "r2")
        self._scorer = check_scoring(model, scoring)
        self.needs_models = callable(scoring)
        """A user's function may look at more than the answers."""
        self.needs_chances = getattr(self._scorer, "_response_method", "") == "predict_proba"
        self._weighs = is_weighted and _takes_weights(self._scorer)
        if is_weighted and not self._weighs:
            message = f"{scoring!r} takes no sample_weight, so held rows are scored without weights"
            warnings.warn(message, UserWarning, stacklevel=4)
        self._one_at_a_time = Lock()

    def __call__(self, fit: Fit, fold: Fold) -> float:
        weights = fold.whole.weights[fold.held] if self._weighs else None  # type: ignore[index]
        if self._is_accuracy:
            answers = fit.answers() if fit.answers else fit.model().predict(fold.X_held)
            is_right = answers == fold.y_held
            if weights is None:
                return np.count_nonzero(is_right) / len(is_right)
            return float(weights @ is_right / weights.sum()) if weights.any() else np.nan
        if self._is_r2 and fit.answers:
            return _r2(fold.y_held, fit.answers(), weights)
        model, more = fit.model(), {"sample_weight": weights} if self._weighs else {}
        with self._one_at_a_time:
            return float(self._scorer(model, fold.X_held, fold.y_held, **more))


def _r2(y: np.ndarray, answers: np.ndarray, weights: np.ndarray | None) -> float:
    """scikit-learn's checks cost more than a small fit, so it gets only the odd cases."""
    shares = np.ones(len(y)) if weights is None else weights
    spread = shares @ np.square(y - shares @ y / shares.sum()) if shares.any() else 0.0
    if not spread > 0:
        return float(r2_score(y, answers, sample_weight=weights))
    return float(1 - shares @ np.square(y - answers) / spread)


def _takes_weights(scorer: Callable[..., float]) -> bool:
    """scikit-learn's scorers wrap a metric, or the estimator's own `score`."""
    function = getattr(scorer, "_score_func", scorer)
    is_own_score = hasattr(scorer, "_estimator")
    return is_own_score or "sample_weight" in inspect.signature(function).parameters
