"""A stored model, its ONNX graph and its LIBSVM file all answer as the estimator does."""

import warnings

import numpy as np
import pytest
from scipy import sparse
from sklearn.base import clone
from sklearn.datasets import make_classification
from sklearn.dummy import DummyClassifier, DummyRegressor
from sklearn.linear_model import LogisticRegression, Ridge
from sklearn.naive_bayes import GaussianNB

from l01bench import SVC, SVR, NuSVC, NuSVR, QuadraticSurfaceSVC, RampSVC, SplittingSVC
from l01bench.data.preparation import Scaler
from l01bench.errors import InputError
from l01bench.estimators.boosting import Boosting, BoostingRegressor
from l01bench.model.from_estimator import predictor_of
from l01bench.model.functions import Trees
from l01bench.model.libsvm_layout import as_libsvm

WITH_VECTORS = {
    "linear": SVC(kernel="linear"),
    "rbf": SVC(C=1000, gamma=0.3),
    "poly": SVC(kernel="poly", coef0=1),
    "sigmoid": SVC(kernel="sigmoid", gamma=0.1, coef0=-0.5),
    "nu": NuSVC(nu=0.4),
    "landmarks": SVC(C=100, gamma=0.02, landmarks=60),
    "logistic": LogisticRegression(),
    "majority": DummyClassifier(strategy="most_frequent"),
}
CLASSIFIERS = WITH_VECTORS | {
    "ramp": RampSVC(),
    "splitting": SplittingSVC(start="zero", max_iter=20),
    "surface": QuadraticSurfaceSVC(loss="hinge"),
    "boosting": Boosting(max_iter=8, min_samples_leaf=4),
    "weighted boosting": Boosting(max_iter=8, min_samples_leaf=4, class_weight="balanced"),
}
REGRESSORS = {
    "svr": SVR(C=1e6, epsilon=100),
    "linear svr": SVR(kernel="linear", C=1e4),
    "svr on landmarks": SVR(C=1e6, gamma=0.02, landmarks=60),
    "nu svr": NuSVR(C=1e6),
    "ridge": Ridge(),
    "mean": DummyRegressor(),
    "boosted": BoostingRegressor(max_iter=8),
}
CASES = [(name, k) for name in CLASSIFIERS for k in (2, 4)] + [(name, 0) for name in REGRESSORS]


def fitted(name, classes, layout=np.asarray):
    """The estimator, its plain form, the scaler, and new rows with gaps."""
    X, y = make_classification(400, 5, n_informative=4, n_redundant=0, n_classes=4, random_state=0)
    X[:, 0], X[:, 1] = X[:, 0].round(), 1e4 + X[:, 1]
    y = y % classes if classes else 2e5 + 3e4 * np.sin(X[:, 2]) + 1e4 * y
    X[250::7, 3] = np.nan
    scaler = Scaler.fit(layout(X[:160]), "symmetric" if layout is np.asarray else "max-abs")
    rows = scaler(layout(X[:160]))
    with warnings.catch_warnings(action="ignore"):
        model = clone((CLASSIFIERS | REGRESSORS)[name]).fit(rows, y[:160])
    return model, predictor_of(model, rows), scaler, layout(X[160:])


@pytest.mark.parametrize(("name", "classes"), CASES)
def test_the_plain_form_and_its_onnx_graph_answer_as_the_estimator(name, classes):
    runtime = pytest.importorskip("onnxruntime")
    from onnx.checker import check_model

    from l01bench.model.onnx_graph import as_onnx

    model, plain, scaler, X = fitted(name, classes)
    expected = model.predict(scaler(X))
    assert plain.predict(scaler(X)) == pytest.approx(expected, rel=1e-9)
    check_model(graph := as_onnx(plain, scaler, plain.classes_), full_check=True)
    answers, *scores = runtime.InferenceSession(graph).run(None, {"features": X})
    assert answers == pytest.approx(expected, rel=1e-7)
    if hasattr(model, "predict_proba"):
        assert scores[0] == pytest.approx(model.predict_proba(scaler(X)), abs=1e-6)


@pytest.mark.parametrize("layout", [np.asarray, sparse.csr_matrix])
@pytest.mark.parametrize(
    ("name", "classes"), [c for c in CASES if c[0] in {*WITH_VECTORS, *REGRESSORS} - {"boosted"}]
)
def test_libsvm_reads_the_file_and_answers_alike(name, classes, layout, tmp_path):
    libsvm = pytest.importorskip("libsvm.svmutil")
    model, plain, scaler, X = fitted(name, classes, layout)
    (tmp_path / "model").write_text(as_libsvm(plain, plain.classes_))
    theirs, rows = libsvm.svm_load_model(str(tmp_path / "model")), sparse.csr_matrix(scaler(X))
    answers = libsvm.svm_predict([], rows, theirs, "-q")[0]
    assert answers == pytest.approx(model.predict(scaler(X)), rel=1e-7)
    if name == "rbf":
        assert theirs.get_nr_sv() == len(model.support_)


@pytest.mark.parametrize(("name", "what"), [("boosting", "trees"), ("surface", "surface")])
def test_libsvm_says_what_it_cannot_hold(name, what):
    with pytest.raises(InputError, match=what):
        as_libsvm(fitted(name, 2)[1], np.arange(2))


def test_an_estimator_with_no_plain_form_or_other_answers_gets_none():
    X = np.random.default_rng(0).normal(size=(60, 2))
    y = X[:, 0] > 0
    assert predictor_of(GaussianNB().fit(X, y), X) is None
    assert predictor_of(SVC(probability=True).fit(X, y), X) is None
    assert predictor_of(BoostingRegressor(loss="poisson").fit(X, 1 + y), X) is None


def test_a_tree_with_a_loop_is_refused():
    with pytest.raises(ValueError, match="loop"):
        Trees(*np.zeros((4, 2), int), np.array([[1, 1], [0, 0]]), np.zeros(2))
