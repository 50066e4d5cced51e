"""Whether a label holds classes or amounts."""

import numpy as np
import pytest

from l01bench import read_dataset
from l01bench.data.readers.columns.task import DoubtfulTaskError
from l01bench.data.readers.encoder import DoubtfulLabelError
from l01bench.data.readers.reading import read_training
from l01bench.errors import InputError

ROWS = np.arange(520)
COUNTS = np.random.default_rng(0).poisson(12, 520)


@pytest.fixture
def table(save):
    def write(**columns):
        rows = zip(np.sin(ROWS).round(3), *columns.values(), strict=True)
        lines = [["x1", *columns], *rows]
        return save("".join(";".join(map(str, line)) + "\n" for line in lines))

    return write


@pytest.mark.parametrize(
    ("name", "values", "is_regression"),
    [
        ("price", [f"${100 + 7 * k:,}" for k in ROWS], True),
        ("target", 3 * ROWS, True),
        ("magnitude", (4 + COUNTS / 10).round(1), True),
        ("years", ROWS % 35, True),
        ("target", ROWS % 26, False),
        ("class", 100 + COUNTS, False),
        ("quality", 3 + ROWS % 6, False),
        ("dose", 0.5 + ROWS % 2, False),
        ("colour", [f"c{k % 30}" for k in ROWS], False),
    ],
)
def test_a_plain_task_is_inferred(table, name, values, is_regression):
    data = read_training(table(**{name: values}), name, None, {}, sure=True).data
    assert data.is_regression == is_regression and (data.y.dtype == float) == is_regression


@pytest.mark.parametrize("values", [COUNTS, 10 * (ROWS % 15), 0.5 * (ROWS % 5)])
def test_a_doubtful_task_must_be_named(table, values):
    with pytest.raises(DoubtfulTaskError, match="'rings' has"):
        read_training(table(rings=values), "rings", None, {}, sure=True)
    assert (read_dataset(table(rings=values), "rings", task="regression").y == values).all()
    classes = read_dataset(table(rings=values), "rings", task="classification").y
    assert len(set(classes)) == len(set(values)) and classes.dtype != float


def test_a_last_column_of_amounts_is_the_label_unless_another_is_likelier(table):
    words, amounts = ["ab"[k % 2] for k in ROWS], np.cos(ROWS).round(3)
    for columns in ({"flow": amounts}, {"town": words, "price": amounts}):
        assert read_training(table(**columns), None, None, {}, sure=True).data.is_regression
    for columns in ({"town": words, "flow": amounts}, {"species": words, "weight": amounts}):
        with pytest.raises(DoubtfulLabelError):
            read_training(table(**columns), None, None, {}, sure=True)
        assert read_dataset(table(**columns), task="regression").label_name == [*columns][-1]


def test_amounts_lose_their_marks_and_rows_with_none_are_dropped(table):
    cells = ["" if k == 1 else "n/a" if k == 2 else f"{k},5 €" for k in ROWS]
    data = read_dataset(table(rent=cells), task="regression")
    assert data.y[:3].tolist() == [0.5, 3.5, 4.5] and len(data.y) == 518
    with pytest.raises(InputError, match=r"line 2: 'a' in column 'rent' is no number"):
        read_dataset(table(rent=["ab"[k % 2] for k in ROWS]), "rent", task="regression")


def test_a_copy_of_an_amount_is_a_giveaway(table):
    amounts = np.cos(ROWS).round(3)
    notes = read_dataset(table(taxed=1.2 * amounts, price=amounts), task="regression").notes
    assert any("'taxed' alone gives away" in note for note in notes)


def test_empty_columns_of_libsvm_text_can_be_dropped(save):
    training = read_training(save("1 3:1 4999999:2\n-1 7:5\n"), None, None, {"drop_empty": True})
    assert training.data.feature_names == ["x3", "x7", "x4999999"]
    rows = training.reader.read_alike(save("2:9 7:4 4999999:1\n", "new"), {})[0]
    assert rows.X.toarray().tolist() == [[0, 4, 1]]
