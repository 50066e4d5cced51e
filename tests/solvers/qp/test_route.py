import numpy as np
import pytest
from oracles import blobs, texts

from l01bench.numerics.rows import as_rows
from l01bench.problems.kernels import Kernel
from l01bench.problems.qmatrix import Factor
from l01bench.problems.qp import hinge_dual
from l01bench.solvers.qp.decomposition.working_set import solve_by_working_sets
from l01bench.solvers.qp.route import NAMED, Route, choose_route
from l01bench.solvers.qp.solve import solve_qp
from l01bench.solvers.solution import HandOver, Status, Stopping

KERNEL = Kernel("rbf").matrix(blobs()[0])


@pytest.mark.parametrize("solver", ["auto", "sssnal"])
def test_the_table_of_routes(solver):
    narrow, wide = (Factor(np.ones((200, width))) for width in (10, 100))
    assert choose_route(solver, KERNEL) == Route(working_sets=True)
    assert choose_route(solver, KERNEL, pairs=3) == Route(smo_up_to=3500, working_sets=True)
    assert choose_route(solver, narrow, pairs=1) == Route(smo_up_to=330)
    assert choose_route(solver, wide) == Route(working_sets=True)
    assert choose_route(solver, Factor(as_rows(texts(2000)[0]))).coordinate_descent


@pytest.mark.parametrize("solver", NAMED)
def test_a_published_method_runs_alone(solver):
    assert choose_route(solver, KERNEL, pairs=3) == Route(named=solver)


def test_giving_way_to_sssnal_is_not_stalling():
    (X, y), stopping = blobs(1200, 100), Stopping(1e-6, 200)
    qp = hinge_dual(Kernel("linear").matrix(X), y, 1.0)
    assert type(solve_by_working_sets(qp, stopping, None, 1e7)) is HandOver
    solution = solve_qp(qp, stopping)
    assert (solution.status, solution.method) == (Status.CONVERGED, "sssnal")
