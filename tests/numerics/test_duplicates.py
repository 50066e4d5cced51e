import numpy as np
import pytest
from scipy import sparse

from l01bench.numerics.duplicates import group_duplicates
from l01bench.numerics.rows import as_rows


@pytest.mark.parametrize("layout", [np.asarray, sparse.csr_matrix])
def test_duplicates_need_equal_rows_and_equal_labels(layout):
    X = layout(np.array([[1.0, 0], [0, 1], [1, 0], [0, 0], [1, 0], [0, 0]]))
    firsts, groups = group_duplicates(as_rows(X), np.array([1.0, 1, 1, 1, -1, 1]))
    assert (firsts.tolist(), groups.tolist()) == ([0, 1, 3, 4], [0, 1, 0, 2, 3, 2])
