import numpy as np
import pytest
from oracles import blobs, piecewise_linear_primal

from l01bench import RampSVC
from l01bench.data.generators import generate
from l01bench.numerics.rows import dense
from l01bench.problems.qmatrix import Gram
from l01bench.problems.ramp import RampProblem, d_stationarity
from l01bench.solvers.ramp.dca import dca
from l01bench.solvers.ramp.spadmm import papers_bound, slowdown
from l01bench.solvers.solution import Stopping

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")


def toy(seed=0, c=10.0, rho=1.0):
    data = generate("random-labels", 50, 100, seed)
    return RampProblem(data.X, data.y.astype(float), c, rho)


def fit(problem, **options):
    options = {"start": "gaussian", "random_state": 0} | options
    model = RampSVC(problem.c, problem.rho, **options).fit(problem.X, problem.labels)
    return model, np.append(model.coef_, model.intercept_)


@pytest.mark.parametrize("shape", [(8, 20), (30, 3)])
def test_spadmm_takes_the_printed_steps(shape):
    X, y = blobs(*shape)
    Z, K = y[:, None] * np.column_stack([X + 1, np.ones(len(y))]), np.diag([1.0] * shape[1] + [0])
    w = start = np.random.default_rng(1).standard_normal(shape[1] + 1)
    q, dual, beta, gamma, c, rho = Z @ w, np.zeros(len(y)), 3.0, 0.5, 2.0, 0.8
    for _ in range(12):
        v, step = (beta * Z @ w + dual + gamma * q) / (beta + gamma), 1 / (beta + gamma)
        q = np.where((v > -step / (2 * rho)) & (v < rho), np.minimum(v + step / rho, rho), v)
        w = np.linalg.solve(c * K + beta * Z.T @ Z, Z.T @ (beta * q - dual))
        dual = dual + beta * (Z @ w - q)
    problem = RampProblem(X + 1, y, c, rho)
    assert fit(problem, start=start, beta=beta, gamma=gamma, max_iter=12)[1] == pytest.approx(w)


def largest_rise(problem, beta):
    model, _ = fit(problem, beta=beta, max_iter=200, record_history=True)
    return np.diff(model.history_["lagrangian"][1:]).max()


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("c", [0.1, 1, 10])
def test_the_lagrangian_never_rises_under_the_papers_bound(seed, c):
    assert largest_rise(toy(seed, c), 1.001 * papers_bound(toy(seed, c))) < 1e-10


def test_for_large_c_the_printed_bound_fails_and_the_default_holds():
    problem = toy(c=1000.0)
    assert largest_rise(problem, 1.001 * papers_bound(problem)) > 1e-3
    assert largest_rise(problem, None) < 1e-10


@pytest.mark.parametrize("name", ["toy", "leu", "duke", "colon-cancer"])
@pytest.mark.parametrize("solver", ["spadmm", "hybrid"])
def test_the_limit_is_certified_and_no_small_step_lowers_it(name, solver, mirrored):
    problem = toy(rho=0.7)
    if name != "toy":
        data = mirrored(name, test=False)
        problem = RampProblem(dense(data.X), np.sign(data.y).astype(float), 10.0, 1.0)
    model, w = fit(problem, solver=solver)
    assert model.converged_ and model.certificate_.holds
    random = np.random.default_rng(0)
    for _ in range(100):
        direction = problem.combine(random.standard_normal(len(problem.X)) ** 5)
        step = 1e-3 * direction / np.abs(problem.margins(direction)).max()
        assert problem.objective(w + step) > model.objective_ - 1e-8
    assert not d_stationarity(problem, 1.01 * w).holds


def test_the_subgradient_method_stays_in_the_set_of_section_4_1():
    problem = toy()
    theta = np.linalg.lstsq(problem.X, -problem.labels)[0]
    for steps in (1, 10, 500):
        model, w = fit(problem, solver="subgradient", start=np.append(theta, 0), max_iter=steps)
        assert (problem.margins(w) < 0).all() and w[-1] == 0 and not model.certificate_.holds


def test_zero_is_dc_critical_and_fails_the_certificate():
    problem = toy()
    # At zero every row is on the concave kink, so counting them all as capped is a subgradient.
    step = dca(
        Gram(problem.gram), problem.labels, 0.1, 1.0, Stopping(1e-9, 1), np.full(50, 1 + 1e-9)
    )
    assert not step.point.any() and step.intercept == 0
    certificate = d_stationarity(problem, np.zeros(101))
    assert certificate.applies and not certificate.holds and "empty" in certificate.reason
    assert fit(problem, start="zero")[0].objective_ < problem.objective(np.zeros(101)) / 2


def test_example_4_1():
    X, y = np.array([[1.0], [1], [-1], [-1], [0], [0]]), np.array([1.0, 1, -1, -1, 1, -1])
    problem = RampProblem(X, y, 1.0, 1.0)
    assert problem.objective(np.array([1.0, 0])) == 5 / 2
    model, _ = fit(problem, solver="dca", start="zero")
    assert model.objective_ == pytest.approx(5 / 2)
    assert not model.certificate_.applies and "not surjective" in model.certificate_.reason


@pytest.mark.parametrize("shape", [(60, 3), (20, 40)])
def test_dca_descends_to_the_minimiser_of_its_own_linearisation(shape):
    X, y = blobs(*shape)
    problem = RampProblem(X, y, 2.0, 0.5)
    model, w = fit(problem, solver="dca", record_history=True)
    assert model.converged_ and (np.diff(model.history_["objective"]) < 1e-7).all()
    # A capped row's linearised loss is max(0, margin / ρ − 1): a hinge with the slopes 0 and −1.
    capped = problem.margins(w) < 0
    slopes = np.where(capped, -1.0, 1.0), np.zeros(len(y))
    P, design = np.diag([2.0] * shape[1] + [0]), np.column_stack([X, np.ones(len(y))]) / 0.5
    assert w == pytest.approx(piecewise_linear_primal(P, design, y, 1.0, slopes)[0], abs=1e-5)


@pytest.mark.parametrize(
    ("residual", "expected"),
    [(lambda k: 0.99**k, 1), (lambda k: k**-2.0, 10), (lambda k: 1 / k, 100)],
)
def test_the_slowdown_tells_a_linear_rate_from_a_power(residual, expected):
    curve = residual(np.arange(1.0, 2e6))
    reached = [int(np.argmax(curve < level)) for level in (1e-2, 1e-4, 1e-6)]
    assert slowdown(reached) == pytest.approx(expected, rel=0.02)
    assert np.isnan(slowdown(reached[:2]))


def test_the_slowdown_is_taken_from_the_steps_that_each_tolerance_needs():
    X, y = blobs(12, 30)
    fits = [RampSVC(10, tol=tol).fit(X, y) for tol in (1e-4, 1e-6, 1e-8)]
    assert fits[-1].slowdown_ == pytest.approx(slowdown([fit.n_iter_ for fit in fits]))
