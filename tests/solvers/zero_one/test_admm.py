import numpy as np
import pytest
from oracles import blobs

from l01bench.problems.kernels import Kernel
from l01bench.problems.qmatrix import Gram
from l01bench.solvers.solution import Stopping
from l01bench.solvers.zero_one.admm import Penalty, admm


@pytest.mark.parametrize(("C", "sigma"), [(2, 2), (10, 0.7), (300, 2), (1e5, 0.25), (1e7, 1e5)])
def test_updated_factors_take_the_steps_that_fresh_solves_take(C, sigma):
    X, y = blobs(80, gap=0.5)
    gram, values, dual, intercept = Kernel("rbf", 0.2).gram(X), np.zeros(80), np.zeros(80), 0.0
    for _ in range(60):
        trial = 1 - y * (values + intercept) - dual / sigma
        inside = (trial > 0) & (trial <= np.sqrt(2 * C / sigma))
        slack, block = np.where(inside, 0, trial), gram[np.ix_(inside, inside)]
        targets = (y * (1 - dual / sigma) - intercept)[inside]
        values = gram[:, inside] @ np.linalg.solve(block + np.eye(len(block)) / sigma, targets)
        intercept = np.mean(y * (1 - slack - dual / sigma) - values)
        dual = inside * (dual + 1.618 * sigma * (slack - 1 + y * (values + intercept)))
    found = admm(Gram(gram), y, float(C), Stopping(0.0, 60), Penalty(float(sigma)))
    assert gram @ found.point + found.intercept == pytest.approx(values + intercept, abs=1e-6)
