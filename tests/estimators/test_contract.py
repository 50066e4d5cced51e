"""What every estimator owes to scikit-learn's users."""

import pickle

import pytest
from sklearn.base import clone, is_classifier
from sklearn.datasets import load_iris
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import check_estimator

import l01bench

pytestmark = pytest.mark.filterwarnings("ignore")
NAMES = [name for name in l01bench.__all__ if hasattr(getattr(l01bench, name), "fit")]
QUICKER = {"SplittingSVC": {"start": "zero", "max_iter": 100}}
QUICKER["SVCCV"] = QUICKER["SVRCV"] = {"Cs": 3, "gammas": 2, "cv": 3}
ESTIMATORS = [getattr(l01bench, name)(**QUICKER.get(name, {})) for name in NAMES]
VARIANTS = [
    l01bench.SVC(kernel="linear"),
    l01bench.SVC(kernel="precomputed"),
    l01bench.SVC(probability=True),
    l01bench.QuadraticSurfaceSVC(loss="hinge"),
    l01bench.ZeroOneSVC(kernel="linear"),
    l01bench.RampSVC(solver="dca"),
    l01bench.SVC(landmarks=12),
    l01bench.SVR(landmarks=100),
    l01bench.OneClassSVM(landmarks=12),
    l01bench.ZeroOneSVC(landmarks=12),
]
# scikit-learn's own SVC, SVR and OneClassSVM fail these two as well.
WEIGHTS = dict.fromkeys(
    [
        "check_sample_weight_equivalence_on_dense_data",
        "check_sample_weight_equivalence_on_sparse_data",
    ],
    "gamma='scale' ignores the weights, and the check demands more digits than tol gives",
)
# So does its NuSVC, which ignores class weights.
LOPSIDED = {"check_class_weight_classifiers": "weights of 1,000 and 0.0001 make nu infeasible"}


@pytest.mark.parametrize("estimator", ESTIMATORS + VARIANTS, ids=repr)
def test_scikit_learns_checks(estimator):
    expected = WEIGHTS | (LOPSIDED if isinstance(estimator, l01bench.NuSVC) else {})
    results = check_estimator(estimator, expected_failed_checks=expected, on_fail=None)
    assert len(results) > 30
    assert [(r["check_name"], r["exception"]) for r in results if r["status"] == "failed"] == []


@pytest.mark.parametrize("estimator", [e for e in ESTIMATORS if is_classifier(e)], ids=repr)
def test_three_text_classes_in_a_pickled_grid_search(estimator):
    iris = load_iris()
    X, y, name = iris.data, iris.target_names[iris.target], type(estimator).__name__.lower()
    pipeline = make_pipeline(StandardScaler(), clone(estimator))
    search = GridSearchCV(pipeline, {f"{name}__tol": [1e-3, 1e-5]}, cv=2, error_score="raise")
    search = pickle.loads(pickle.dumps(search.fit(X, y)))
    model = search.best_estimator_[-1]
    assert search.score(X, y) > 0.9 and set(search.predict(X)) == set(y)
    assert isinstance(model.converged_, bool) and model.residual_ >= 0 and abs(model.objective_) > 0


def test_a_pickle_from_a_later_format_is_refused(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("l01bench.estimators.base.PICKLE_FORMAT", 99)
        stored = pickle.dumps(l01bench.SVC())
    with pytest.raises(ValueError, match="pickled in format 99"):
        pickle.loads(stored)
