"""scikit-learn's `scoring`, as a score of a fit on a fold."""

import inspect
import warnings
from collections.abc import Callable, Sequence
from threading import Lock
from typing import Any, NamedTuple

import numpy as np
from sklearn import config_context, get_config
from sklearn.base import is_classifier
from sklearn.metrics import check_scoring, r2_score
from sklearn.utils import _safe_indexing, indexable

from l01bench.errors import InputError
from l01bench.estimators.tuning.fit import Fit
from l01bench.estimators.tuning.folds import Fold, Folds, Split
from l01bench.estimators.tuning.routing import requests_of, routed_to


class Given(NamedTuple):
    """What `fit` was given, before any check or conversion."""

    X: Any
    y: Any
    metadata: dict[str, Any]


class FoldScore:
    """As in `GridSearchCV`, the held rows' weights count where the scorer takes them, and a fit
    on which the scorer fails scores NaN. `probe` is a model that has checked all the rows.
    """

    def __init__(self, probe: Any, scoring: Any, given: Given) -> None:
        self._probe, self._scoring, self._given = probe, scoring, given
        self._is_accuracy = is_classifier(probe) and scoring in (None, "accuracy")
        self._is_r2 = not is_classifier(probe) and scoring in (None, "r2")
        self._scorer = check_scoring(probe, scoring)
        self.needs_chances = getattr(self._scorer, "_response_method", "") == "predict_proba"
        self.needs_models = callable(scoring) or self.needs_chances
        """A user's function may look at more than the answers, and sigmoids change with C."""
        self._routed = routed_to(scoring, "score", given.metadata)
        self._weighs = (
            given.metadata["sample_weight"] is not None
            and requests_of(scoring, "score").get("sample_weight") is not False
        )
        if self._weighs and not _takes_weights(self._scorer):
            self._weighs = False
            message = f"{scoring!r} takes no sample_weight, so held rows are scored without weights"
            warnings.warn(message, UserWarning, stacklevel=4)
        self.failure: Exception | None = None
        """The scorer's first."""
        self._one_at_a_time, self._config = Lock(), get_config()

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
        for name, value in self._routed.items():
            is_by_row = np.shape(value)[:1] == fold.whole.y.shape
            more[name] = _safe_indexing(value, fold.held) if is_by_row else value
        with self._one_at_a_time, config_context(**self._config):  # each thread has its own
            score = self._by_scorer(model, fold, more)
        if np.isnan(score) and not callable(self._scoring):
            self.refuse_a_missing_class(fold.whole, [(fold.train, fold.held)])
        return score

    def of_a_constant(self, y: np.ndarray) -> float:
        """The most that one answer for all these rows can score, where that is known."""
        if self._is_accuracy and not self._weighs:
            return np.unique(y, return_counts=True)[1].max() / len(y)
        return 0.0 if self._is_r2 else np.inf

    def _by_scorer(self, model: Any, fold: Fold, more: dict[str, Any]) -> float:
        """A user's function gets the rows as they were given, and arrays if it fails on those."""
        forms, failure = [(model, fold.X_held, fold.y_held)], None
        if callable(self._scoring):
            forms.insert(0, self._as_given(model, fold))
        for form in forms:
            try:
                score = self._scorer(*form, **more)
            except Exception as error:
                failure = failure or error
                continue
            if np.size(score) != 1 or np.asarray(score).dtype.kind not in "biuf":
                raise InputError(f"scoring must return one number, and returned {score!r}")
            return float(np.asarray(score).item())
        self.failure = self.failure or failure
        return np.nan

    def _as_given(self, model: Any, fold: Fold) -> tuple[Any, Any, Any]:
        probe, (X, y) = self._probe, indexable(*self._given[:2])
        y = _safe_indexing(y, fold.held)
        if probe.kernel == "precomputed":
            return model, fold.X_held, y
        model = model._twin(kernel=probe.kernel)
        for name in {"feature_names_in_", "n_features_in_"} & set(vars(probe)):
            setattr(model, name, getattr(probe, name))
        if function := probe._function:
            rows = _safe_indexing(indexable(function.rows)[0], fold.train)
            model._function = function._replace(rows=rows)
        return model, _safe_indexing(X, fold.held), y

    def refuse_a_missing_class(self, folds: Folds, splits: Sequence[Split]) -> None:
        """For a score that has failed on these splits, since that is the likeliest cause."""
        for split in splits if is_classifier(self._probe) else ():
            for side, rows in zip(("training", "held"), split, strict=True):
                for label in np.setdiff1d(self._probe.classes_, folds.y[rows]).tolist():
                    raise InputError(
                        f"scoring={self._scoring!r} fails on a split whose {side} rows lack class "
                        f"{label!r}, which has {np.count_nonzero(folds.y == label)} of the rows; "
                        "choose a cv with every class on both sides, or another scoring"
                    ) from self.failure


def _r2(y: np.ndarray, answers: np.ndarray, weights: np.ndarray | None) -> float:
    """scikit-learn's checks cost more than a small fit, so it gets only the odd cases."""
    shares = np.ones(len(y)) if weights is None else weights
    spread = shares @ np.square(y - shares @ y / shares.sum()) if shares.any() else 0.0
    if not (spread > 0 and np.ptp(y)):
        return float(r2_score(y, answers, sample_weight=weights))
    return float(1 - shares @ np.square(y - answers) / spread)


def _takes_weights(scorer: Callable[..., float]) -> bool:
    """scikit-learn's scorers wrap a metric, or the estimator's own `score`."""
    function = getattr(scorer, "_score_func", scorer)
    is_own_score = hasattr(scorer, "_estimator")
    return is_own_score or "sample_weight" in inspect.signature(function).parameters
