import numpy as np
import pytest

from l01bench.data.noise import Flips, flipped
from l01bench.errors import InputError

X = np.r_[-np.arange(1.0, 61), np.arange(1.0, 41)][:, None]
Y = np.repeat(["no", "yes"], [60, 40])


@pytest.mark.parametrize("kind", ["uniform", "one-class", "farthest"])
@pytest.mark.parametrize("y", [Y, np.repeat([3, 1, 2], [60, 20, 20])])
def test_exactly_the_share_is_flipped_and_a_higher_rate_adds_to_it(kind, y):
    before = y.copy()
    few, many = (flipped(X, y, Flips(kind, rate), 0) for rate in (0.1, 0.25))
    assert ((few != y).sum(), (many != y).sum()) == (10, 25) and (many != y)[few != y].all()
    assert set(many) <= set(y) and (y == before).all()


def test_which_rows_each_kind_takes():
    assert set(Y[flipped(X, Y, Flips("uniform", 0.3), 0) != Y]) == {"no", "yes"}
    assert set(Y[flipped(X, Y, Flips("one-class", 0.3), 0) != Y]) == {"no"}
    assert X[flipped(X, Y, Flips("farthest", 0.05), 0) != Y, 0].tolist() == [
        -56,
        -57,
        -58,
        -59,
        -60,
    ]


def test_a_class_too_small_for_the_rate_is_refused():
    with pytest.raises(InputError, match="flipping 40 of 100 training labels"):
        flipped(X, np.arange(100) % 4, Flips("one-class", 0.4), 0)
