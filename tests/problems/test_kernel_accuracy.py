"""Kernel values against direct differences, on rows that make ‖x‖² + ‖z‖² − 2 x·z cancel."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.spatial.distance import cdist

from l01bench.problems.kernels import Kernel

METRICS = {"rbf": "sqeuclidean", "laplacian": "cityblock"}


def awkward_rows(seed, trouble, size):
    random = np.random.default_rng(seed)
    X = random.standard_normal((60, 4))
    if trouble == "one cell":
        X[random.integers(60, size=2), 1] = size
    elif trouble == "offset":
        X += size * random.uniform(-1, 1, 4)
    elif trouble == "offset and a zero":
        X[:, 0] += size
        X[random.integers(60), 0] = 0
    else:
        X += size * random.standard_normal((3, 4))[random.integers(3, size=60)] * (X[:, :1] > -1)
    return X


@pytest.mark.parametrize("name", METRICS)
@pytest.mark.parametrize("is_sparse", [False, True])
@given(
    st.integers(0, 10**6),
    st.sampled_from(["one cell", "offset", "offset and a zero", "clusters"]),
    st.sampled_from([1, 30, 1e3, 1e5, 1e8, 1e12, 1e15, 1e200]),
    st.sampled_from([1e-3, 0.3, 20]),
)
def test_values_match_direct_differences(name, is_sparse, seed, trouble, size, gamma):
    X = awkward_rows(seed, trouble, size)
    if is_sparse:
        X = np.hstack([X * (np.random.default_rng(seed).random(X.shape) < 0.8), np.zeros((60, 30))])
    expected = np.exp(-gamma * cdist(X, X[:40], METRICS[name]))
    X, kernel = sparse.csr_matrix(X) if is_sparse else X, Kernel(name, gamma)
    assert np.abs(kernel.gram(X[:40]) - expected[:40]).max() <= 2e-11
    assert np.abs(kernel.expansion(X[:40], np.eye(40), X) - expected).max() <= 2e-11
