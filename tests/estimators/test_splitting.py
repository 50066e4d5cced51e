import numpy as np
import pytest
from oracles import blobs, piecewise_linear_primal
from sklearn.metrics.pairwise import pairwise_kernels

from l01bench import SplittingSVC
from l01bench.data.generators import generate

PAPER = {"gamma": 1.0, "lam": 0.1, "rho": 0.05, "tol": 1e-12}


@pytest.mark.parametrize("kernel", ["rbf", "laplacian"])
@pytest.mark.parametrize("inner", ["direct", "cg"])
def test_the_hinge_loss_matches_clarabel_with_duplicate_rows(kernel, inner):
    X, y = blobs(40, 2)
    X[30:] = X[1:11]
    gram = pairwise_kernels(X, metric=kernel, gamma=0.5)
    c, optimum = piecewise_linear_primal(0.02 * gram, gram, y, 1 / 40)
    model = SplittingSVC("hinge", kernel=kernel, gamma=0.5, inner=inner, n_starts=2).fit(X, y)
    assert model.converged_ and model.objective_ == pytest.approx(optimum, rel=1e-6)
    assert model.decision_function(X) == pytest.approx(gram @ c, abs=1e-4)


@pytest.mark.parametrize("loss", ["L2", "L3", "L4", "zero-one"])
def test_all_starts_at_once_give_what_the_papers_form_gives(loss):
    data = generate("squares", 50, 2, seed=0)
    options = PAPER | {"rho": 1.3, "n_starts": 4}
    direct, by_cg = (
        SplittingSVC(loss, inner=i, **options).fit(data.X, data.y) for i in ("direct", "cg")
    )
    assert direct.converged_ and direct.objective_ == pytest.approx(by_cg.objective_, rel=1e-9)
    assert (
        direct.objective_
        <= SplittingSVC(loss, **options | {"n_starts": 1}).fit(data.X, data.y).objective_ + 1e-12
    )


class Squared:
    def value(self, margins):
        return (1 - margins) ** 2

    def prox(self, margins, step):
        return (margins + 2 * step) / (1 + 2 * step)


def test_a_users_own_loss():
    X, y = blobs(30)
    model = SplittingSVC(Squared(), gamma=0.5, n_starts=1).fit(X, y)
    ridge = np.linalg.solve(
        pairwise_kernels(X, metric="rbf", gamma=0.5) + 0.01 * 30 * np.eye(30), y
    )
    assert model.dual_coef_[0] == pytest.approx(ridge, abs=1e-6)
    with pytest.raises(ValueError, match="an object with value and prox"):
        SplittingSVC(abs).fit(X, y)


def test_the_convergence_condition_is_reported_and_not_enforced():
    X, y = np.array([[0.0], [1.0]]), [0, 1]
    boundary = 4 * 0.1 / (1 - np.exp(-1))
    for rho, holds in ((1.01 * boundary, True), (0.99 * boundary, False)):
        assert SplittingSVC(**PAPER | {"rho": rho}).fit(X, y).condition_holds_ is holds


def test_a_gram_matrix_that_cannot_fit_is_refused_with_its_size():
    X = np.arange(1e6)[:, None]
    with pytest.raises(
        ValueError, match=r"1,000,000 × 1,000,000 Gram matrix and needs 22,351.7 GiB"
    ):
        SplittingSVC().fit(X, np.arange(10**6) % 2)


def test_the_zero_start_reaches_the_convex_optimum_in_fewer_steps():
    X, y = blobs(200, 2, gap=1.0)
    far, near = (
        SplittingSVC("hinge", lam=0.003, n_starts=1, tol=1e-4, start=start).fit(X, y)
        for start in ("random", "zero")
    )
    assert near.objective_ == pytest.approx(far.objective_, rel=1e-4) and near.n_iter_ < far.n_iter_


@pytest.mark.parametrize("loss", ["L1", "L2", "L3", "L4"])
def test_with_a_large_lambda_and_a_narrow_kernel_every_loss_gives_each_row_one_weight(loss):
    """Which is why Mo and Ye's four losses score alike on vinho verde."""
    X, y = blobs(200, 11)
    model = SplittingSVC(loss, gamma=5, lam=0.5, rho=1, n_starts=2).fit(X, y)
    weights = model.dual_coef_[0] * y[model.support_]
    assert len(weights) == 200 and weights == pytest.approx(np.full(200, weights.mean()), rel=1e-3)
    assert 0 < (y * model.decision_function(X)).min() < 0.01


@pytest.mark.parametrize(("loss", "share"), [("hinge", 1.0), ("logarithmic", 0.5)])
def test_at_the_papers_lambda_every_row_gets_the_same_weight(loss, share):
    X, y = blobs(200, 4)
    model = SplittingSVC(loss=loss, gamma=5.0, lam=0.5, rho=1.0, tol=1e-12, start="zero").fit(X, y)
    assert model.dual_coef_[0] == pytest.approx(share * y / (2 * 0.5 * 200), rel=0.01)
