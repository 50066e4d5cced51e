"""A model from outside this package, kept from harming the rows or scoring by mistake."""

import re
from collections.abc import Callable
from typing import Any, Self

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier

from l01bench.data.preparation import Matrix
from l01bench.history import forgiven
from l01bench.history import recording as off_the_clock
from l01bench.wording import listed

ClassWeights = dict[str, dict[Any, float]]
"""For each parameter that takes them, a weight for every class."""
_SCORERS = "decision_function", "predict_proba"
_ABOUT_LABELS = re.compile(r"(?<!<)\b(class(es)?|labels?)\b", re.IGNORECASE)


def guarded(model: Any, classes: list[Any], weights: ClassWeights) -> Any:
    """Our own models are left bare, so that a search can share its work among their fits."""
    numbered = bool(weights) and _weighs_by_number(model, classes)
    if type(model).__module__.startswith("l01bench.") and not numbered:
        return model
    return OutsideModel(model, classes, weights, numbered)


def unguarded(model: Any) -> Any:
    return model._model if isinstance(model, OutsideModel) else model


class OutsideModel:
    """Each call gets rows of its own, and each answer must be a class. All else passes through.

    A model that is `numbered`, or that refuses the labels, sees its classes as 0, 1, 2 and so on.
    With no classes, each answer must be a number.
    """

    def __init__(
        self, model: Any, classes: list[Any], weights: ClassWeights, numbered: bool
    ) -> None:
        vars(self).update(_model=model, _classes=classes, _weights=weights, _numbered=numbered)

    def __getattr__(self, name: str) -> Any:
        found = getattr(self._model, name)
        return (lambda X: found(_own(X))) if name in _SCORERS else found

    def __setattr__(self, name: str, value: Any) -> None:
        setattr(self._model, name, value)

    def fit(self, X: Matrix, y: np.ndarray) -> Self:
        if self._numbered:
            self._fit_numbered(X, y)
        elif not self._classes:
            self._model.fit(_own(X), _own(y))
        else:
            _if_labels_refused(
                lambda: self._model.fit(_own(X), _own(y)), lambda: self._fit_numbered(X, y)
            )
        return self

    def _fit_numbered(self, X: Matrix, y: np.ndarray) -> None:
        with off_the_clock():
            classes, codes = np.unique(y, return_inverse=True)
            vars(self).update(classes_=classes, _numbered=True)
            for name, weights in self._weights.items():
                by_code = dict(enumerate(weights[label] for label in classes.tolist()))
                self._model.set_params(**{name: by_code})
        self._model.fit(_own(X), codes)

    def predict(self, X: Matrix) -> np.ndarray:
        answers = np.array(self._model.predict(_own(X))).ravel()
        if not self._classes:
            return _amounts(answers)
        if not self._numbered:
            return _among(answers, self._classes)
        return self.classes_[_among(answers, list(range(len(self.classes_)))).astype(int)]


def _own(rows: Any) -> Any:
    with off_the_clock():
        return rows.copy()


def _if_labels_refused(fit: Callable[[], object], fit_numbered: Callable[[], object]) -> None:
    """Only a refusal counts. A model that trips over text may want ±1, and would learn nonsense."""
    try:
        with forgiven():
            fit()
    except Exception as refusal:
        if not _ABOUT_LABELS.search(str(refusal)):
            raise
        try:
            fit_numbered()
        except Exception:
            raise refusal from None


def _among(answers: np.ndarray, classes: list[Any]) -> np.ndarray:
    known = set(classes)
    if foreign := [label for label in dict.fromkeys(answers.tolist()) if label not in known]:
        raise ValueError(
            f"predict answered {listed(map(repr, foreign))}, not among the classes that fit was "
            f"given ({listed(map(repr, classes))})"
        )
    return answers


def _amounts(answers: np.ndarray) -> np.ndarray:
    if answers.dtype.kind not in "fiu" or not np.isfinite(answers).all():
        raise ValueError("predict must answer a finite number for each row")
    return answers.astype(float)


def _weighs_by_number(model: Any, classes: list[Any]) -> bool:
    """scikit-learn looks up the text label "01" as 1, and its boosting wants classes' numbers."""
    if not hasattr(model, "get_params"):
        return False
    has_digits = any(isinstance(label, str) and _is_whole(label) for label in classes)
    parts = model, *model.get_params().values()
    return has_digits or any(isinstance(part, HistGradientBoostingClassifier) for part in parts)


def _is_whole(text: str) -> bool:
    try:
        int(text)
    except ValueError:
        return False
    return True
