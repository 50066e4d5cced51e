"""`solver_` names the method that finished, and watching a fit changes nothing."""

import numpy as np
import pytest
from oracles import blobs, texts
from sklearn.base import clone
from sklearn.datasets import make_blobs

import l01bench
from l01bench import SVC, SVCCV, SVR, OneClassSVM, QuadraticSurfaceSVC, RampSVC, ZeroOneSVC
from l01bench.estimators.tuning.folds import Folds
from l01bench.estimators.tuning.search import fit_on

pytestmark = pytest.mark.filterwarnings("ignore")
LINEAR, SMALL = {"kernel": "linear"}, blobs(60, 3, gap=1.5)
UNEVEN = make_blobs([200, 200, 20], 4, cluster_std=3, random_state=0)
ROUTES = [
    ("smo", SVC(), SMALL),
    ("smo", SVC(solver="sssnal", **LINEAR), SMALL),
    ("smo", SVC(kernel="precomputed"), (SMALL[0] @ SMALL[0].T, SMALL[1])),
    ("smo", SVC(probability=True), UNEVEN),
    ("smo+sssnal", SVC(C=0.1, **LINEAR), UNEVEN),
    ("smo+sssnal", SVC(C=0.1, **LINEAR), (UNEVEN[0], 2 - UNEVEN[1])),
    ("sssnal", SVC(**LINEAR), blobs(400, 3)),
    ("sssnal", SVC(**LINEAR), blobs(1200, 100)),  # after working sets hand over
    ("coordinate-descent", SVC(**LINEAR), texts(2000)),
    ("working-sets", SVC(), blobs(1100, 3)),
    ("working-sets", SVC(C=np.inf), SMALL),
    ("working-sets", SVC(**LINEAR), blobs(800, 110, gap=9)),
    ("working-sets", SVR(), SMALL),
    ("sssnal", OneClassSVM(**LINEAR), SMALL),
    *((name, SVC(solver=name), SMALL) for name in ("sssnal-paper", "fapg", "p2gp")),
    ("newton", QuadraticSurfaceSVC(), SMALL),
    ("newton", QuadraticSurfaceSVC(start="hinge", restarts=2), UNEVEN),
    ("admm", QuadraticSurfaceSVC(solver="admm", start="zero", adaptive=True), SMALL),
    ("sssnal", QuadraticSurfaceSVC(loss="hinge"), SMALL),
    ("libsvm", QuadraticSurfaceSVC(loss="hinge", solver="libsvm"), SMALL),
    ("admm", ZeroOneSVC(solver="admm", start="zero"), SMALL),
    ("exact", ZeroOneSVC(solver="exact", **LINEAR), blobs(20, 2)),
    *(
        (name, RampSVC(solver=name, max_iter=99), SMALL)
        for name in ("spadmm", "dca", "hybrid", "subgradient")
    ),
    ("dca", RampSVC(solver="hybrid", max_iter=1), SMALL),
]


@pytest.mark.parametrize(("method", "model", "data"), ROUTES, ids=[route[0] for route in ROUTES])
def test_a_watched_fit_is_the_same_fit(method, model, data, capsys):
    options = {"record_history", "verbose"} & set(model.get_params())
    plain = clone(model).fit(*data)
    watched = clone(model).set_params(**dict.fromkeys(options, True)).fit(*data)
    assert plain.solver_ == watched.solver_ == method
    assert plain.objective_ == watched.objective_ and np.all(plain.n_iter_ == watched.n_iter_)
    values = [getattr(m, "decision_function", m.predict)(data[0]) for m in (plain, watched)]
    assert np.array_equal(*values)
    if "shrinking" in model.get_params():
        printed = {line.partition(":")[0] for line in capsys.readouterr().out.splitlines()}
        assert printed == set(method.split("+"))


@pytest.mark.parametrize(("model", "data"), [r[1:] for r in ROUTES if type(r[1]) is SVC])
def test_the_curve_ends_where_the_first_pair_of_classes_does(model, data):
    X, y = data
    curves = clone(model).set_params(record_history=True).fit(X, y).history_
    if len(classes := np.unique(y)) > 2:
        gamma = 1 / (X.shape[1] * X.var())
        model, X, y = clone(model).set_params(gamma=gamma), X[y <= classes[1]], y[y <= classes[1]]
    assert len(curves["time"]) == len(curves["objective"]) == len(curves["residual"]) > 1
    assert curves["objective"][-1] == pytest.approx(clone(model).fit(X, y).objective_, rel=1e-5)
    assert curves["residual"][0] > 1e-6 > curves["residual"][-1]


def test_every_estimator_with_a_solver_has_a_route_here():
    models = [getattr(l01bench, name) for name in l01bench.__all__]
    offered = {m for m in models if hasattr(m, "get_params") and "solver" in m().get_params()}
    assert offered == {type(model) for _, model, _ in ROUTES}


def test_a_tuned_model_names_the_solver_of_its_final_fit():
    assert SVCCV(Cs=2, gammas=2, cv=2).fit(*SMALL).solver_ == "smo"


def test_a_solution_that_a_larger_c_leaves_alone_keeps_its_solver():
    X, y = blobs(60, gap=9)
    folds = Folds(X, y, [(np.arange(50), np.arange(50, 60))])
    with folds.opened(folds.splits[0]) as fold:
        named = [fit_on(fold, SVC(C=C)).model().solver_ for C in (1e3, 1e4)]
    assert named == ["working-sets"] * 2
