import os
import pickle
from dataclasses import replace

import numpy as np
import pytest
from sklearn.datasets import load_iris, load_wine

from l01bench.data.catalogue.entries import DataFile, Entry, FileLayout, catalogue, entry
from l01bench.data.catalogue.loading import Sources, available, load
from l01bench.errors import DataUnavailableError, InputError

MIRROR = os.environ.get("L01BENCH_MIRROR", "")
needs_mirror = pytest.mark.skipif(not os.path.isdir(MIRROR), reason="needs a mirror folder")


@pytest.fixture
def sources(tmp_path):
    return Sources(None, tmp_path, offline=True)


@pytest.fixture
def toy(monkeypatch):
    files = {"train": DataFile("toy", 4), "test": DataFile("toy.t", 1)}
    monkeypatch.setitem(
        catalogue(), "toy", Entry("toy", 4, 3, "none", FileLayout("libsvm"), **files)
    )
    return ["1 1:5\n", "-1 2:1\n", "1\n", "-1\n"]


def test_the_catalogue_agrees_with_itself():
    for found in catalogue().values():
        assert len(found.feature_names) == found.features, found.name
        for file in found.files:
            assert not file.classes or sum(file.classes.values()) == file.rows, file.path


def test_an_unknown_name_gets_the_nearest():
    with pytest.raises(InputError, match="did you mean 'iris'"):
        entry("irsi")


def test_flags_override_the_environment(monkeypatch, tmp_path):
    for name, value in {"MIRROR": "there", "CACHE": str(tmp_path), "OFFLINE": "1"}.items():
        monkeypatch.setenv(f"L01BENCH_{name}", value)
    assert pickle.loads(pickle.dumps(Sources.from_env())) == Sources("there", tmp_path, True)
    assert Sources.from_env("here", offline=False) == Sources("here", tmp_path, False)


@pytest.mark.parametrize(
    ("name", "reference", "classes"),
    [("iris", load_iris, ["setosa", "versicolor", "virginica"]), ("wine", load_wine, [1, 2, 3])],
)
def test_scikit_learn_serves_iris_and_wine(sources, name, reference, classes):
    data, (X, y) = load(name, sources), reference(return_X_y=True)
    assert available(name, sources) == "package"
    expected = zip(X.tolist(), [classes[i] for i in y], strict=True)
    assert sorted(zip(data.X.tolist(), data.y.tolist(), strict=True)) == sorted(expected)


def test_the_order_of_the_file_does_not_matter(sources, toy, save):
    loaded = []
    for lines in (toy, toy[::-1]):
        save("".join(lines), "toy")
        data = load("toy", sources)
        loaded.append((data.X.toarray().tolist(), data.y.tolist()))
    assert loaded[0] == loaded[1]


def test_first_rows_are_those_of_the_file(sources, toy, save):
    save("".join(toy), "toy")
    assert load("toy", sources, first_rows=1).X.toarray().tolist() == [[5, 0, 0]]
    with pytest.raises(InputError, match="first_rows"):
        load("toy", sources, first_rows=5)


def test_only_the_training_file_is_essential(sources, toy, save):
    with pytest.raises(DataUnavailableError, match="Put the file"):
        load("toy", sources)
    save("".join(toy), "toy")
    data = load("toy", sources)
    assert data.X_test is None
    assert str(sources.cache / "toy.t") in data.notes[-1]
    save("1 3:2\n", "toy.t")
    assert load("toy", sources).X_test.toarray().tolist() == [[0, 0, 2]]
    assert load("toy", sources, test=False).X_test is None


def test_another_column_as_the_label(sources):
    usual, data = load("wine", sources), load("wine", sources, label="magnesium")
    assert data.feature_names[-1] == "cultivar"
    assert np.array_equal(data.X[:, -1], usual.y)
    assert np.array_equal(data.y, usual.X[:, 4])


@needs_mirror
@pytest.mark.parametrize(
    "name", [name for name, found in catalogue().items() if found.train and found.train.copies]
)
def test_package_and_mirror_give_the_same_arrays(sources, monkeypatch, name):
    if available(name, sources) != "package":
        pytest.skip("its package is not installed")
    packaged, found = load(name, sources), entry(name)
    monkeypatch.setitem(catalogue(), name, replace(found, train=replace(found.train, copies=[])))
    mirrored = load(name, replace(sources, mirror=MIRROR))
    assert np.array_equal(packaged.X, mirrored.X)
    assert np.array_equal(packaged.y, mirrored.y)


@needs_mirror
def test_codes_joins_and_gaps(sources):
    sources = replace(sources, mirror=MIRROR)
    assert set(load("abalone", sources, label="sex").y) == {"F", "I", "M"}
    assert (load("vinho-verde", sources).y == "red").sum() == 1599
    assert load("shoppers", sources).X.shape == (12330, 17)
    assert np.isnan(load("heart-c", sources).X).sum() == 6
