import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import blobs, box_qp

from l01bench.problems.kernels import Kernel
from l01bench.problems.qmatrix import Gram
from l01bench.solvers.qp.decomposition.face import Part, step_on_face
from l01bench.solvers.qp.decomposition.stored import by_smo, solve_stored
from l01bench.solvers.solution import Stopping

UNLIMITED = Stopping(0, 1)


def hinge_part(Q, y, C):
    return Part(Gram(Q), np.zeros(len(y)), -y, np.minimum(C * y, 0), np.maximum(C * y, 0))


def optimum(part, y):
    return box_qp(part.matrix.entries, -y, np.ones(len(y)), 0, part.lower, part.upper)[1]


@given(st.integers(0, 10**6), st.integers(2, 150), st.sampled_from([0.01, 1.0, 1e3]), st.booleans())
def test_it_matches_clarabel_at_any_size_and_rank(seed, size, C, is_singular):
    X, y = blobs(size, 3, seed)
    part = hinge_part(X @ X.T if is_singular else Kernel("rbf", 0.3).gram(X), y, C)
    solve_stored(part, 1e-8, UNLIMITED)
    assert part.gradient == pytest.approx(part.matrix.entries @ part.x - y, abs=1e-7)
    assert (part.lower <= part.x).all() and (part.x <= part.upper).all()
    assert part.x @ (part.gradient - y) / 2 == pytest.approx(optimum(part, y), rel=1e-6, abs=1e-7)


@pytest.mark.parametrize("seed", range(4))
def test_near_the_optimum_a_step_on_the_face_ends_there(seed):
    X, y = blobs(200, 4, seed)
    part = hinge_part(Kernel("rbf", 0.5).gram(X), y, 10.0)
    assert by_smo(part, 0.01, UNLIMITED)[0] > 1e-4
    assert step_on_face(part) and abs(part.x.sum()) < 1e-10
    assert by_smo(part, np.inf, UNLIMITED)[0] < 1e-8
