import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import blobs, box_qp

from l01bench.problems.kernels import Kernel
from l01bench.problems.qmatrix import Gram
from l01bench.solvers.qp.decomposition import pivoting
from l01bench.solvers.qp.decomposition.face import Growth, Part, step_on_face
from l01bench.solvers.qp.decomposition.pivoting import pivot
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


@given(
    st.integers(0, 10**6), st.integers(2, 80), st.sampled_from([0.01, 1.0, 1e5]),
    st.sampled_from([Kernel("linear"), Kernel("rbf", 0.003), Kernel("rbf", 3), Kernel("poly")]),
)  # fmt: skip
def test_pivoting_alone_matches_clarabel_with_repeated_rows_and_any_rank(seed, size, C, kernel):
    X, y = blobs(size, 2, seed)
    X[size // 2 :: 3] = X[0]
    part = hinge_part(kernel.gram(X / 2), y, C)
    box = part.lower, part.upper
    assert pivot(part.matrix, box, part.x, part.gradient, 1e-6, (size, 1e9)) <= 1e-6
    assert part.gradient == pytest.approx(part.matrix.entries @ part.x - y, abs=1e-7)
    assert (part.lower <= part.x).all() and (part.x <= part.upper).all()
    assert abs(part.x.sum()) < 1e-12 * C * size
    assert part.x @ (part.gradient - y) / 2 == pytest.approx(optimum(part, y), rel=1e-5, abs=1e-7)


@pytest.mark.parametrize("seed", range(3))
def test_a_face_on_an_unstored_kernel_grows_to_the_optimum_if_it_has_room(monkeypatch, seed):
    monkeypatch.setattr("l01bench.solvers.qp.decomposition.face._PANEL", 32)
    (X, y), kernel = blobs(200, 4, seed), Kernel("rbf", 1.0)
    stored = hinge_part(kernel.gram(X), y, 3.0)
    by_smo(stored, 0.1, UNLIMITED)
    part, before = stored._replace(matrix=kernel.matrix(X)), stored.x.copy()
    assert not step_on_face(part, Growth(1e-9, 5000, UNLIMITED)) and (part.x == before).all()
    assert step_on_face(part, Growth(1e-9, 50_000, UNLIMITED))
    assert part.gradient == pytest.approx(stored.matrix.entries @ part.x - y, abs=1e-10)
    assert part.x @ (part.gradient - y) / 2 == pytest.approx(optimum(stored, y), rel=1e-7)


@pytest.mark.parametrize("seed", range(12))
def test_pivoting_stops_when_only_rounding_is_left(seed, monkeypatch):
    """It runs as plain Python here, so that its sweeps can be counted."""
    sweeps, catch_up = [], pivoting._catch_up
    monkeypatch.setattr(pivoting, "_catch_up", lambda *both: sweeps.append(1) or catch_up(*both))
    random = np.random.default_rng(seed)
    L, x = random.standard_normal((6, 6)), random.random(6)
    box, gradient = (np.zeros(6), np.ones(6)), 1 + random.standard_normal(6) / 100
    assert pivot.__wrapped__(Gram(L @ L.T), box, x, gradient, 1e-30, (7, 1e5)) < 1e-13
    assert len(sweeps) < 20
