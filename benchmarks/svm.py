"""SVC beside LIBSVM, scikit-learn-intelex and LIBLINEAR, at C = 10 on features in [0, 1]."""

import signal
import warnings
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, suppress
from functools import cache
from typing import Any

import numpy as np
from scipy import sparse
from scipy.stats import gmean

from benchmarks.measuring import Measured, headlines, measure, own_process, scaled, table
from l01bench import SVC
from l01bench.estimators.kernel_machine import gram_operator
from l01bench.estimators.kernel_model import resolve_kernel
from l01bench.numerics.rows import dense
from l01bench.problems.kernels import Kernel
from l01bench.problems.qp import hinge_dual
from l01bench.solvers.qp.published import libsvm

C = 10.0
_MOST_SECONDS = 300
_INTELEX_SECONDS = 45
"""intelex has no iteration limit, and now and then never ends."""
SETS = ("a4a", "mushrooms", "phishing", "w6a", "a7a", "ijcnn1", "cod-rna")
KERNELS: dict[str, dict[str, Any]] = {
    "linear": {"kernel": "linear"},
    "RBF, γ = 0.005": {"kernel": "rbf", "gamma": 0.005},
    "RBF, γ = scale": {"kernel": "rbf", "gamma": "scale"},
}
PEERS_OF = {
    "linear": ("LIBSVM", "intelex", "LIBLINEAR"),
    "RBF, γ = 0.005": ("LIBSVM", "intelex"),
    "RBF, γ = scale": ("LIBSVM", "intelex"),
}


def _ours(X: Any, y: np.ndarray, kernel: Kernel) -> Measured:
    found = measure(lambda: SVC(C=C, kernel=kernel.name, gamma=kernel.gamma).fit(X, y))
    assert found.result.converged_
    return found._replace(result=_dual_of(found.result, len(y)))


def _libsvm(X: Any, y: np.ndarray, kernel: Kernel) -> Measured:
    problem = libsvm.convert(X, y)
    found = measure(lambda: libsvm.train(problem, kernel, C, None, 1e-3, 200.0))
    return found._replace(result=found.result[:2])


def _intelex(X: Any, y: np.ndarray, kernel: Kernel) -> Measured:
    from sklearnex.svm import SVC as IntelSVC

    model = IntelSVC(C=C, kernel=kernel.name, gamma=kernel.gamma)
    found = measure(lambda: model.fit(X, y))
    assert hasattr(model, "_onedal_estimator"), "intelex fell back to scikit-learn"
    return found._replace(result=_dual_of(model, len(y)))


def _liblinear(X: Any, y: np.ndarray, kernel: Kernel) -> Measured:
    from liblinear.liblinearutil import parameter, problem, train

    converted = problem(y, sparse.csr_matrix(X))
    found = measure(lambda: train(converted, parameter(f"-s 3 -c {C} -B 1 -q")))
    weights, intercept = found.result.get_decfun(found.result.get_labels().index(1))
    return found._replace(result=(np.array(weights), intercept))


def _dual_of(model: Any, rows: int) -> tuple[np.ndarray, float]:
    x = np.zeros(rows)
    x[model.support_] = dense(model.dual_coef_)[0]
    return x, float(model.intercept_[0])


SOLVERS = {"l01bench": _ours, "LIBSVM": _libsvm, "intelex": _intelex, "LIBLINEAR": _liblinear}


@cache
def _warm_up(solver: str, kernel: str) -> None:
    warnings.simplefilter("ignore")
    for name in ("heart",) if solver == "intelex" else ("a1a", "svmguide1"):
        SOLVERS[solver](*scaled(name), Kernel(kernel, 0.005))


def _run(solver: str, name: str, kernel: Kernel, as_dense: bool = False) -> Measured:
    _warm_up(solver, kernel.name)
    X, y = scaled(name)
    # With no handler, so that it ends even C code.
    signal.alarm(_INTELEX_SECONDS if solver == "intelex" else _MOST_SECONDS)
    found = SOLVERS[solver](dense(X) if as_dense else X, y, kernel)
    signal.alarm(0)
    return found


def _run_intelex(name: str, kernel: Kernel) -> Measured | None:
    """The faster of its dense and, for sparse data, its sparse input. None if each one hangs."""
    X, timed = scaled(name)[0], []
    is_sparse = sparse.issparse(X) and X.nnz < 0.25 * np.prod(X.shape)
    for as_dense in (True, False) if is_sparse else (True,):
        with suppress(BrokenProcessPool), own_process() as process:
            timed.append(process.submit(_run, "intelex", name, kernel, as_dense).result())
    return min(timed, key=lambda found: found.seconds, default=None)


def _accuracy(solver: str, name: str, kernel: Kernel, result: Any) -> tuple[float, float | None]:
    """The primal objective, and R_KKT where the solver gives the dual point."""
    (X, y), (point, intercept), residual = scaled(name), result, None
    if solver == "LIBLINEAR":
        values, squared_norm = X @ point, point @ point
    else:
        qp = hinge_dual(gram_operator(kernel, X), y, C)
        values = qp.matrix.times(point)
        squared_norm, residual = point @ values, qp.residuals(point, values - y)[0]
    return squared_norm / 2 + C * np.maximum(0, 1 - y * (values + intercept)).sum(), residual


def run() -> str:
    summary, details, memory = [], [], 0.0
    with ExitStack() as stack:
        processes = {solver: stack.enter_context(own_process()) for solver in SOLVERS}
        for title, options in KERNELS.items():
            peers = PEERS_OF[title]
            ratios: dict[str, list[float]] = {peer: [] for peer in peers}
            rows = []
            for name in SETS:
                kernel, row = resolve_kernel(SVC(**options), scaled(name)[0]), [name]
                for solver in ("l01bench", *peers):
                    if solver == "intelex":
                        found = _run_intelex(name, kernel)
                    else:
                        found = processes[solver].submit(_run, solver, name, kernel).result()
                    if found is None:
                        row.append(f"not done in {_INTELEX_SECONDS} s")
                        continue
                    objective, residual = _accuracy(solver, name, kernel, found.result)
                    if solver == "l01bench":
                        ours, our_objective = found, objective
                        assert residual is not None and residual < 1e-6
                        memory = max(memory, found.total_megabytes * (name == "cod-rna"))
                    else:
                        ratios[solver].append(found.seconds / ours.seconds)
                    reached = (
                        f"{objective / our_objective - 1:+.0e}"
                        if residual is None
                        else f"{residual:.0e}"
                    )
                    row.append(f"{found.seconds:.3g} s, {reached}, {found.megabytes:.0f} MB")
                    print(title, name, solver, row[-1], flush=True)
                rows.append([*row, f"{ratios['LIBSVM'][-1]:.1f}×"])
            details.append(
                f"### {title}\n\n" + table(["Data", "l01bench", *peers, "Over LIBSVM"], rows)
            )
            summary += [
                (f"{title}: times faster than {peer}", gmean(ratios[peer])) for peer in peers
            ]
            summary.append(
                (f"{title}: the same, over LIBSVM on the worst set", min(ratios["LIBSVM"]))
            )
    summary.append(("Whole process on cod-rna, MB", memory))
    return "\n".join([headlines(summary), *details])
