"""The 0/1 solvers from near a known minimiser, within and outside their theorems."""

import numpy as np
import pytest
from oracles import blobs

from l01bench import QuadraticSurfaceSVC
from l01bench.estimators.near_minimiser import NearMinimiserSVC
from l01bench.problems.zero_one import largest_step

pytestmark = pytest.mark.filterwarnings("ignore")


def test_the_bound_on_alpha_by_hand():
    violation, multipliers = np.array([0.0, 0.5, 3.0, -1.0]), np.array([4.0, 0, 0, 0])
    assert largest_step(violation, multipliers, 10.0) == 0.5**2 / 20
    assert largest_step(violation, 100 * multipliers, 10.0) == 20 / 400**2


@pytest.mark.parametrize("seed", range(4))
def test_newton_comes_back_from_close_by_and_not_from_afar(seed):
    X, y = blobs(120, 2, seed)
    near, far = (NearMinimiserSVC(1000, distance=d, random_state=0).fit(X, y) for d in (1e-7, 1))
    minimiser = QuadraticSurfaceSVC(1000).fit(X, y)
    assert near.converged_ and near.n_iter_ >= 1 and not far.converged_
    assert near.decision_function(X) == pytest.approx(minimiser.decision_function(X), abs=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_a_minimiser_is_a_fixed_point_of_admm_only_above_the_least_sigma(seed):
    X, y = blobs(120, 2, seed)

    def started(sigma):
        options = {"solver": "admm-cg", "distance": 1e-12, "random_state": 0}
        return NearMinimiserSVC(1000, sigma=sigma, **options).fit(X, y)

    bound = started(None).least_sigma_
    assert (started(1.05 * bound).converged_, started(1.05 * bound).n_iter_) == (True, 1)
    assert not started(0.95 * bound).converged_
