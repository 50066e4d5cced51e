"""The plain functions of a fitted estimator, for the kinds that have them."""

from typing import Any

import numpy as np
from sklearn.base import is_classifier
from sklearn.dummy import DummyClassifier, DummyRegressor
from sklearn.linear_model import LogisticRegression, Ridge

from l01bench.estimators.boosting import Boosting, BoostingRegressor
from l01bench.estimators.kernel_machine import KernelMachine
from l01bench.estimators.kernel_model import KernelClassifier
from l01bench.estimators.ramp import RampSVC
from l01bench.estimators.surface import SurfaceClassifier
from l01bench.model.functions import (
    Functions,
    KernelSum,
    Linear,
    Link,
    Predictor,
    Quadratic,
    Separate,
    Trees,
)
from l01bench.numerics.rows import Matrix
from l01bench.problems.kernels import Kernel
from l01bench.trial.outside_model import unguarded
from l01bench.trial.scores import leanings

_ROWS_CHECKED = 200
_CERTAIN = 1000.0
"""A logit whose probability rounds to 1."""
_Parts = tuple[Functions, np.ndarray, Link]


def predictor_of(model: Any, X: Matrix) -> Predictor | None:
    """None unless it answers as the model does on some of the training rows X.

    That guards against a library's changed internals, and against options that have no plain form.
    """
    estimator = unguarded(model)
    try:
        parts = _parts_of(getattr(estimator, "best_estimator_", estimator), X.shape[1])
    except (AttributeError, LookupError, ValueError):
        return None
    if parts is None:
        return None
    classes = np.asarray(model.classes_) if is_classifier(estimator) else np.array([])
    plain, X = Predictor(*parts, classes), X[:: max(1, X.shape[0] // _ROWS_CHECKED)]
    if len(classes):
        ours, theirs = (leanings(each, X, classes, chances_first=True) for each in (plain, model))
    else:
        ours, theirs = plain.predict(X), model.predict(X)
    return plain if np.allclose(ours, theirs, 1e-5, 1e-5 * np.abs(theirs).max()) else None


def _parts_of(model: Any, features: int) -> _Parts | None:
    kind = type(model)
    if kind in (Boosting, BoostingRegressor):
        link: Link = "chances" if kind is Boosting else "amount"
        return _trees(model), model._baseline_prediction.ravel(), link
    if kind is LogisticRegression:
        return Linear(model.coef_), model.intercept_, "chances"
    if kind is Ridge:
        return Linear(model.coef_[None]), np.ravel(model.intercept_), "amount"
    if kind is DummyRegressor:
        return Linear(np.zeros((1, features))), np.ravel(model.constant_), "amount"
    if kind is DummyClassifier and model.strategy == "most_frequent":
        is_largest = np.arange(model.n_classes_) == model.class_prior_.argmax()
        logits = np.where(is_largest, _CERTAIN, -_CERTAIN)[int(model.n_classes_ == 2) :]
        return Linear(np.zeros((len(logits), features))), logits, "chances"
    if not kind.__module__.startswith("l01bench."):
        return None
    if isinstance(model, KernelMachine):
        return _of_machine(model)
    if isinstance(model, KernelClassifier | RampSVC | SurfaceClassifier):
        return _of_pairs(model)
    return None


def _of_machine(model: Any) -> _Parts | None:
    if model._kernel is None:
        return None
    link: Link = "votes-then-values" if getattr(model, "break_ties", False) else "votes"
    functions: Functions
    if model.kernel == "linear":
        functions = Linear(model._weights)
    else:
        functions = _kernel_sum(model._kernel, model._centres, model._by_function())
    return functions, model.intercept_, link if is_classifier(model) else "amount"


def _kernel_sum(kernel: Kernel, centres: Matrix, weights: Matrix) -> KernelSum:
    return KernelSum(kernel.name, kernel.gamma, kernel.coef0, kernel.degree, centres, weights)


def _of_pairs(model: Any) -> _Parts:
    """Each pair's own model favours its second class, and a vote its first."""
    pairs, sign = (model.estimators_, -1.0) if len(model.classes_) > 2 else ([model], 1.0)
    functions: Functions
    if isinstance(model, SurfaceClassifier):
        origins, slopes, intercepts = zip(*(each._about_mean for each in pairs), strict=True)
        surfaces = zip(origins, pairs, slopes, strict=True)
        functions = Separate([Quadratic(x, sign * m.W_ / 2, sign * b) for x, m, b in surfaces])
        return functions, sign * np.array(intercepts), "votes-then-values"
    if isinstance(model, RampSVC) or model.kernel == "linear":
        functions = Linear(sign * np.vstack([each.coef_ for each in pairs]))
    else:
        sums = [_kernel_sum(m._kernel, m.support_vectors_, sign * m.dual_coef_) for m in pairs]
        functions = sums[0] if len(sums) == 1 else Separate([*sums])
    return functions, sign * np.hstack([each.intercept_ for each in pairs]), "votes-then-values"


def _trees(model: Any) -> Trees:
    tables = [tree.nodes for trees in model._predictors for tree in trees]
    sizes, nodes = [len(table) for table in tables], np.concatenate(tables)
    roots, is_leaf = np.cumsum([0, *sizes[:-1]]), nodes["is_leaf"].astype(bool)
    children = np.c_[nodes["left"], nodes["right"]].astype(int) + np.repeat(roots, sizes)[:, None]
    children[is_leaf] = np.flatnonzero(is_leaf)[:, None]
    features, thresholds = nodes["feature_idx"].astype(int), nodes["num_threshold"].copy()
    if isinstance(model, Boosting):
        thresholds[~is_leaf] = model.unbinned(features[~is_leaf], thresholds[~is_leaf])
    functions = np.arange(len(tables)) % model.n_trees_per_iteration_
    return Trees(roots, functions, features, thresholds, children, nodes["value"].copy())
