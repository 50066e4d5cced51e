import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from sklearn.metrics.pairwise import pairwise_kernels
from threadpoolctl import threadpool_limits

from l01bench.problems.kernels import KERNELS, Kernel
from l01bench.problems.surface import SurfaceMap


@given(st.integers(0, 10**6), st.integers(2, 30), st.integers(1, 5))
def test_the_feature_map_keeps_the_surface_and_its_regulariser(seed, rows, width):
    random = np.random.default_rng(seed)
    X = random.standard_normal((rows, width)) + 3
    X = np.column_stack([X, X[:, 0], np.full(rows, 0.1), random.integers(0, 2, rows)])
    space = SurfaceMap.fit(X)
    theta = random.standard_normal(space.features(X).shape[1])
    W, b, c = space.surface(theta, 0.7)
    Z = random.standard_normal((5, X.shape[1]))
    values = np.einsum("ij,jk,ik->i", Z, W, Z) / 2 + Z @ b + c
    assert values == pytest.approx(space.features(Z) @ theta + 0.7, rel=1e-7, abs=1e-7)
    assert np.square(X @ W + b).sum() == pytest.approx(theta @ theta)


@pytest.mark.parametrize("name", KERNELS)
@pytest.mark.parametrize(("width", "density"), [(5, 1.0), (70, 1.0), (60, 0.1), (900, 0.01)])
def test_kernels_match_scikit_learn(name, width, density):
    X, Z = (sparse.random(n, width, density, "csr", random_state=n) for n in (301, 280))
    weights = np.random.default_rng(0).standard_normal((2, 301))
    kernel, options = Kernel(name, 0.3, 1.0, 3), {"gamma": 0.3, "coef0": 1, "degree": 3}
    gram, cross = (pairwise_kernels(A, X, name, filter_params=True, **options) for A in (X, Z))
    with threadpool_limits(2):
        np.testing.assert_allclose(kernel.gram(X), gram, rtol=1e-12, atol=1e-12)
        for rows in (Z, Z.toarray()):
            values = kernel.expansion(X, weights, rows)
            np.testing.assert_allclose(values, cross @ weights.T, rtol=1e-9, atol=1e-9)


def test_the_gaussian_kernel_is_exact_far_from_the_origin():
    X = np.random.default_rng(0).standard_normal((20, 2))
    np.testing.assert_allclose(Kernel("rbf").gram(X + 1e7), Kernel("rbf").gram(X), atol=1e-7)
