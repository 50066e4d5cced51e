"""The real LIBSVM, through libsvm-official, for C-SVC and ν-SVC with two classes."""

import re
from collections.abc import Callable
from ctypes import c_char_p
from typing import Any

import numpy as np
from scipy import sparse

from l01bench.numerics.rows import Matrix
from l01bench.problems.kernels import Kernel

KERNEL_CODES = {"linear": 0, "poly": 1, "rbf": 2}


def convert(X: Matrix, labels: np.ndarray) -> Any:
    """LIBSVM's own data structure. It is built apart, so that timings can leave it out."""
    from libsvm.svm import svm_problem

    return svm_problem(labels, sparse.csr_matrix(X, copy=True))


def train(
    problem: Any, kernel: Kernel, C: float, nu: float | None, tol: float, cache_size: float
) -> tuple[np.ndarray, float, int, bool]:
    """The signed dual variables, the intercept, the iterations, and whether it met `tol`."""
    from libsvm.svm import PRINT_STRING_FUN, libsvm, svm_parameter, toPyModel

    kind = f"-s 0 -c {C!r}" if nu is None else f"-s 1 -n {nu!r}"
    parameters = svm_parameter(
        f"{kind} -t {KERNEL_CODES[kernel.name]} -g {kernel.gamma!r} -r {kernel.coef0!r} "
        f"-d {kernel.degree} -e {tol!r} -m {cache_size!r}"
    )
    refusal = libsvm.svm_check_parameter(problem, parameters)
    if refusal:
        raise ValueError(f"LIBSVM refused the problem: {refusal.decode()}")
    log: list[bytes] = []
    listener: Callable[[c_char_p], None] = PRINT_STRING_FUN(log.append)
    libsvm.svm_set_print_string_function(listener)
    try:
        model = toPyModel(libsvm.svm_train(problem, parameters))
    finally:
        libsvm.svm_set_print_string_function(PRINT_STRING_FUN())

    iterations = int(re.findall(rb"#iter = (\d+)", b"".join(log))[0])
    # LIBSVM's positive class is the first label that it lists.
    sign = float(model.get_labels()[0])
    x = np.zeros(problem.l)
    x[np.array(model.get_sv_indices(), int) - 1] = model.sv_coef[0][: model.l]
    return sign * x, -sign * model.rho[0], iterations, iterations < max(10**7, 100 * problem.l)
