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
from l01bench.problems.nu import NuQP
from l01bench.problems.qp import BoxQP
from l01bench.solvers.qp.published.libsvm import step_limit
from l01bench.solvers.solution import Solution, Status

_COUNTERPARTS = {
    "c_svc": "SVC", "nu_svc": "NuSVC", "epsilon_svr": "SVR", "nu_svr": "NuSVR",
    "one_class": "OneClassSVM",
}  # fmt: skip
_SINGLE_PRECISION = 1e-4
"""LIBSVM keeps kernel values in single precision, which can leave a residual as large as this."""


def pair_by_libsvm(
    model: Any, hinge: BoxQP, X: Matrix, codes: np.ndarray, weights: np.ndarray
) -> tuple[BoxQP, Solution]:
    """With the C-SVC dual that the solution is of. For ν-SVC, `hinge` is the one at C = 1."""
    found, sign = _train(model, X, codes, weights), -hinge.linear[codes.argmax()]
    found = replace(found, point=sign * found.point, intercept=sign * found.intercept)
    if model._libsvm_type == "nu_svc":
        problem = NuQP.of_classes(hinge, model.nu)
        margin = problem.total / (problem.signs @ found.point)
        hinge = problem.at(-abs(margin), abs(margin))
        if margin < 0:  # LIBSVM has divided by it all the same
            found = replace(found, status=Status.NO_MARGIN)
    return hinge, _measured(model, found, hinge)


def targets_by_libsvm(
    model: Any, qp: BoxQP, X: Matrix, y: np.ndarray, weights: np.ndarray
) -> tuple[BoxQP, Solution]:
    """With the ε-SVR dual that the solution is of. For ν-SVR, `qp` is the one at ε = 0."""
    found = _train(model, X, y, weights)
    x = np.r_[np.maximum(found.point, 0), np.minimum(found.point, 0)]
    if model._libsvm_type == "nu_svr":
        problem = NuQP.of_targets(qp, model.nu)
        qp = problem.at(max(0.0, problem.multiplier(x, qp.gradient(x))[0]))
    return qp, _measured(model, replace(found, point=x), qp)


def one_class_by_libsvm(model: Any, qp: BoxQP, X: Matrix, weights: np.ndarray) -> Solution:
    return _measured(model, _train(model, X, np.ones(len(weights)), weights), qp)


def _measured(model: Any, found: Solution, qp: BoxQP) -> Solution:
    """LIBSVM's own rule decides on convergence, unless the residual is far from bearing it out."""
    x, gradient = found.point, qp.gradient(found.point)
    residual = qp.residuals(x, gradient)[0]
    if found.converged and not residual < max(10 * model.tol, _SINGLE_PRECISION):
        found = replace(found, status=Status.STALLED)
    found = replace(found, objective=qp.objective(x, gradient), residual=residual)
    return model._options().reported(found)


def _train(model: Any, X: Matrix, y: np.ndarray, weights: np.ndarray) -> Solution:
    """A coefficient for each row, not yet measured. Of two classes, the larger y is positive."""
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
    x = np.zeros(len(y))
    x[kept[peer.support_]] = dense(peer.dual_coef_).ravel()
    status = Status.ITERATION_LIMIT if peer.fit_status_ else Status.CONVERGED
    iterations, intercept = int(np.max(peer.n_iter_)), float(peer.intercept_[0])
    return Solution(x, np.nan, np.nan, iterations, status, intercept, method="libsvm")


def _in_its_layout(X: Matrix) -> Matrix:
    if not sparse.issparse(X):
        return X
    X = without_repeats(X)
    return sparse.csr_matrix(
        (X.data, X.indices.astype(np.int32), X.indptr.astype(np.int32)), X.shape
    )
