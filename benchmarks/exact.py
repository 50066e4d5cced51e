"""The exact 0/1 solver beside SCIP, the largest cases that it proves, and the search."""

import warnings
from time import perf_counter
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.measuring import measure, table
from l01bench import QuadraticSurfaceSVC
from l01bench.data.catalogue.loading import Sources, load
from l01bench.data.preparation import prepare
from l01bench.problems.surface import SurfaceMap

_LEFT_OUT = {"iris": "setosa", "balance": "B"}
_SCIP_SECONDS, _OUR_SECONDS = 30, 20
_LARGE = (("bupa", 60, 1e4), ("pima", 100, 1e4), ("balance", 200, 1e3), ("banknote", 1372, 1e4))
_SEARCHED = (("iris", 1e2), ("iris", 1e3), ("balance", 1e3), ("pima", 1e3), ("bupa", 1e3))


def _rows(name: str, count: int | None = None) -> tuple[np.ndarray, np.ndarray]:
    data = load(name, Sources.from_env())
    kept = data.y != _LEFT_OUT.get(name)
    X, y = prepare(data.X[kept], data.X[:0], "symmetric")[0], data.y[kept]
    return X[:count], np.where(y == y[0], 1.0, -1.0)[:count]


def _fit(X: np.ndarray, y: np.ndarray, C: float, **options: Any) -> tuple[Any, float]:
    found = measure(lambda: QuadraticSurfaceSVC(C, **options).fit(X, y), budget=0.5)
    return found.result, found.seconds


def _scip(X: np.ndarray, y: np.ndarray, C: float) -> tuple[float, float, float]:
    """The objective, the bound and the seconds, with the big-M that the continuation justifies."""
    from pyscipopt import Model, quicksum

    features = SurfaceMap.fit(X).features(X)
    longest = np.sqrt(2 * QuadraticSurfaceSVC(C).fit(X, y).objective_)
    model = Model()
    model.hideOutput()
    model.setParam("limits/time", _SCIP_SECONDS)
    theta = [model.addVar(lb=-longest, ub=longest) for _ in features.T]
    intercept, half_square = model.addVar(lb=None), model.addVar()
    losses = [model.addVar(vtype="B") for _ in y]
    for row, label, loss in zip(features, y, losses, strict=True):
        # Some row of the same class is kept, and θ's length limits how far apart their values are.
        big = longest * np.linalg.norm(features[y == label] - row, axis=1).max()
        value = quicksum(weight * entry for weight, entry in zip(theta, row, strict=True))
        model.addCons(label * (value + intercept) + big * loss >= 1)
    model.addCons(quicksum(weight * weight for weight in theta) <= 2 * half_square)
    model.setObjective(half_square + C * quicksum(losses))
    began = perf_counter()
    model.optimize()
    return model.getObjVal(), model.getDualbound(), perf_counter() - began


def _beside_scip() -> str:
    rows, (X, y) = [], _rows("iris")
    for C in (1e4, 1e3, 1e2):
        (ours, seconds), (value, bound, theirs) = _fit(X, y, C, solver="exact"), _scip(X, y, C)
        assert ours.gap_ == 0 and bound * (1 - 1e-4) <= ours.objective_ <= value * (1 + 1e-4)
        is_open = bound < value * (1 - 1e-4)
        reached = f"open, from {bound / C:.3f} to {value / C:.3f}" if is_open else "proven"
        figures = f"{ours.objective_ / C:.3f}", f"{seconds:.3g}", f"{theirs:.3g}, {reached}"
        rows.append((f"{C:,.0f}", *figures, "over " * is_open + f"{theirs / seconds:,.0f}×"))
    return table(("C on iris", "Optimum / C", "Ours, s", "SCIP, s", "Lead"), rows)


def _large() -> str:
    rows = []
    for name, count, C in _LARGE:
        model, seconds = _fit(*_rows(name, count), C, solver="exact", time_limit=_OUR_SECONDS)
        bound = "proven" if model.gap_ == 0 else f"{model.lower_bound_ / C:.3f}"
        figures = f"{model.objective_ / C:.3f}", bound, f"{model.n_nodes_:,}", f"{seconds:.3g}"
        rows.append((f"{name}, {count:,} rows", f"{C:,.0f}", *figures))
    return table(("Data", "C", "Objective / C", "Lower bound / C", "Nodes", "Seconds"), rows)


def _searched() -> str:
    rows = []
    for name, C in _SEARCHED:
        (plain, _), (model, seconds) = (_fit(*_rows(name), C, restarts=n) for n in (0, 200))
        assert model.certificate_.holds
        figures = f"{plain.objective_ / C:.3f}", f"{model.objective_ / C:.3f}", f"{seconds:.3g}"
        rows.append((name, f"{C:,.0f}", *figures))
    return table(("Data", "C", "Continuation", "With 200 restarts", "Seconds"), rows)


def run() -> str:
    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        _fit(*_rows("iris"), 1e4, solver="exact")  # compiles
        return "\n".join([_beside_scip(), _large(), _searched()])
