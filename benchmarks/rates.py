"""Kernel values per second, beside the limit that the machine's matrix products set."""

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.measuring import measure, table
from l01bench.problems.kernels import Kernel

_FEATURES = (10, 50, 200, 1000)
_ROWS, _CENTRES, _SQUARE = 6000, 1000, 1500
_MOST_CALLS = 20


def _multiplications_per_second(dtype: type) -> float:
    square = np.ones((_SQUARE, _SQUARE), dtype)
    return _SQUARE**3 / measure(lambda: square @ square, most=_MOST_CALLS).seconds


def _values_per_second(features: int, dtype: type) -> float:
    X = np.random.default_rng(0).standard_normal((_ROWS, features))
    exact = Kernel("rbf", 1 / features).matrix(X)
    matrix = exact if dtype is np.float64 else exact.in_single_precision(np.inf)
    assert matrix
    x = 1.0 * (np.arange(_ROWS) < _CENTRES)
    matrix.times(x)
    return _ROWS * _CENTRES / measure(lambda: matrix.times(x), most=_MOST_CALLS).seconds


def run() -> str:
    rows = []
    with threadpool_limits(1):
        for name, dtype in (("double", np.float64), ("single", np.float32)):
            products = _multiplications_per_second(dtype)
            for features in _FEATURES:
                ours, limit = _values_per_second(features, dtype), products / features
                figures = f"{ours / 1e6:,.0f}", f"{limit / 1e6:,.0f}", f"{ours / limit:.0%}"
                rows.append((f"{name}, {2 * products / 1e9:.0f} GFLOP/s", features, *figures))
    header = "Precision, and BLAS's rate", "Features", "Ours, millions a second", "Limit", "Share"
    return table(header, rows)
