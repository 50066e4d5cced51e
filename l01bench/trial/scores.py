"""How good a model's answers are."""

from collections import Counter
from typing import Any

import numpy as np

from l01bench.data.preparation import Matrix
from l01bench.trial.sanity_checks import Score


def predicted(model: Any, X: Matrix) -> np.ndarray:
    labels = np.ravel(model.predict(X))
    if len(labels) != X.shape[0]:
        raise ValueError(f"predict returned {len(labels)} labels for {X.shape[0]} rows")
    return labels


def leanings(model: Any, X: Matrix, classes: np.ndarray, chances_first: bool = False) -> np.ndarray:
    """A column for each class, larger where the model leans to it.

    These are decision values, or else probabilities, or else just 1 for the predicted class.
    """
    for name in ("decision_function", "predict_proba")[:: -1 if chances_first else 1]:
        is_by_pair = len(classes) > 2 and getattr(model, "decision_function_shape", "") == "ovo"
        if not hasattr(model, name) or is_by_pair:
            continue
        values = np.array(getattr(model, name)(X), float).reshape(X.shape[0], -1)
        if np.isnan(values).any():
            raise ValueError(f"{name} returned NaN for {np.isnan(values).any(axis=1).sum()} rows")
        if values.shape[1] == 1:
            values = np.hstack([-values, values])
        if values.shape[1] == len(classes):
            order = np.argsort(getattr(model, "classes_", classes), kind="stable")
            return values[:, order]
    return (predicted(model, X)[:, None] == classes).astype(float)


def balanced_accuracy(y: np.ndarray, answers: np.ndarray) -> float:
    """The mean, over the classes that are present, of the share of each that is found."""
    codes = np.unique(y, return_inverse=True)[1]
    return float(np.mean(np.bincount(codes, answers == y) / np.bincount(codes)))


def auc(is_second: np.ndarray, values: np.ndarray) -> float | None:
    """The chance that a row of the second class has a higher value than one of the first."""
    firsts, seconds = np.sort(values[~is_second]), values[is_second]
    if not (len(firsts) and len(seconds)):
        return None
    below, up_to = (firsts.searchsorted(seconds, side) for side in ("left", "right"))
    return float((below + up_to).sum() / (2 * len(firsts) * len(seconds)))


def auc_of(model: Any, X: Matrix, y: np.ndarray, classes: np.ndarray) -> float | None:
    """None unless the model and the rows have the same two classes."""
    if len(classes) != 2 or not np.isin(y, classes).all():
        return None
    return auc(y == classes[1], leanings(model, X, classes)[:, 1])


def row_weights(y: np.ndarray, metric: str) -> np.ndarray:
    """The weights of the rows that are right make up the metric."""
    _, codes, counts = np.unique(y, return_inverse=True, return_counts=True)
    return np.ones(len(y)) if metric == "mean_pct" else 1 / counts[codes]


def worth_in_rows(weights: np.ndarray, groups: np.ndarray | None) -> float:
    """Kish's effective sample size. The rows of a group may all be right or wrong together."""
    if groups is not None:
        weights = np.bincount(groups, weights)
    return float(weights.sum() ** 2 / (weights**2).sum())


def score_of(
    model: Any, X: Matrix, y: np.ndarray, weights: np.ndarray, auc_between: np.ndarray | None,
    groups: np.ndarray | None,
) -> Score:  # fmt: skip
    """The weighted accuracy, or the AUC if its two classes are given."""
    score = accuracy_of(predicted(model, X), y, weights, groups)
    if auc_between is None:
        return score
    return score._replace(value=auc_of(model, X, y, auc_between) or 0.0, chance=0.5)


def accuracy_of(
    answers: np.ndarray, y: np.ndarray, weights: np.ndarray, groups: np.ndarray | None
) -> Score:
    total, sameness = weights.sum(), max(Counter(answers.tolist()).values()) / len(y)
    value = weights[answers == y].sum() / total
    chance = np.bincount(np.unique(y, return_inverse=True)[1], weights).max() / total
    return Score(float(value), worth_in_rows(weights, groups), float(chance), sameness)


def errors_of(answers: np.ndarray | float, y: np.ndarray) -> dict[str, Any]:
    """For regression. R² is None if the rows all have one value."""
    square = float(np.mean(np.square(answers - y)))
    r2 = 1 - square / float(np.var(y)) if np.ptp(y) else None
    return {"rmse": square**0.5, "mae": float(np.mean(np.abs(answers - y))), "r2": r2}


def scores_on(
    model: Any, X: Matrix, y: np.ndarray, classes: np.ndarray, largest: Any, in_detail: bool
) -> dict[str, Any]:
    """The fields of a trial's row that come from its test rows. The classes are training's."""
    answers = predicted(model, X)
    scores: dict[str, Any] = {
        "test_accuracy": np.count_nonzero(answers == y) / len(y),
        "balanced_accuracy": balanced_accuracy(y, answers),
        "majority_accuracy": np.count_nonzero(y == largest) / len(y),
    }
    if in_detail:
        scores["auc"] = auc_of(model, X, y, classes)
        pairs = Counter(zip(map(str, y.tolist()), map(str, answers.tolist()), strict=True))
        scores["confusion"] = [[*pair, count] for pair, count in sorted(pairs.items())]
    return scores
