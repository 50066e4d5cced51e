import numpy as np
import pytest

from l01bench.numerics.lapack import SMALL, cholesky, cholesky_solve


@pytest.mark.parametrize("size", [0, 1, 7, SMALL, SMALL + 1])
def test_cholesky_matches_numpy_by_loops_and_by_lapack(size):
    random = np.random.default_rng(size)
    L, right = random.standard_normal((size, 3)), random.standard_normal(size)
    expected = np.linalg.solve(L @ L.T + 0.5 * np.eye(size), right)
    assert cholesky_solve(cholesky(np.triu(L @ L.T), 0.5), right) == pytest.approx(expected)
    assert np.isfinite(np.triu(cholesky(L @ L.T, 0.0))).all()  # singular, so it is raised
