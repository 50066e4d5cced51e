"""How near a fitted model is to the optimum, worked out from its public attributes alone.

Kernel values come from scikit-learn, so a fault in ours cannot hide here.
"""

from itertools import combinations
from typing import Any

import numpy as np
from sklearn.metrics.pairwise import pairwise_kernels

from l01bench.estimators.kernel_model import resolve_kernel
from l01bench.numerics.rows import Matrix, dense
from l01bench.problems.projection import project

_ROWS_AT_ONCE = 2000


def kkt_residual(model: Any, estimator: str, X: Matrix, y: np.ndarray) -> float:
    """R_KKT of a kernel model of `sklearn.svm`. With several classes it is the worst pair's.

    That of NuSVC or NuSVR is on the SVC or SVR that it should equal.
    """
    kernel = resolve_kernel(model, X)
    options = {"gamma": kernel.gamma, "coef0": kernel.coef0, "degree": kernel.degree}

    def product(rows: Matrix, x: np.ndarray) -> np.ndarray:
        if kernel.name == "linear":
            return rows @ (rows.T @ x)
        centres = rows[x != 0]
        parts = (rows[top : top + _ROWS_AT_ONCE] for top in range(0, len(x), _ROWS_AT_ONCE))
        blocks = (
            pairwise_kernels(p, centres, kernel.name, filter_params=True, **options) for p in parts
        )
        return np.concatenate([block @ x[x != 0] for block in blocks])

    coefficients = np.zeros((model.dual_coef_.shape[0], len(y)))
    coefficients[:, model.support_] = dense(model.dual_coef_)
    x = coefficients[0]
    if estimator == "OneClassSVM":
        return _residual(x, product(X, x), np.ones(len(x)), model.nu * len(x))
    if estimator in ("SVR", "NuSVR"):
        errors = product(X, x) - y
        epsilon = model.epsilon if estimator == "SVR" else _tube(model, x, errors)
        gradient = np.r_[errors + epsilon, errors - epsilon]
        both = np.r_[np.maximum(x, 0), np.minimum(x, 0)]
        return _residual(both, gradient, np.repeat([model.C, -model.C], len(x)), 0.0)
    classes, codes = np.unique(y, return_inverse=True)
    residuals = []
    for first, second in combinations(range(len(classes)), 2):
        index = np.flatnonzero((codes == first) | (codes == second))
        in_first = codes[index] == first
        x = coefficients[np.where(in_first, second - 1, first), index]
        labels = np.where(in_first == (len(classes) > 2), 1.0, -1.0)
        C = model.C if estimator == "SVC" else np.abs(x).mean() / model.nu
        residuals.append(_residual(x, product(X[index], x) - labels, C * labels, 0.0))
    return max(residuals)


def _tube(model: Any, x: np.ndarray, errors: np.ndarray) -> float:
    """NuSVR's ε. It is 0 if the coefficients fall short of their bound, and NaN if they pass it."""
    spent = np.abs(x).mean() / (model.nu * model.C)
    if abs(spent - 1) > 1e-9:
        return 0.0 if spent < 1 else np.nan
    free = (x != 0) & (np.abs(x) < model.C)
    return float(errors[free & (x < 0)].mean() - errors[free & (x > 0)].mean()) / 2


def _residual(x: np.ndarray, gradient: np.ndarray, ends: np.ndarray, level: float) -> float:
    """Each variable lies between 0 and its end."""
    lower, upper = np.minimum(ends, 0.0), np.maximum(ends, 0.0)
    moved = x - project(x - gradient, np.ones(len(x)), level, lower, upper)
    return float(np.linalg.norm(moved) / (1 + np.linalg.norm(x)))


def hinge_primal(
    weights: np.ndarray, intercept: float, C: float, X: Matrix, y: np.ndarray
) -> float:
    weights = np.pad(weights, (0, X.shape[1] - len(weights)))  # peers drop empty last columns
    margins = np.where(y == y.max(), 1, -1) * (X @ weights + intercept)
    return float(weights @ weights / 2 + C * np.maximum(0, 1 - margins).sum())
