import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import breakpoint_projection

from l01bench.problems.projection import project
from l01bench.problems.qmatrix import Gram
from l01bench.problems.qp import hinge_dual


@given(st.integers(0, 10**6), st.integers(1, 40), st.sampled_from([1e-6, 1, 1e6]), st.booleans())
def test_the_projection_matches_the_breakpoint_search(seed, size, spread, signs_only):
    random = np.random.default_rng(seed)
    a = random.choice([-1.0, 1.0], size) if signs_only else random.standard_normal(size)
    a[1:][random.random(size - 1) < 0.1] = 0
    lower = random.standard_normal(size)
    upper = lower + random.exponential(size=size) * (random.random(size) < 0.9)
    d = a @ random.uniform(lower, upper)
    v = spread * random.standard_normal(size)
    x = project(v, a, d, lower, upper)
    assert x == pytest.approx(breakpoint_projection(v, a, d, lower, upper), abs=1e-7)
    assert a @ x == pytest.approx(d, abs=1e-12)


def test_the_residual_and_intercept_of_a_hand_solved_problem():
    # Points at 0 and 2: w = 1, b = -1, and both multipliers are 1/2.
    qp = hinge_dual(Gram(np.array([[0.0, 0], [0, 4]])), np.array([-1.0, 1]), 10.0)
    best, zero = np.array([-0.5, 0.5]), np.zeros(2)
    assert qp.residuals(best, qp.gradient(best))[0] < 1e-15
    assert qp.multiplier(best, qp.gradient(best)) == -1
    assert qp.residuals(zero, qp.gradient(zero))[0] == pytest.approx(np.sqrt(2))


def test_the_stricter_residual_sees_through_a_huge_box():
    qp = hinge_dual(Gram(np.zeros((2, 2))), np.array([-1.0, 1]), 1e8)
    halfway = np.array([-5e7, 5e7])
    kkt, strict = qp.residuals(halfway, qp.gradient(halfway))
    assert kkt < 1e-7 and strict > 1e-2
