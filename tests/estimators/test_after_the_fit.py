"""Probabilities, LIBSVM's model files, and ONNX."""

import subprocess
import sys

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import minimize
from sklearn import svm
from sklearn.datasets import load_digits, make_classification
from sklearn.exceptions import NotFittedError
from sklearn.metrics import log_loss
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from l01bench import SVC, SVCCV, SVR, SVRCV, NuSVC, NuSVR, OneClassSVM
from l01bench.solvers.calibration import class_chances, fit_sigmoids

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")


def if_it_imports(name):
    """skl2onnx lags behind scikit-learn's releases."""
    return pytest.importorskip(name, exc_type=ImportError)


def rows(classes, count=120, **more):
    return make_classification(count, 6, n_informative=4, n_classes=classes, random_state=0, **more)


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (rows(2, 1200), {}),
        (rows(4, 1200), {"kernel": "linear"}),
        (rows(2, 1200, weights=[0.9]), {"class_weight": "balanced"}),
        (load_digits(return_X_y=True), {"C": 10}),
    ],
)
def test_probabilities_are_as_good_as_scikit_learns(data, options):
    X, y = data
    ours, theirs = (
        kind(probability=True, random_state=0, **options).fit(X[::2], y[::2]).predict_proba(X[1::2])
        for kind in (SVC, svm.SVC)
    )
    assert ours.sum(axis=1) == pytest.approx(1)
    assert log_loss(y[1::2], ours) < log_loss(y[1::2], theirs) + 0.01


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_a_sigmoid_minimises_platts_loss_in_any_unit(unit):
    random = np.random.default_rng(0)
    is_first = random.random(50) < 0.3
    values, firsts = random.normal(size=50) + 2 * is_first, is_first.sum()
    targets = np.where(is_first, (firsts + 1) / (firsts + 2), 1 / (52 - firsts))

    def loss(point):
        chances = 1 / (1 + np.exp(point[0] * values + point[1]))
        return -targets @ np.log(chances) - (1 - targets) @ np.log(1 - chances)

    A, B = fit_sigmoids(values * unit, is_first, np.ones(50), np.zeros(50, int), 1)
    assert [A[0] * unit, B[0]] == pytest.approx(minimize(loss, [0, 0]).x, abs=1e-4)


def test_pairs_that_agree_give_back_their_probabilities():
    exponents = -np.log([[0.5 / 0.3, 0.5 / 0.2, 0.3 / 0.2]])
    assert class_chances(exponents, 3)[0] == pytest.approx([0.5, 0.3, 0.2])


def test_probabilities_of_tiny_classes_and_rows_of_no_weight():
    X, y = rows(3)
    y[0], y[1:3], weights = 3, 4, 1.0 * (np.arange(120) % 4 < 3)
    chances = SVC(probability=True).fit(X, y, weights).predict_proba(X)
    assert chances.shape == (120, 5) and chances.min() > 0 and chances[:, 3:].mean() < 0.05
    kept = SVC(probability=True, gamma=0.1).fit(X[weights > 0], y[weights > 0]).predict_proba(X)
    weighted = SVC(probability=True, gamma=0.1).fit(X, y, weights).predict_proba(X)
    assert weighted == pytest.approx(kept, abs=0.01)


@pytest.mark.parametrize("sizes", [(50, 50, 1), (63, 1), (40, 1, 1, 2)])
@pytest.mark.parametrize("kernel", ["rbf", "linear"])
@pytest.mark.parametrize("C", [0.001, 0.01, 0.1, 100])
def test_a_class_of_one_row_gets_about_its_share_of_the_probability(sizes, kernel, C):
    y, lone = np.repeat(range(len(sizes)), sizes), np.array(sizes) == 1
    for seed in range(4):
        X, new = np.random.default_rng(seed).normal(size=(2, len(y), 2)) + 0.5 * y[:, None]
        model = SVC(C=C, kernel=kernel, class_weight="balanced", probability=True).fit(X, y)
        assert model.predict_proba(new).mean(axis=0)[lone].max() < 0.1


def test_there_are_no_probabilities_unless_they_were_fitted():
    model = SVC().fit(*rows(2))
    assert not hasattr(model, "predict_proba") and len(model.probA_) == 0
    with pytest.raises(NotFittedError):
        model.set_params(probability=True).predict_proba(rows(2)[0])


@pytest.mark.parametrize("layout", [np.array, sparse.csr_matrix])
@pytest.mark.parametrize(
    ("model", "classes"),
    [
        (SVC(probability=True), 2), (SVC(probability=True, kernel="poly", coef0=1), 4),
        (SVC(kernel="linear"), 3), (SVR(), 4), (OneClassSVM(nu=0.3), 2),
        (NuSVC(probability=True), 3), (NuSVR(), 4), (SVC(kernel="sigmoid", coef0=-0.5), 3),
    ],
)  # fmt: skip
def test_libsvm_loads_a_saved_model_and_predicts_alike(tmp_path, model, classes, layout):
    library = pytest.importorskip("libsvm.svmutil")
    X, y = rows(classes, 240)
    X[np.abs(X) < 0.5] = 0
    model.fit(layout(X[:120]), 3 * y[:120] - 4).save_libsvm(tmp_path / "model")
    loaded, X = library.svm_load_model(str(tmp_path / "model")), X[120:]
    assert library.svm_predict([], X, loaded, "-q")[0] == pytest.approx(model.predict(X))
    if hasattr(model, "predict_proba"):
        chances = np.array(library.svm_predict([], X, loaded, "-q -b 1")[2])
        assert chances == pytest.approx(model.predict_proba(X), abs=5e-3)


@pytest.mark.parametrize("layout", [np.asarray, sparse.csr_matrix])
@pytest.mark.parametrize(
    ("model", "classes"),
    [(SVC(), 2), (SVC(probability=True), 4), (SVR(), 4), (OneClassSVM(), 2)],
)
def test_libsvm_loads_a_model_on_landmarks(tmp_path, model, classes, layout):
    model.set_params(landmarks=20)
    test_libsvm_loads_a_saved_model_and_predicts_alike(tmp_path, model, classes, layout)


def test_libsvm_takes_a_precomputed_kernel_and_the_places_of_text_labels(tmp_path):
    library = pytest.importorskip("libsvm.svmutil")
    X, y = rows(3)
    model = SVC(kernel="precomputed").fit(X @ X.T, np.array(["a", "b", "c"])[y])
    with pytest.warns(UserWarning, match="its place in classes_"):
        model.save_libsvm(tmp_path / "model")
    given = [dict(enumerate([1, *row])) for row in (X @ X.T).tolist()]
    found = library.svm_predict([], given, library.svm_load_model(str(tmp_path / "model")), "-q")
    assert list(model.classes_[np.array(found[0], int)]) == list(model.predict(X @ X.T))


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("model", [SVC(break_ties=True), SVCCV(2, 2, break_ties=True)], ids=str)
def test_a_file_that_cannot_break_ties_comes_with_a_warning(tmp_path, model):
    model.fit(*rows(2)).save_libsvm(tmp_path / "model")
    with pytest.warns(UserWarning, match="LIBSVM has no break_ties"):
        model.fit(*rows(4)).save_libsvm(tmp_path / "model")
    with pytest.warns(UserWarning, match="ONNX has no break_ties"):
        if_it_imports("skl2onnx").to_onnx(model, np.float32(rows(4)[0]))


def test_a_kernel_that_libsvm_lacks_is_refused_and_no_file_is_touched(tmp_path):
    with pytest.raises(ValueError, match="not 'laplacian'"):
        SVC(kernel="laplacian").fit(*rows(2)).save_libsvm(tmp_path / "model")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("model", "classes"),
    [
        (SVC(), 2), (SVC(kernel="linear"), 3), (SVC(probability=True, kernel="poly"), 3),
        (SVC(probability=True), 2), (SVR(), 4), (OneClassSVM(nu=0.3), 2),
        (SVCCV(2, 2), 2), (SVCCV(2, 2), 3), (SVCCV(2, 2, probability=True), 3), (SVRCV(1, 2), 4),
        (SVC(landmarks=20), 2), (SVC(landmarks=20, probability=True), 4), (SVR(landmarks=20), 4),
        (OneClassSVM(landmarks=20), 2), (SVCCV(2, 2, landmarks=20), 3),
        (NuSVC(), 2), (NuSVC(probability=True), 3), (NuSVR(), 4), (SVC(kernel="sigmoid"), 3),
    ],
)  # fmt: skip
def test_onnx_predicts_alike(model, classes):
    skl2onnx, runtime = map(if_it_imports, ("skl2onnx", "onnxruntime"))
    X, y = rows(classes, 240)
    pipeline, X = make_pipeline(StandardScaler(), model).fit(X[:120], y[:120]), X[120:]
    options = {id(model): {"zipmap": False}} if hasattr(model, "predict_proba") else None
    graph = skl2onnx.to_onnx(pipeline, X[:1].astype(np.float32), options=options)
    found = runtime.InferenceSession(graph.SerializeToString()).run(None, {"X": np.float32(X)})
    assert found[0].ravel() == pytest.approx(pipeline.predict(X), abs=1e-4)
    if options:
        assert found[1] == pytest.approx(pipeline.predict_proba(X), abs=5e-3)


def test_landmarks_that_cancel_in_single_precision_come_with_a_warning():
    X, y = rows(2, 2000)
    model = SVC(C=1e6, gamma=1e-3, landmarks=100).fit(X, y)
    with pytest.warns(UserWarning, match="single precision"):
        if_it_imports("skl2onnx").to_onnx(model, np.float32(X))


def test_skl2onnx_may_be_imported_first():
    if_it_imports("skl2onnx")
    code = "import skl2onnx, l01bench; print(skl2onnx.get_model_alias(l01bench.SVR))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "SklearnSVR\n"
