"""How the linear SVM and the 0/1 surface grow with the rows."""

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.measuring import Measured, headlines, measure, own_process, scaled, table
from l01bench import SVC, QuadraticSurfaceSVC
from l01bench.data.generators import generate
from l01bench.problems.kernels import Kernel
from l01bench.solvers.qp.published import libsvm
from l01bench.trial.splits import stratified_part


def _linear(rows: int) -> Measured:
    def fit(count: int) -> Measured:
        data = generate("two-gaussians", count, 20, seed=0)
        return measure(lambda: SVC(C=10, kernel="linear").fit(data.X, data.y), budget=4)

    fit(5000)
    found = fit(rows)
    assert found.result.converged_
    return found._replace(result=f"R_KKT {found.result.residual_:.0e}")


def _skin(share: float, solver: str) -> Measured:
    """At the values of C that tuning picks in Table IX."""
    X, y = scaled("skin", "symmetric")
    train, test = stratified_part(y, round(share * len(y)), seed=0)
    rows, labels, kernel = X[train], y[train], Kernel("poly", 1.0, 1.0, 2)
    with threadpool_limits(1):
        if solver == "newton":
            QuadraticSurfaceSVC(10_000).fit(rows[::20], labels[::20])
            found = measure(lambda: QuadraticSurfaceSVC(10_000).fit(rows, labels), budget=4)
            assert found.result.certificate_.holds
            values = found.result.decision_function(X[test])
        else:
            problem = libsvm.convert(rows, labels)
            found = measure(lambda: libsvm.train(problem, kernel, 10.0, None, 1e-3, 200.0))
            x, intercept = found.result[:2]
            values = kernel.expansion(rows[x != 0], x[None, x != 0], X[test])[:, 0] + intercept
    return found._replace(result=f"test accuracy {100 * np.mean(values * y[test] > 0):.2f}%")


def run() -> str:
    cases = {
        "linear SVC, 100,000 generated rows": (_linear, 100_000),
        "linear SVC, 1,000,000 generated rows": (_linear, 1_000_000),
        "newton, 8% of skin": (_skin, 0.08, "newton"),
        "newton, 80% of skin": (_skin, 0.8, "newton"),
        "LIBSVM polynomial, 80% of skin": (_skin, 0.8, "libsvm"),
    }
    found: dict[str, Measured] = {}
    for title, call in cases.items():
        with own_process() as process:
            found[title] = process.submit(*call).result()
    few, many, tenth, newton, peer = found.values()
    summary = [
        ("Linear SVC: time for ten times the rows", many.seconds / few.seconds),
        ("Linear SVC: memory for ten times the rows", many.megabytes / few.megabytes),
        ("newton on skin: times faster than LIBSVM", peer.seconds / newton.seconds),
        ("newton on skin: time for ten times the rows", newton.seconds / tenth.seconds),
        ("newton on skin: whole process, MB", newton.total_megabytes),
    ]
    rows = [(t, f"{m.seconds:.3g}", f"{m.megabytes:.0f}", m.result) for t, m in found.items()]
    return headlines(summary) + "\n" + table(("Fit", "Seconds", "MB", "Reached"), rows)
