import numpy as np
import pytest
from scipy import sparse

from l01bench.data.preparation import prepare
from l01bench.numerics.rows import dense

TRAIN, TEST = np.array([[0.0, 5, 0], [2, 5, 4], [4, 5, 0]]), np.array([[8.0, 6, 2]])


@pytest.mark.parametrize("layout", [np.asarray, sparse.csr_matrix])
@pytest.mark.parametrize(
    ("scale", "expected"),
    [
        ("symmetric", [3, 1, 0]),
        ("unit", [2, 1, 0.5]),
        ("max-abs", [2, 1.2, 0.5]),
        ("none", TEST[0]),
    ],
)
def test_test_rows_are_scaled_by_the_training_range(layout, scale, expected):
    assert dense(prepare(layout(TRAIN), layout(TEST), scale)[1])[0] == pytest.approx(expected)


def test_sparse_rows_stay_sparse_when_nothing_is_shifted():
    rows = sparse.csr_matrix(TRAIN[:, [0, 2]])
    assert sparse.issparse(prepare(rows, rows, "unit")[0])


def test_a_missing_cell_takes_the_training_median():
    train, test = np.array([[1.0], [np.nan], [2], [9]]), np.array([[np.nan], [100]])
    filled, filled_test = prepare(train, test, "none")
    assert (filled[1, 0], filled_test[0, 0]) == (2, 2) and np.isnan(train[1, 0])
