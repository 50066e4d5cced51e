"""A cell's method, tuned and fitted on all the training rows, and its answers for new ones."""

import warnings
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from l01bench.data.dataset import Dataset
from l01bench.data.preparation import Matrix, prepare
from l01bench.errors import InputError
from l01bench.trial.cell import Cell
from l01bench.trial.grid_search import Params
from l01bench.trial.model import ModelBuilder
from l01bench.trial.scores import leanings, predicted, scores_on


class Prediction(NamedTuple):
    answers: np.ndarray
    scores: np.ndarray
    meaning: str
    """Of the scores, with {} for the second class."""
    chosen: dict[str, Any]
    measured: dict[str, Any]
    """The fields of a trial's row, from the new rows that have a label."""
    warnings: list[str]


def predict(
    cell: Cell, data: Dataset, X: Matrix, labelled: np.ndarray, y: np.ndarray
) -> Prediction:
    """`y` are the labels of the `labelled` rows of X. They are used only to measure."""
    X_train, X = prepare(data.X, X, cell.split.scale)
    builder = ModelBuilder(cell, replace(cell.split, kind="whole"))
    of_fit: list[warnings.WarningMessage] = []

    def refit(params: Params) -> Any:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("default")
            model = builder.build(params)
            model.fit(*builder.weighted(X_train, data.y))
        of_fit[:] = caught
        return model

    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("ignore")
            chosen, _, _, model = builder.tune(X_train, data.y, data.groups, refit)
            warnings.simplefilter("default")
            answers = predicted(model, X)
            scores, meaning = _scores(model, X, answers, np.unique(data.y))
            measured = scores_on(model, X[labelled], y, data.y, True) if len(y) else {}
    except Exception as error:  # a user's estimator can raise anything
        raise InputError(f"{cell.method} failed: {type(error).__name__}: {error}") from None
    messages = list(dict.fromkeys(str(warning.message) for warning in (*of_fit, *caught)))
    return Prediction(answers, scores, meaning, chosen, measured, messages)


def _scores(
    model: Any, X: Matrix, answers: np.ndarray, classes: np.ndarray
) -> tuple[np.ndarray, str]:
    has_chances = hasattr(model, "predict_proba")
    values = leanings(model, X, classes, chances_first=True)
    if len(classes) == 2:
        if has_chances:
            return values[:, 1], "the model's probability of {}"
        return values[:, 1], "higher the more the model leans to {}, and is no probability"
    own = values[np.arange(len(answers)), np.argmax(answers[:, None] == classes, axis=1)]
    if has_chances:
        return own, "the model's probability of its answer"
    return own, "higher the more the model leans to its answer, and is no probability"
