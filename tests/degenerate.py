"""Seeded degenerate problems, and how far our model of each is from scikit-learn's.

The tests take a sample. For many more: `python tests/degenerate.py FIRST LAST`.
"""

import sys
import warnings
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from sklearn import svm
from sklearn.metrics.pairwise import pairwise_kernels

import l01bench


class Case(NamedTuple):
    name: str
    X: np.ndarray
    y: np.ndarray
    weights: np.ndarray
    options: dict[str, Any]
    """That both libraries take."""
    route: dict[str, Any]
    """Our own options, none of which may change the model."""
    is_sparse: bool
    units: tuple[float, float, float]
    """Of the features, the targets and the weights. Only our fit sees them."""


def draw(seed):
    random = np.random.default_rng(seed)

    def pick(*values):
        return values[random.integers(len(values))]

    name, width = pick("SVC", "SVC", "SVC", "SVR", "OneClassSVM"), pick(1, 3, 10, 120)
    each = pick(1, 2, 5, 20, 20, 60, 60, 150, 150, 600)
    sizes = [each] * (pick(2, 2, 3) if name == "SVC" else 2)
    sizes[0] = pick(each, each, each, 1, 2, 2 * each)
    y = np.arange(len(sizes)).repeat(sizes)
    X = random.standard_normal((len(y), width)) + random.standard_normal((3, width))[y] / 2
    X = pick(X, X, X.round(), np.where(X > 0.7, X, 0)) / np.sqrt(width)
    repeats = pick("none", "bootstrap", "few", "across")
    if repeats == "across":
        X = X[random.integers(len(y), size=len(y)) // pick(1, 4)]
    elif repeats != "none":
        firsts, distinct = np.cumsum([0, *sizes])[y], np.array(sizes)[y]
        X = X[firsts + random.integers(distinct if repeats == "bootstrap" else 1 + distinct // 8)]
    order = random.permutation(len(y))
    X, y, ones = X[order], y[order], np.ones(len(y))
    weights = pick(ones, ones, ones, ones / 3, random.integers(1, 4, len(y)) / 10)
    weights = pick(weights, weights, weights, 10 ** random.uniform(-2, 1, len(y)))

    options = {"kernel": pick("rbf", "rbf", "linear", "poly"), "gamma": pick(0.1, 0.5, 3)}
    options |= {"degree": 2, "coef0": pick(0, 1)}
    if name == "OneClassSVM":
        X, options["nu"] = X + pick(0, 2) / np.sqrt(width), pick(0.1, 0.5, 0.9)
    else:
        options["C"] = pick(1e-5, 1e-4, 3e-3, 0.01, 0.1, 1, 30)
    if name == "SVR":
        y, options["epsilon"] = pick(y * 1.0, y + X[:, 0], y + 100.0), pick(0, 0.1, 0.4)
    if name == "SVC":
        options |= {"class_weight": pick(None, None, "balanced", {0: 0.3})}
        options |= {"decision_function_shape": "ovo"}
    route = pick({}, {}, {}, {"cache_size": 0.02}, {"time_limit": 600})
    if len(y) <= 100:
        route = pick(route, route, {"solver": pick("sssnal-paper", "fapg", "p2gp")})
    units = tuple(pick(1, 1, 1, 10.0 ** random.integers(-12, 13)) for _ in range(3))
    return Case(name, X, y, weights, options, route, pick(False, False, True), units)


def in_units(case):
    """Our model of the same problem in the case's units, and its values in the plain ones."""
    (length, height, mass), options, y = case.units, dict(case.options), case.y
    stretch = length**2 if options["kernel"] == "linear" else 1
    options["gamma"] /= length**2
    if case.name == "OneClassSVM":
        unit = stretch * mass
    else:
        unit = height if case.name == "SVR" else 1
        options["C"] *= unit / stretch / mass
    if case.name == "SVR":
        y, options["epsilon"] = y * unit, options["epsilon"] * unit
    X = (sparse.csr_matrix if case.is_sparse else np.asarray)(case.X * length)
    model = getattr(l01bench, case.name)(**options, **case.route).fit(X, y, case.weights * mass)
    return model, X, values_of(model, X) / unit, model.objective_ * stretch / unit**2


def values_of(model, X):
    values = getattr(model, "decision_function", model.predict)(X)
    return values.reshape(len(values), -1)


def middle_intercept(rises, falls, weights, pull=0.0):
    """The middle of the b that minimise pull b + Σ weight ((b − rise)₊ + (fall − b)₊)."""
    kinks = np.sort(np.r_[rises, falls])
    kinks = kinks[np.isfinite(kinks), None]
    slack = 1e-10 * weights.sum()
    after = pull + (kinks >= rises) @ weights - (kinks < falls) @ weights
    return (kinks[np.argmax(after >= -slack), 0] + kinks[np.argmax(after > slack), 0]) / 2


def reference(case):
    """scikit-learn's values and dual objective, and whether it converged.

    LIBSVM too may take an end of the intercept's interval, so the middle is found from the primal.
    """
    X, y, options = case.X, case.y, case.options
    model = getattr(svm, case.name)(**options, tol=1e-7, max_iter=10**5).fit(X, y, case.weights)
    gram = pairwise_kernels(X, metric=options["kernel"], filter_params=True, **options)
    values, never = values_of(model, X) - model.intercept_, np.full(len(y), np.inf)
    x = np.zeros((len(model.dual_coef_), len(y)))
    x[:, model.support_] = model.dual_coef_
    if case.name != "SVC":
        gap, epsilon = -values[:, 0], options.get("epsilon", 0)
        if case.name == "SVR":
            b = middle_intercept(y + gap + epsilon, y + gap - epsilon, case.weights)
        else:
            b = middle_intercept(never, gap, case.weights, options["nu"] * case.weights.sum())
        linear = epsilon * np.abs(x).sum() - y @ x[0] if case.name == "SVR" else 0
        return values + b, x[0] @ gram @ x[0] / 2 + linear, not model.fit_status_
    objective, weights = 0.0, case.weights * model.class_weight_[y]
    for pair, (first, second) in enumerate(combinations(model.classes_, 2)):
        labels = ((y == first) * 1.0 - (y == second)) * (1 if values.shape[1] > 1 else -1)
        kinks = labels - values[:, pair]
        rises, falls = np.where(labels < 0, kinks, never), np.where(labels > 0, kinks, -never)
        values[:, pair] += middle_intercept(rises, falls, weights * (labels != 0))
        own = x[second - 1] * (y == first) + x[first] * (y == second)
        objective += own @ gram @ own / 2 - np.abs(own).sum()
    return values, objective, not model.fit_status_


def fault_in(case):
    """What is wrong with our model, or None. In plain units it must also have converged."""
    with warnings.catch_warnings(action="ignore"):
        model, X, values, objective = in_units(case)
        expected, optimum, is_optimal = reference(case)
    if not model.converged_:
        is_plain = case.units == (1, 1, 1) and "solver" not in case.route
        return "did not converge" if is_plain else None
    # LIBSVM holds kernel values in single precision, which limits how well the two can agree.
    size = case.options.get("C", 1) * case.weights.sum() * (1 + np.square(case.X).sum(1).max()) ** 2
    excess = (objective - optimum) / (1e-5 * abs(optimum) + 1e-8 * size)
    if excess > 1 or (is_optimal and excess < -1):
        return f"the objective is {objective:.9g}, not {optimum:.9g}"
    if not is_optimal:
        return None
    allowed = 2e-3 * expected.std(axis=0).max() + 1e-8 * size + 1e-4 * min(size, 1) + 1e-6
    if (error := np.abs(values - expected).max()) > allowed:
        return f"decision values differ by {error:.1e}, where {allowed:.1e} is allowed"
    if case.name != "SVR" and values.shape[1] == 1:
        clear = np.abs(expected[:, 0]) > allowed
        if ((model.predict(X) > 0) != (expected[:, 0] > 0))[clear].any():
            return "predictions differ"
    return None


if __name__ == "__main__":
    for seed in range(*map(int, sys.argv[1:])):
        if fault := fault_in(case := draw(seed)):
            print(seed, fault, case.name, case.X.shape, *case[4:], flush=True)
