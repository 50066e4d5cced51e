"""SpADMM against bare matrix products, and splitting against the paper's own form."""

import warnings

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.measuring import headlines, measure, scaled, table
from l01bench import RampSVC, SplittingSVC
from l01bench.data.generators import generate
from l01bench.numerics.rows import dense


def run() -> str:
    X, y = scaled("leu", "none")
    X = dense(X)
    Z = y[:, None] * np.column_stack((X, np.ones(len(y))))
    w, squares = np.ones(Z.shape[1]), generate("squares", 1000, 2, seed=0)
    ramp = RampSVC(10, start="gaussian", random_state=0, max_iter=100)

    def split(inner: str) -> SplittingSVC:
        model = SplittingSVC("L2", gamma=1, lam=0.1, rho=1, tol=1e-12, inner=inner)
        return model.fit(squares.X, squares.y)

    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        ramp.fit(X[:, :50], y)
        SplittingSVC("L2", max_iter=1).fit(squares.X, squares.y)
        products = measure(lambda: ([Z.T @ (Z @ w) for _ in range(100)][-1], Z @ Z.T))
        spadmm = measure(lambda: ramp.fit(X, y))
        direct, by_cg = measure(lambda: split("direct")), measure(lambda: split("cg"))
    assert ramp.n_iter_ == 100 and direct.result.converged_ and by_cg.result.converged_

    difference = abs(direct.result.objective_ / by_cg.result.objective_ - 1)
    summary = [
        ("100 SpADMM steps on leu, over the yardstick", spadmm.seconds / products.seconds),
        ("Their memory beyond the data, MB", spadmm.megabytes),
        ("Splitting: times faster than the paper's form", by_cg.seconds / direct.seconds),
        ("Relative difference of their objectives", difference),
    ]
    found = {
        "yardstick": products,
        "SpADMM": spadmm,
        "splitting": direct,
        "the paper's form": by_cg,
    }
    rows = [(title, f"{each.seconds:.3g}") for title, each in found.items()]
    return headlines(summary) + "\n" + table(("Run", "Seconds"), rows)
