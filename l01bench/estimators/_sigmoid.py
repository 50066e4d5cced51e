"""Fits with the sigmoid kernel, which go to scikit-learn's LIBSVM.

The problem is not convex, and has many local solutions. Programs that use it expect LIBSVM's.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from l01bench.errors import InputError
from l01bench.estimators.kernel_machine import MAX_ITER
from l01bench.forking import no_fork
from l01bench.numerics.rows import Matrix, dense, without_repeats
from l01bench.numerics.threads import interruptibly
from l01bench.problems.class_pairs import pair_number
from l01bench.problems.nu import NuQP, on_each_side
from l01bench.problems.qp import BoxQP
from l01bench.solvers.qp.pairs import PairSolver
from l01bench.solvers.qp.published.libsvm import step_limit
from l01bench.solvers.solution import Solution, Status

_COUNTERPARTS = {
    "c_svc": "SVC", "nu_svc": "NuSVC", "epsilon_svr": "SVR", "nu_svr": "NuSVR",
    "one_class": "OneClassSVM",
}  # fmt: skip
_SINGLE_PRECISION = 1e-4
"""LIBSVM keeps kernel values in single precision, which can leave a residual as large as this."""


def pairs_by_libsvm(model: Any, X: Matrix, codes: np.ndarray, weights: np.ndarray) -> PairSolver:
    """It fits every pair at once, and returns what reads out and measures each one."""
    peer, coefficients = _train(model, X, codes, weights)
    count = len(peer.classes_)

    def read(hinge: BoxQP, rows: np.ndarray, _: np.ndarray) -> tuple[BoxQP, Solution]:
        if not (hinge.lower.any() and hinge.upper.any()):  # a class without weight leaves x = 0
            return hinge, replace(model._options().solve(hinge), method="libsvm")
        places = peer.classes_.searchsorted(codes[rows])
        first, second = places.min(), places.max()
        pair = int(pair_number(first, second - 1, count))
        # scikit-learn's values favour the second of two classes, but the first of a pair.
        sign = -hinge.linear[places.argmax() if count == 2 else places.argmin()]
        x = coefficients[np.where(places == first, second - 1, first), rows]
        found = _solution(peer, sign * x, pair)
        found = replace(found, intercept=sign * found.intercept)
        if model._libsvm_type == "nu_svc":
            problem = NuQP.of_classes(hinge, model.nu)
            margin = problem.total / (problem.signs @ found.point)
            hinge = problem.at(-abs(margin), abs(margin))
            if margin < 0:  # LIBSVM has divided by it all the same
                found = replace(found, status=Status.NO_MARGIN)
        return hinge, _measured(model, found, hinge)

    return read


def targets_by_libsvm(
    model: Any, qp: BoxQP, X: Matrix, y: np.ndarray, weights: np.ndarray
) -> tuple[BoxQP, Solution]:
    """With the ε-SVR dual that the solution is of. For ν-SVR, `qp` is the one at ε = 0."""
    peer, coefficients = _train(model, X, y, weights)
    x = on_each_side(coefficients[0])
    if model._libsvm_type == "nu_svr":
        problem = NuQP.of_targets(qp, model.nu)
        qp = problem.at(max(0.0, problem.multiplier(x, qp.gradient(x))[0]))
    return qp, _measured(model, _solution(peer, x), qp)


def one_class_by_libsvm(model: Any, qp: BoxQP, X: Matrix, weights: np.ndarray) -> Solution:
    peer, coefficients = _train(model, X, np.ones(len(weights)), weights)
    return _measured(model, _solution(peer, coefficients[0]), qp)


def _solution(peer: Any, x: np.ndarray, pair: int = 0) -> Solution:
    """Not yet measured."""
    steps, intercept = int(np.ravel(peer.n_iter_)[pair]), float(peer.intercept_[pair])
    status = Status.ITERATION_LIMIT if steps >= peer.max_iter else Status.CONVERGED
    return Solution(x, np.nan, np.nan, steps, status, intercept, method="libsvm")


def _measured(model: Any, found: Solution, qp: BoxQP) -> Solution:
    """LIBSVM's own rule decides on convergence, unless the residual is far from bearing it out."""
    x, gradient = found.point, qp.gradient(found.point)
    residual = qp.residuals(x, gradient)[0]
    if found.converged and not residual < max(10 * model.tol, _SINGLE_PRECISION):
        found = replace(found, status=Status.STALLED)
    found = replace(found, objective=qp.objective(x, gradient), residual=residual)
    return model._options().reported(found)


def _train(model: Any, X: Matrix, y: np.ndarray, weights: np.ndarray) -> tuple[Any, np.ndarray]:
    """scikit-learn's model, and its `dual_coef_` with a column for every row."""
    with no_fork:
        from sklearn import svm

    peer, kernel = getattr(svm, _COUNTERPARTS[model._libsvm_type])(), model._kernel
    shared = {"C", "nu", "epsilon", "tol", "shrinking", "cache_size"} & set(peer.get_params())
    steps = step_limit(len(y)) if model.max_iter in (-1, MAX_ITER) else model.max_iter
    peer.set_params(
        kernel=kernel.name, gamma=kernel.gamma, coef0=kernel.coef0,
        max_iter=steps, **{name: getattr(model, name) for name in shared},
    )  # fmt: skip
    peer._warn_from_fit_status = lambda: None  # ours warns, and a filter is not safe in threads
    kept = np.flatnonzero(weights > 0)  # with others, its `support_` would skip them in counting
    try:
        rows = _in_its_layout(X[kept])
        interruptibly(lambda: peer.fit(rows, y[kept], weights[kept]), calls_blas=False)
    except ValueError as error:
        if "not finite" not in str(error):
            raise
        advice = "scale the features" + ", or change nu" * ("nu" in shared)
        raise InputError(
            f"LIBSVM's model with the sigmoid kernel is not finite; {advice}"
        ) from None
    coefficients = np.zeros((max(1, peer.dual_coef_.shape[0]), len(y)))
    if len(peer.support_):
        coefficients[:, kept[peer.support_]] = dense(peer.dual_coef_)
    return peer, coefficients


def _in_its_layout(X: Matrix) -> Matrix:
    if not sparse.issparse(X):
        return X
    X = without_repeats(X)
    return sparse.csr_matrix(
        (X.data, X.indices.astype(np.int32), X.indptr.astype(np.int32)), X.shape
    )
