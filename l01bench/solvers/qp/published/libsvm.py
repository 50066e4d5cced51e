"""The real LIBSVM, for C-SVC and ν-SVC with two classes.

It comes from libsvm-official, or where that is not installed, from scikit-learn's copy.
"""

import re
import sys
import threading
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from l01bench.forking import no_fork
from l01bench.numerics.rows import Matrix, dense
from l01bench.numerics.threads import interruptibly, within_quota
from l01bench.problems.kernels import Kernel
from l01bench.problems.qp import BoxQP
from l01bench.solvers.solution import Solution, Status

KERNEL_CODES = {"linear": 0, "poly": 1, "rbf": 2}
_QUICK_ROWS = 500
"""Up to this size a thread of its own would add to LIBSVM's time noticeably."""
_own = threading.local()


class _Rows(NamedTuple):
    X: Matrix
    labels: np.ndarray


def convert(X: Matrix, labels: np.ndarray) -> Any:
    """LIBSVM's own data structure. It is built apart, so that a search can share it."""
    if not (problem := _svm_problem()):
        return _Rows(X, labels)
    return problem(labels, sparse.csr_matrix(X, copy=True))


@cache
def _svm_problem() -> Any:
    """None if `libsvm` is missing, or is something else of that name, such as its source folder."""
    try:
        with no_fork:
            from libsvm.svm import svm_problem
    except Exception:  # its own loader raises a bare Exception
        return None
    return svm_problem


def train(
    problem: Any, kernel: Kernel, C: float, nu: float | None, tol: float, cache_size: float
) -> tuple[np.ndarray, float, int, bool]:
    """The signed dual variables, the intercept, the iterations, and whether it met `tol`."""
    if isinstance(problem, _Rows):
        return _train_in_scikit_learn(problem, kernel, C, nu, tol, cache_size)
    from libsvm.svm import libsvm, svm_parameter

    # The constructor is skipped: it resets the print function, on which another thread may rely.
    parameters = svm_parameter.__new__(svm_parameter)
    parameters.set_to_default_values()
    parameters.svm_type, parameters.C, parameters.nu = int(nu is not None), C, nu or 0.5
    parameters.kernel_type, parameters.gamma = KERNEL_CODES[kernel.name], kernel.gamma
    parameters.coef0, parameters.degree = kernel.coef0, kernel.degree
    parameters.eps, parameters.cache_size = tol, cache_size
    refusal = libsvm.svm_check_parameter(problem, parameters)
    if refusal:
        raise ValueError(f"LIBSVM refused the problem: {refusal.decode()}")
    model, log = (_logged if problem.l <= _QUICK_ROWS else _interruptibly)(problem, parameters)
    iterations = sum(map(int, re.findall(rb"#iter = (\d+)", log)))
    # LIBSVM's positive class is the first label that it lists.
    sign = float(model.get_labels()[0])
    x = np.zeros(problem.l)
    x[np.array(model.get_sv_indices(), int) - 1] = model.sv_coef[0][: model.l]
    return sign * x, -sign * model.rho[0], iterations, iterations < step_limit(problem.l)


def solve_linear(qp: BoxQP, X: Matrix, labels: np.ndarray, C: float, tol: float) -> Solution:
    """`qp` is the C-SVC dual of these rows, and measures the result."""
    x, intercept, steps, finished = train(convert(X, labels), Kernel("linear"), C, None, tol, 200.0)
    gradient, status = qp.gradient(x), Status.CONVERGED if finished else Status.ITERATION_LIMIT
    objective, residual = qp.objective(x, gradient), qp.residuals(x, gradient)[0]
    return Solution(x, objective, residual, steps, status, intercept)


def _train_in_scikit_learn(
    rows: _Rows, kernel: Kernel, C: float, nu: float | None, tol: float, cache_size: float
) -> tuple[np.ndarray, float, int, bool]:
    from sklearn.svm import SVC, NuSVC

    model = (SVC(C=C) if nu is None else NuSVC(nu=nu)).set_params(
        kernel=kernel.name, gamma=kernel.gamma, coef0=kernel.coef0, degree=kernel.degree, tol=tol,
        cache_size=cache_size, max_iter=step_limit(len(rows.labels)),
    )  # fmt: skip
    x = np.zeros(len(rows.labels))
    try:
        interruptibly(lambda: model.fit(*rows), calls_blas=False)
    except ValueError as error:
        if "not finite" not in str(error):
            raise
        return x, np.nan, 0, False
    x[model.support_] = dense(model.dual_coef_)[0]
    return x, float(model.intercept_[0]), int(model.n_iter_[0]), model.fit_status_ == 0


def train_on_gram(gram: np.ndarray, labels: np.ndarray, C: float, tol: float) -> np.ndarray:
    """C-SVC's signed dual variables, by scikit-learn's copy, which takes the matrix as it is."""
    from sklearn.svm import SVC

    model, x = SVC(C=C, kernel="precomputed", tol=tol), np.zeros(len(labels))
    interruptibly(lambda: model.fit(gram, labels), calls_blas=False)
    x[model.support_] = model.dual_coef_[0]
    return x


def step_limit(rows: int) -> int:
    """LIBSVM's own."""
    return max(10**7, 100 * rows)


@cache
def _listener() -> Any:
    """LIBSVM has one print function for the whole process, so this one serves every thread."""
    from libsvm.svm import PRINT_STRING_FUN

    def listen(text: bytes) -> None:
        if getattr(_own, "log", None) is None:  # someone else's use of the library
            sys.stdout.write(text.decode())
        else:
            _own.log.append(text)

    return PRINT_STRING_FUN(listen)


def _logged(problem: Any, parameters: Any) -> tuple[Any, bytes]:
    from libsvm.svm import libsvm, toPyModel

    with no_fork:  # a second listener would be freed while LIBSVM still held it
        libsvm.svm_set_print_string_function(_listener())
    _own.log = []
    try:
        return toPyModel(libsvm.svm_train(problem, parameters)), b"".join(_own.log)
    finally:
        _own.log = None


def _interruptibly(problem: Any, parameters: Any) -> tuple[Any, bytes]:
    """LIBSVM cannot be stopped. On Ctrl-C the caller returns, and it runs on until it ends."""
    from libsvm.svm import libsvm

    threads = libsvm.omp_get_max_threads() if hasattr(libsvm, "omp_get_max_threads") else None

    def run() -> tuple[Any, bytes]:
        if threads:  # OpenMP's limit belongs to a thread, and a new one does not inherit it
            libsvm.omp_set_num_threads(within_quota(threads))
        return _logged(problem, parameters)

    return interruptibly(run, calls_blas=False)
