from dataclasses import replace

import numpy as np
import pytest

from l01bench.data import subsets
from l01bench.data.dataset import Dataset
from l01bench.data.generators import GENERATORS, generate
from l01bench.errors import InputError

DATA = Dataset(np.array([[1.0], [1], [2], [3]]), np.array([1, 1, 2, 3]), ["x"])


def test_classes_are_named_as_they_are_written():
    assert subsets.keep_classes(DATA, ["1", 3.0]).y.tolist() == [1, 1, 3]
    assert subsets.against_the_rest(DATA, [2]).y.tolist() == [-1, -1, 1, -1]
    with pytest.raises(InputError, match="no class 4; choose from 1, 2, 3"):
        subsets.keep_classes(DATA, [4])


def test_the_fingerprint_follows_the_contents():
    unique = subsets.without_duplicates(DATA)
    assert unique.y.tolist() == [1, 2, 3]
    assert subsets.fingerprint(unique) != subsets.fingerprint(DATA)
    assert subsets.fingerprint(Dataset(DATA.X.copy(), DATA.y.copy(), ["z"])) == subsets.fingerprint(
        DATA
    )


@pytest.mark.parametrize("name", GENERATORS)
def test_a_generator_depends_on_its_seed_alone(name):
    first, again, other = (generate(name, 30, 2, seed) for seed in (1, 1, 2))
    assert subsets.fingerprint(first) == subsets.fingerprint(again) != subsets.fingerprint(other)


def test_outliers_and_flipped_rows_lie_on_the_wrong_side():
    data = generate("line", 50, 2, 0, outliers=2, flipped=2)
    agrees = data.y * (data.X[:, 1] - 0.8 * data.X[:, 0]) > 0
    assert agrees.tolist() == [True] * 50 + [False] * 4
    assert np.abs(data.X[50:52]).max(axis=1) == pytest.approx(1.5)


def test_groups_follow_their_rows_and_count_in_the_fingerprint():
    data = replace(DATA, groups=np.array([0, 1, 2, 1]))
    assert subsets.keep_classes(data, [2, 3]).groups.tolist() == [2, 1]
    assert subsets.without_duplicates(data).groups.tolist() == [0, 2, 1]
    assert subsets.take_rows(data, slice(2)).groups.tolist() == [0, 1]
    other = replace(data, groups=np.array([0, 1, 1, 2]))
    assert len({subsets.fingerprint(each) for each in (DATA, data, other)}) == 3
