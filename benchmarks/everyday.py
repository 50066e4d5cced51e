"""Our estimators beside the fastest of scikit-learn, intelex and LIBLINEAR, on everyday work."""

import signal
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from importlib import import_module
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from benchmarks.accuracy import hinge_primal, kkt_residual
from benchmarks.everyday_data import data
from benchmarks.measuring import Measured, measure, own_process, table
from benchmarks.workloads import EVERYDAY, Workload
from l01bench.numerics.rows import Matrix, dense

OURS = "l01bench"
_MODULES = {OURS: "l01bench", "scikit-learn": "sklearn.svm", "intelex": "sklearnex.svm"}
_LIBRARIES = (*_MODULES, "LIBLINEAR")
_MOST_CALLS = 30
_BUDGET = 1.0
_LONGEST_COMPILING = 30
_LIMIT = 10
"""Seconds for one call of a peer."""


class Timed(NamedTuple):
    seconds: float
    residual: float | None = None
    primal: float | None = None


def time_one(library: str, workload: Workload) -> Timed | None:
    """None where the library has no such estimator."""
    warnings.simplefilter("ignore")
    X, y = data(workload.data)
    is_linear = workload.estimator == "SVC" and workload.arguments.get("kernel") == "linear"
    is_linear = is_linear and len(np.unique(y)) == 2
    if library == "LIBLINEAR":
        return _liblinear(workload.arguments.get("C", 1.0), X, y) if is_linear else None
    kind = getattr(import_module(_MODULES[library]), workload.estimator, None)
    if kind is None:
        return None
    model = kind(**workload.arguments)
    limit = 0 if library == OURS else _LIMIT
    seconds = min(_seconds(model, rows, y, workload.predicts, limit) for rows in _layouts(X))
    primal = None
    if is_linear:
        primal = hinge_primal(dense(model.coef_)[0], model.intercept_[0], model.C, X, y)
    return Timed(seconds, kkt_residual(model, workload.estimator, X, y), primal)


def _layouts(X: Matrix) -> list[Matrix]:
    """Every library gets the faster of dense and sparse input, where both make sense."""
    if sparse.issparse(X):
        return [X.sorted_indices()]
    return [X, sparse.csr_matrix(X)] if np.count_nonzero(X) < X.size / 4 else [X]


def _fastest(call: Callable[[], Any], limit: int = _LIMIT) -> Measured:
    def within_limit() -> Any:
        signal.alarm(limit)  # with no handler, so that it ends even C code
        try:
            return call()
        finally:
            signal.alarm(0)

    first = measure(within_limit, most=1)
    if first.seconds > (_LIMIT / 2 if limit else _LONGEST_COMPILING):
        return first
    return min(first, measure(within_limit, _BUDGET, _MOST_CALLS), key=lambda each: each.seconds)


def _seconds(model: Any, X: Matrix, y: np.ndarray, predicts: int, limit: int) -> float:
    if not predicts:
        return _fastest(lambda: model.fit(X, y), limit).seconds
    model.fit(X, y)
    rows = X[:predicts]
    return _fastest(lambda: model.predict(rows), limit).seconds


def _liblinear(C: float, X: Matrix, y: np.ndarray) -> Timed:
    """The faster of the library itself, less its converting the data, and scikit-learn's copy."""
    from liblinear.liblinearutil import parameter, problem, train
    from sklearn.svm import LinearSVC

    converted = problem(np.where(y == y.max(), 1.0, -1.0), sparse.csr_matrix(X, copy=True))
    own = _fastest(lambda: train(converted, parameter(f"-s 3 -c {C} -B 1 -q")))
    copy = _fastest(lambda: LinearSVC(C=C, loss="hinge").fit(X, y))
    if own.seconds < copy.seconds:
        weights, intercept = own.result.get_decfun(own.result.get_labels().index(1))
    else:
        weights, intercept = copy.result.coef_[0], copy.result.intercept_[0]
    primal = hinge_primal(weights, intercept, C, X, y)
    return Timed(min(own.seconds, copy.seconds), primal=primal)


def _entry(found: Timed | None, ours: Timed) -> str:
    if found is None:
        return ""
    if found.seconds == _LIMIT:
        return f"over {_LIMIT} s"
    if found.residual is not None:
        return f"{found.seconds:.3g} s, {found.residual:.0e}"
    assert found.primal and ours.primal
    return f"{found.seconds:.3g} s, {found.primal / ours.primal - 1:+.0e}"


def _in_own_process(
    processes: dict[str, ProcessPoolExecutor], library: str, workload: Workload
) -> Timed | None:
    began = perf_counter()
    try:
        return processes[library].submit(time_one, library, workload).result()
    except BrokenProcessPool:
        if perf_counter() - began < _LIMIT:
            raise
        processes[library] = own_process()
        return Timed(_LIMIT)


def compare(workloads: Sequence[Workload], libraries: Sequence[str] = _LIBRARIES) -> str:
    rows, leads, processes = [], [], {name: own_process() for name in libraries}
    for workload in workloads:
        ours, *peers = (_in_own_process(processes, name, workload) for name in libraries)
        assert ours and ours.residual is not None and ours.residual < 1e-6, workload.title
        leads.append(min(peer.seconds for peer in peers if peer) / ours.seconds)
        at_least = "over " * all(peer.seconds == _LIMIT for peer in peers if peer)
        lead = f"{at_least}{leads[-1]:.1f}×" if leads[-1] >= 1 else f"**{leads[-1]:.2f}×**"
        rows.append([workload.title, *(_entry(each, ours) for each in (ours, *peers)), lead])
        print(*rows[-1], sep=" | ", flush=True)
    for process in processes.values():
        process.shutdown()
    summary = (
        f"Over these {len(leads)} workloads the median lead is {np.median(leads):.1f}×, and we are "
        f"behind on {sum(lead < 1 for lead in leads) or 'none'}.\n\n"
    )
    return summary + table(["Workload", *libraries, "Lead"], rows)


def run() -> str:
    return compare(EVERYDAY)
