"""`l01bench.svm` stands in for `sklearn.svm`, the sigmoid kernel included."""

import inspect
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import sklearn
import sklearn.svm
from oracles import blobs
from scipy import sparse
from sklearn.exceptions import ConvergenceWarning
from sklearn.model_selection import GridSearchCV

import l01bench
from l01bench import svm

SIGMOID = {"kernel": "sigmoid", "gamma": 0.05, "coef0": -0.2}


def values(model, X):
    return getattr(model, "decision_function", model.predict)(X)


def three_classes():
    X, y = blobs(90, gap=2.0)
    return X, (y > 0) * (1 + (X[:, 0] > np.median(X[y > 0, 0])))


@pytest.mark.parametrize("name", sklearn.svm.__all__)
def test_every_name_takes_scikit_learns_arguments(name):
    ours, theirs = (inspect.signature(getattr(m, name)).parameters for m in (svm, sklearn.svm))
    assert name in l01bench.svm.__all__ and set(theirs) <= set(ours)
    changed = {key for key in theirs if ours[key].default != theirs[key].default}
    assert changed <= {"tol", "max_iter", "probability"}


@pytest.mark.parametrize("layout", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize("name", ["SVC", "SVR", "NuSVC", "NuSVR", "OneClassSVM"])
@pytest.mark.parametrize("classes", [2, 3])
def test_the_sigmoid_kernel_gives_libsvms_model(name, layout, classes):
    X, y = three_classes()
    y, weights = np.minimum(y, classes - 1), np.arange(90) % 5 / 2
    ours = getattr(svm, name)(**SIGMOID).fit(layout(X), y, weights)
    kept = np.flatnonzero(weights)
    theirs = getattr(sklearn.svm, name)(tol=1e-6, **SIGMOID).fit(X[kept], y[kept], weights[kept])
    assert ours.solver_ == "libsvm" and ours.converged_ and 0 <= ours.residual_ < 1e-4
    assert np.array_equal(ours.support_, kept[theirs.support_])
    ours = pickle.loads(pickle.dumps(ours))
    assert values(ours, layout(X)) == pytest.approx(values(theirs, X), abs=1e-4)


def test_the_sigmoid_kernel_has_probabilities_class_weights_and_a_step_limit():
    X, y = three_classes()
    model = svm.SVC(probability=True, class_weight={2: 0}, **SIGMOID).fit(X, y)
    assert model.predict_proba(X)[y == 0, 0].mean() > 0.7
    two = svm.SVC(**SIGMOID).fit(X[y < 2], y[y < 2])
    first_pair = model.set_params(decision_function_shape="ovo").decision_function(X)[:, 0]
    assert first_pair == pytest.approx(-values(two, X)) and 2 not in model.predict(X)
    with pytest.warns(ConvergenceWarning, match="iteration limit") as caught:
        svm.SVR(max_iter=2, **SIGMOID).fit(X, y)
    assert len(caught) == 1


@pytest.mark.parametrize("name", ["SVC", "SVR"])
def test_a_search_takes_the_sigmoid_kernel(name):
    (X, y), Cs, gammas = three_classes(), [0.1, 10], [0.01, 0.1]
    tube = {"epsilon": 0.1} if name == "SVR" else {}
    ours = getattr(l01bench, f"{name}CV")(Cs, gammas, "sigmoid", 3, search="full", **tube).fit(X, y)
    peer = getattr(sklearn.svm, name)(kernel="sigmoid", tol=1e-6)
    theirs = GridSearchCV(peer, {"C": Cs, "gamma": gammas}, cv=3).fit(X, y)
    scores = [search.cv_results_["mean_test_score"] for search in (ours, theirs)]
    assert ours.solver_ == "libsvm" and scores[0] == pytest.approx(scores[1], abs=1e-4)


@pytest.mark.slow
@pytest.mark.skipif(not sklearn.__version__.startswith("1.9."), reason="the list is of 1.9")
def test_scikit_learns_own_tests_differ_only_as_listed():
    # The tests that are left out are of LIBLINEAR, which is scikit-learn's own.
    script, chosen = Path(__file__).with_name("sklearn_suite.py"), "not linear and not test_bounds"
    run = subprocess.run([sys.executable, script, "-k", chosen], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
