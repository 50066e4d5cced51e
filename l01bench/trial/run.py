"""One trial: split, tune on the training rows, fit, and measure."""

import warnings
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from l01bench.data.dataset import Dataset
from l01bench.data.preparation import Matrix
from l01bench.numerics.rows import dense
from l01bench.trial.cell import Cell
from l01bench.trial.convergence import curves_of
from l01bench.trial.grid_search import Params
from l01bench.trial.model import ModelBuilder
from l01bench.trial.sanity_checks import Score, suspicion
from l01bench.trial.scores import errors_of, predicted, row_weights, score_of, scores_on
from l01bench.trial.splits import Draw, TrainTest, rows_of
from l01bench.trial.timing import killed_after, timed_fit, working_seconds

_PICTURE_PIXELS = 70
_REPORTED = {
    "objective": "objective_",
    "lower_bound": "lower_bound_",
    "gap": "gap_",
    "nodes": "n_nodes_",
    "residual": "residual_",
    "iterations": "n_iter_",
    "start_iterations": "n_start_iter_",
    "solver_iterations": "n_solver_iter_",
    "order": "convergence_order_",
    "slowdown": "slowdown_",
    "least_sigma": "least_sigma_",
    "converged": "converged_",
    "free": "n_free_",
    "condition_holds": "condition_holds_",
}
"""A row's fields, and the fitted attributes that they come from."""
_rows_of = lru_cache(maxsize=1)(rows_of)


def run_trial(cell: Cell, repeat: int, fold: int, source: Dataset | Draw) -> dict[str, Any]:
    """The measurements for one split of a cell. Warnings are recorded by kind, and not shown."""
    cell.factory.load()  # before the clock and the time limit start
    began = working_seconds()[1]
    result = _measured(cell, repeat, fold, source)
    if unlisted := cell.factory.unlisted_files():
        result["unlisted"] = unlisted
    return result | {"trial_s": working_seconds()[1] - began}


def _measured(cell: Cell, repeat: int, fold: int, source: Dataset | Draw) -> dict[str, Any]:
    split = replace(cell.split, repeat=repeat, fold=fold)
    rows, builder = _rows_of(source, split), ModelBuilder(cell, split)
    result: dict[str, Any] = {}
    with killed_after(cell.time_limit), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("ignore")
        final = _FinalFit(builder, rows)
        began = working_seconds()[0]
        pick = builder.tune(rows.X, rows.y, rows.groups, None if cell.only_tunes else final)
        if cell.grid:
            result = {"chosen": pick.params, "skipped": pick.skipped}
            result["tuning_s"] = working_seconds()[0] - began - final.seconds
        if promise := pick.score or cell.promise:
            result["tuning_score"] = promise.value
        if cell.only_tunes:
            return result | {"promise": promise}

        warnings.simplefilter("always")
        model, X, y = pick.model, *builder.weighted(rows.X, rows.y)
        result |= final.times | _scores(model, rows, cell, promise) | _solver_report(model, len(y))
        if result.get("iterations"):
            result["step_s"] = result["cpu_s"] / result["iterations"]
        if cell.curves and repeat == fold == 0:
            result |= curves_of(model, lambda: builder.build(pick.params), (X, y), result)
        if cell.picture and repeat == fold == 0:
            marked = source.outliers + source.flipped if isinstance(source, Draw) else 0
            result["picture"] = _picture(model, X, y) | {"marked": marked * (split.kind == "whole")}
    kinds = sorted({warning.category.__name__ for warning in (*final.warnings, *caught)})
    return result | ({"warnings": kinds} if kinds else {})


class _FinalFit:
    """The timed fit. Tuning may turn one down and ask for another, so this describes the last."""

    def __init__(self, builder: ModelBuilder, rows: TrainTest) -> None:
        self.builder, self.rows = builder, rows
        self.times: dict[str, float] = {}
        self.warnings: list[warnings.WarningMessage] = []
        self.seconds = 0.0
        """With the repeats that timing took."""

    def __call__(self, params: Params) -> Any:
        builder, began = self.builder, working_seconds()[0]
        X, y = builder.weighted(self.rows.X, self.rows.y)
        with warnings.catch_warnings(record=True) as self.warnings:
            warnings.simplefilter("always")
            model, self.times["cpu_s"], self.times["wall_s"] = timed_fit(
                lambda: builder.build(params), X, y, builder.cell.refit_seconds
            )
        self.seconds = working_seconds()[0] - began
        return model


def _scores(model: Any, rows: TrainTest, cell: Cell, promise: Score | None) -> dict[str, Any]:
    scores: dict[str, Any] = {"train_rows": len(rows.y), "test_rows": len(rows.y_test) or None}
    if not cell.classes:
        if len(rows.y_test):
            scores |= errors_of(predicted(model, rows.X_test), rows.y_test)
        return scores
    answers = predicted(model, rows.X)
    scores["train_accuracy"] = np.count_nonzero(answers == rows.y) / len(rows.y)
    scores["test_accuracy"] = None
    if len(rows.y_test):
        classes, counts = np.unique(rows.y, return_counts=True)
        largest = classes[counts.argmax()]
        scores |= scores_on(model, rows.X_test, rows.y_test, classes, largest, cell.in_detail)
    if len(rows.y_test) and promise:
        is_constant = bool((answers == answers[0]).all())
        scores |= _against_promise(model, rows, cell.effort.metric, promise, is_constant)
    return scores


def _against_promise(
    model: Any, rows: TrainTest, metric: str, promise: Score, is_constant: bool
) -> dict[str, Any]:
    y, classes = rows.y_test, np.unique(rows.y)
    if metric == "auc" and not np.array_equal(np.unique(y), classes):
        return {}
    weights, between = row_weights(y, metric), classes if metric == "auc" else None
    test = score_of(model, rows.X_test, y, weights, between, rows.test_groups)
    labels, counts = np.unique(y, return_counts=True)
    units = np.arange(len(y)) if rows.test_groups is None else rows.test_groups
    others = len(np.unique(units[y != labels[counts.argmax()]]))
    found = suspicion(promise, test, others, is_constant)
    return {"suspect": found, "test_score": test.value} if found else {}


def _solver_report(model: Any, rows: int) -> dict[str, Any]:
    """Whichever of these the estimator has."""
    report: dict[str, Any] = {}
    for field, attribute in _REPORTED.items():
        value = np.asarray(getattr(model, attribute, None))
        if value.dtype.kind in "biuf" and value.size and np.isfinite(value).all():
            report[field] = (value.min() if field == "converged" else value.max()).item()
    if "gap" in report:
        report["proven"] = report["gap"] == 0
    if isinstance(getattr(model, "status_", None), str):
        report["stopped"] = model.status_
    certificate = getattr(model, "certificate_", None)
    if getattr(certificate, "applies", False):
        report["certified"] = certificate.holds  # type: ignore[union-attr]
    support = getattr(model, "support_", None)
    if isinstance(support, np.ndarray) and support.dtype.kind in "iu":
        report |= {"support": len(support), "support_share": len(support) / rows}
    return report


def _picture(model: Any, rows: Matrix, y: np.ndarray) -> dict[str, Any]:
    X = dense(rows)
    margin = 0.06 * np.ptp(X, axis=0)
    axes = np.linspace(X.min(axis=0) - margin, X.max(axis=0) + margin, _PICTURE_PIXELS).T
    mesh = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    positive = np.unique(y)[1]
    if hasattr(model, "decision_function"):
        values = np.ravel(model.decision_function(mesh))
    else:
        values = np.where(np.ravel(model.predict(mesh)) == positive, 0.5, -0.5)
    return {
        "points": X.round(4).tolist(),
        "positive": (y == positive).astype(int).tolist(),
        "support": np.asarray(getattr(model, "support_", []), int).tolist(),
        "axes": axes.round(4).tolist(),
        "values": [float(f"{value:.4g}") for value in values],
    }
