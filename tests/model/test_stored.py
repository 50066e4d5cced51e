"""`compare`'s model, without its training file: in Python, on the command line and exported."""

import json
import shutil
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pandas as pd
import pytest
from commands import ROOT
from sklearn.datasets import load_svmlight_file

from l01bench import load_model
from l01bench.errors import InputError

TRAYS, FLATS = "runs/compare-made-up-trays", "runs/compare-made-up-flats"


@pytest.fixture
def compare(l01bench):
    def run(name, method, *more):
        shutil.copytree(ROOT / "examples", ".", dirs_exist_ok=True)
        settings = "--set", f"methods=[{method}]", "--set", "protocol.repeats=1"
        l01bench("compare", f"made-up-{name}.csv", *settings, *more, "--debug")
        Path(f"made-up-{name}.csv").unlink()
        return load_model(f"runs/compare-made-up-{name}")

    return run


def test_a_path_a_frame_and_the_command_get_the_same_answers(compare, l01bench):
    model, new = compare("trays", "boosting"), "made-up-new-trays.csv"
    shutil.move(f"{TRAYS}/model.zip", "alone.zip")
    l01bench("predict", "alone.zip", new, "--output", "out.csv")
    written, frame = pd.read_csv("out.csv"), pd.read_csv(new)
    typed = frame.assign(sown=pd.to_datetime(frame.sown, dayfirst=True)).iloc[:, ::-1]
    for rows in (new, Path(new), frame, typed):
        assert model.predict(rows).tolist() == written.outcome.tolist()
        assert model.predict_proba(rows)[:, 1] == pytest.approx(written.score, abs=1e-7)
    assert written.outcome.nunique() == 2
    with pytest.raises(InputError, match="the DataFrame: has no column 'cost'"):
        model.predict(frame.drop(columns="cost"))


def test_a_frames_numbers_suit_a_file_with_decimal_commas_and_sentinels(l01bench):
    rows = (f"{k},25;{-9 if k == 4 else k % 5};{'ab'[k > 14]}\n" for k in range(30))
    Path("t.csv").write_text("u;v;class\n" + "".join(rows))
    options = "data.decimal=','", "data.missing=[-9]", "methods=[logistic]", "protocol.repeats=1"
    l01bench("compare", "t.csv", *(f"--set={each}" for each in options), "--debug")
    found = load_model("runs/compare-t").encode(pd.DataFrame({"u": [1.125, 2], "v": [-9, 3]}))
    np.testing.assert_equal(found, [[1.125, np.nan], [2, 3]])


def test_classes_set_against_the_rest_keep_their_names(compare):
    model = compare("trays", "boosting", "--label", "soil", "--set", "data.positive=[clay]")
    assert model.classes_.tolist() == ["not clay", "clay"]
    assert set(model.predict(ROOT / "examples/made-up-trays.csv")) == {"not clay", "clay"}


def by_hand(features):
    """The new flats, encoded from `encoding.json` alone."""
    frame = pd.read_csv("made-up-new-flats.csv")
    frame["listed"] = (pd.to_datetime(frame.listed, dayfirst=True) - pd.Timestamp(0)).dt.days
    frame["area"] = frame.area.str.removesuffix(" m²").astype(float)
    columns = [
        frame[f["column"]].str.lower() == f["value"].lower() if "value" in f else frame[f["column"]]
        for f in features
    ]
    return np.column_stack(columns).astype(float)


def test_the_exports_predict_as_the_model_from_rows_encoded_without_it(compare, l01bench):
    runtime, libsvm = map(pytest.importorskip, ("onnxruntime", "libsvm.svmutil"))
    model = compare("flats", "{name: svr-rbf, params: {C: 1.0e+6}}")
    expected = model.predict("made-up-new-flats.csv")
    assert np.ptp(expected) > 5e4
    for form in ("onnx", "libsvm"):
        l01bench("export", FLATS, "--format", form, "--rows", "made-up-new-flats.csv")

    features = json.loads(Path(FLATS, "onnx/encoding.json").read_text())["features"]
    session = runtime.InferenceSession(f"{FLATS}/onnx/model.onnx")
    for X in (by_hand(features), np.load(f"{FLATS}/onnx/rows.npy")):
        assert session.run(None, {"features": X})[0] == pytest.approx(expected, rel=1e-9)

    features = json.loads(Path(FLATS, "libsvm/encoding.json").read_text())["features"]
    fill, origin, scale = ([each[key] for each in features] for key in ("fill", "origin", "scale"))
    X = (np.where(np.isnan(X := by_hand(features)), fill, X) - origin) / scale
    theirs = libsvm.svm_load_model(f"{FLATS}/libsvm/model.libsvm")
    for rows in (X, libsvm.svm_read_problem(f"{FLATS}/libsvm/rows.libsvm")[1]):
        assert libsvm.svm_predict([], rows, theirs, "-q")[0] == pytest.approx(expected, rel=1e-9)


def test_hashed_features_cost_nothing_for_their_empty_columns(l01bench):
    Path("words").write_text("".join(f"{k % 3} {1 + k % 3}:1 {99 + k**4}:1\n" for k in range(45)))
    l01bench("compare", "words", "--set", "methods=[logistic]", "--debug")
    model, (X, y) = load_model("runs/compare-words"), load_svmlight_file("words")
    assert X.shape[1] > 3e6 and model.predictor.functions.weights.shape == (3, 48)
    assert model.predict(X).tolist() == model.predict("words").tolist() == y.tolist()


def test_a_newer_or_damaged_file_is_refused_by_name(compare):
    compare("trays", "svm-rbf")
    with ZipFile(f"{TRAYS}/model.zip") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    text, whole = parts["model.json"], Path(TRAYS, "model.zip").read_bytes()
    np.save("pickled.npy", np.array([print], object))
    for change, message in [
        ({"model.json": text.replace(b'"format": 1', b'"format": 2')}, "format 2.*upgrade"),
        ({"model.json": text.replace(b'"Scaler"', b'"os.system"')}, "damaged"),
        ({"0.npy": Path("pickled.npy").read_bytes()}, "damaged"),
        ({"3.npy": parts["0.npy"]}, "damaged"),
    ]:
        with ZipFile("other.zip", "w") as archive:
            for name, content in (parts | change).items():
                archive.writestr(name, content)
        with pytest.raises(InputError, match=rf"other\.zip: .*{message}"):
            load_model("other.zip")
    Path("cut.zip").write_bytes(whole[:-99])
    with pytest.raises(InputError, match=r"cut\.zip: is damaged"):
        load_model("cut.zip")


def test_a_released_comparison_gets_its_model_from_predict(l01bench):
    shutil.copytree(ROOT / "tests/released/0.3.0", ".", dirs_exist_ok=True)
    folder, new = "stored/compare-made-up-trays", "made-up-new-trays.csv"
    with pytest.raises(InputError, match="l01bench predict"):
        load_model(folder)
    l01bench("predict", folder, new)
    expected = pd.read_csv("predicted-trays.csv").outcome.tolist()
    assert load_model(folder).predict(new).tolist() == expected


@pytest.mark.parametrize("name", ["flats-kernel", "flats-trees", "trays-linear", "trays-surface"])
def test_a_model_of_the_first_format_answers_as_it_did(name, l01bench):
    stored = ROOT / "tests/model/format-1"
    new = stored / f"made-up-new-{name.partition('-')[0]}.csv"
    l01bench("predict", str(stored / f"{name}.zip"), str(new), "--output", "now.csv")
    now, then = pd.read_csv("now.csv"), pd.read_csv(stored / f"{name}.csv")
    pd.testing.assert_frame_equal(now, then, rtol=1e-6)
