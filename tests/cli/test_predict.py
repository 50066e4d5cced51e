import csv
import shutil
from pathlib import Path

import numpy as np
import pytest
from commands import ROOT
from sklearn.preprocessing import MinMaxScaler
from sklearn.svm import SVC

HEADER = ["id", "size", "cost", "soil", "result"]
GOOD, BAD = "=grew", "Died ²"


def rows_of(count, seed):
    random = np.random.default_rng(seed)
    rows = []
    for k in range(count):
        size, cost = round(random.uniform(0, 9), 2), int(random.integers(900, 3000))
        soil = str(random.choice(["clay", "sand"]))
        rows.append(
            [f"{k:03}", size, f"${cost:,}", soil, GOOD if size > 3 + 3 * (soil == "sand") else BAD]
        )
    return rows


def write(name, rows, order=range(5), header=HEADER, **dialect):
    with open(name, "w", newline="", encoding="utf-8") as file:
        lines = [header, *rows] if header else rows
        csv.writer(file, **dialect).writerows([row[i] for i in order] for row in lines)


def read(path="out.csv"):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.fixture
def predict(l01bench):
    write("train.csv", rows_of(80, 0))
    Path("mine.yaml").write_text(
        "data: {path: train.csv}\nprotocol: {repeats: 2}\n"
        "methods: [majority, {name: svm-linear, params: {C: 10}}]\n"
    )
    l01bench("run", "mine.yaml", "--debug")
    return lambda *more, status=0: l01bench(
        "predict", "runs/mine", "new.csv", "--output", "out.csv", *more, status=status
    )


def test_the_answers_are_scikit_learns_on_all_the_training_rows(predict):
    def encoded(rows):
        numbers = [
            [r[1], float(r[2][1:].replace(",", "")), r[3] == "clay", r[3] == "sand"] for r in rows
        ]
        return np.array(numbers, float), [row[4] for row in rows]

    new = rows_of(30, 1)
    write("new.csv", new)
    output, (X, y), (X_new, y_new) = predict(), encoded(rows_of(80, 0)), encoded(new)
    scaler = MinMaxScaler((-1, 1)).fit(X)
    model = SVC(C=10, kernel="linear", tol=1e-8).fit(scaler.transform(X), y)
    X_new, found = scaler.transform(X_new), read()
    assert list(found[0]) == ["id", "result", "score"]
    assert [row["id"] for row in found] == [row[0] for row in new]
    assert [row["result"] for row in found] == [
        {GOOD: "'" + GOOD, BAD: BAD}[label] for label in model.predict(X_new)
    ]
    scores = [float(row["score"]) for row in found]
    assert scores == pytest.approx(model.decision_function(X_new), abs=1e-3)
    assert f"accuracy {model.score(X_new, y_new):.1%}" in output
    assert "svm-linear, the run's best by accuracy" in output


def test_the_new_file_may_be_saved_in_other_ways(predict):
    new = rows_of(30, 1)
    write("new.csv", new)
    predict()
    expected = read()
    commas = [
        [row[0], str(row[1]).replace(".", ","), row[2][1:].replace(",", ""), row[3].upper()]
        for row in new
    ]
    for rows, options in [
        (new, {"order": [3, 2, 0, 1]}),
        (new, {"order": range(4), "header": None}),
        ([[*row[:4], ""] for row in new], {"delimiter": "\t"}),
        (commas, {"order": range(4), "delimiter": ";"}),
    ]:
        write("new.csv", rows, **options)
        assert "have a label" not in predict() and read() == expected
    write("new.csv", new[:1], order=[1, 2, 3])
    predict()
    assert read() == [{"line": "2", "result": expected[0]["result"], "score": expected[0]["score"]}]


def test_every_row_gets_an_answer(predict):
    new = rows_of(6, 1)
    new[0][1], new[2][3], new[3][4], new[5][1:] = "#N/A", "peat", "", [""] * 4
    write("new.csv", new, order=[1, 0, 2, 3, 4])
    output = predict()
    assert len(read()) == 6 and "'peat'" in output and "On the 4 rows that have a label" in output


def test_mistakes_are_named_and_nothing_is_written(predict, l01bench):
    write("new.csv", rows_of(5, 1), order=[0, 1, 3])
    assert "new.csv: has no column 'cost'" in predict(status=2)
    write("new.csv", rows_of(5, 1))
    assert "did you mean 'svm-linear'" in predict("--method", "svm-liner", status=2)
    assert "overwrite" in predict("--output", "train.csv", status=2)
    assert "runs/mine?" in l01bench("predict", "runs", "new.csv", status=2)
    text, other = Path("train.csv").read_text(), ("--method", "majority")
    for changed in (text.replace("clay", "loam"), text.rstrip().rpartition("\n")[0]):
        Path("train.csv").write_text(changed)
        assert "train.csv: the training file has changed" in predict(*other, status=2)
    Path("train.csv").unlink()
    assert "has moved or changed" in predict(*other, status=2)
    assert not Path("out.csv").exists()


def test_the_best_is_trained_once_and_a_new_run_replaces_it(predict, l01bench):
    write("new.csv", rows_of(30, 1))
    assert "Training svm-linear" in predict()
    expected = read()
    write("train.csv", rows_of(81, 0))
    assert "Training" not in predict() and read() == expected
    l01bench("run", "mine.yaml", "--debug")
    Path("train.csv").unlink()
    assert "trained on 81 rows" in predict() and read() != expected


def test_a_users_estimator_is_trained_each_time(predict, l01bench):
    write("new.csv", rows_of(30, 1))
    predict()
    bayes = "methods=[{name: bayes, estimator: 'sklearn.naive_bayes:GaussianNB'}]"
    assert "no stored form" in l01bench("run", "mine.yaml", "--debug", "--set", bayes)
    assert not Path("runs/mine/model.zip").exists() and "Training bayes" in predict()
    assert "cannot export bayes" in l01bench("export", "runs/mine", "--format", "libsvm", status=2)


def test_libsvm_text_keeps_its_signs_and_needs_no_label(l01bench):
    lines = (f"{'+1' if k % 2 else '-1'} {1 + k % 2}:{1 + k / 50} 9:{k % 3}\n" for k in range(40))
    Path("train").write_text("".join(lines))
    Path("new").write_text("2:1.5\n1:1.2 12:7\n")
    l01bench("compare", "train", "--set", "protocol.repeats=1", "--debug")
    l01bench("predict", "runs/compare-train", "new", "--method", "boosting")
    assert [row["label"] for row in read("runs/compare-train/predictions-new.csv")] == ["+1", "-1"]


def test_a_run_of_the_first_release_can_predict(l01bench):
    shutil.copytree(ROOT / "tests/released/0.1.0", ".", dirs_exist_ok=True)
    output = l01bench(
        "predict", "stored/compare-made-up-plants", "made-up-plants.csv", "--output", "out.csv"
    )
    assert len(read()) == len(read("made-up-plants.csv")) and "duplicates of training" in output


@pytest.mark.parametrize(
    ("order", "header", "first", "expected"),
    [
        ([1, 3, 4], None, "line", ["1", "2", "3"]),
        ([3, 1, 4], None, "line", ["1", "2", "3"]),
        ([3, 1, 2, 4], ["id", "size", "cost", "", "result"], "line", ["2", "3", "4"]),
        ([0, 1, 3, 4], None, "column 0", ["000", "001", "002"]),
    ],
)
def test_a_first_column_with_no_name_is_an_id_only_if_it_is_no_feature(
    l01bench, order, header, first, expected
):
    write("train.csv", rows_of(40, 0), order, header)
    write("new.csv", rows_of(3, 1), order[:-1], header)
    Path("mine.yaml").write_text("data: {path: train.csv}\nmethods: [majority]\n")
    l01bench("run", "mine.yaml", "--debug")
    l01bench("predict", "runs/mine", "new.csv", "--output", "out.csv")
    assert [row[first] for row in read()] == expected and len(read()[0]) == 3


def test_a_long_class_name_changes_no_answer_or_score(l01bench):
    found = []
    for name in ("grew", "grew" * 100):
        for file, seed in (("train.csv", 0), ("new.csv", 1)):
            write(file, [[*row[:4], row[4].replace(GOOD, name)] for row in rows_of(40, seed)])
        Path("mine.yaml").write_text("data: {path: train.csv}\nmethods: [logistic]\n")
        l01bench("run", "mine.yaml", "--debug", "--set", "protocol.repeats=1")
        l01bench("predict", "runs/mine", "new.csv", "--output", "out.csv")
        found.append([(row["result"] == name, row["score"]) for row in read()])
    assert found[0] == found[1] and {grew for grew, _ in found[0]} == {True, False}
