import numba
import numpy as np
import pytest

from l01bench.numerics.simd import exp2, lane_count, load, load_within, store


@numba.njit
def powers_of_two(values, out):
    for k in range(0, len(values), lane_count(values)):
        store(out, k, exp2(load(values, k)))


@pytest.mark.parametrize(("dtype", "least"), [(np.float64, -999), (np.float32, -59)])
def test_exp2_is_exact_to_rounding(dtype, least):
    powers = np.r_[np.linspace(least, 0, 6396), -np.inf, np.nan, 2 * least, 1e-9].astype(dtype)
    found = np.empty_like(powers)
    powers_of_two(powers, found)
    expected = np.exp2(powers[:-4].astype(float))
    np.testing.assert_allclose(found[:-4], expected, rtol=3 * np.finfo(dtype).eps)
    assert found[-5:].tolist() == [1, 0, 0, 0, 1]


def test_a_load_at_an_arrays_end_reads_nothing_beyond_it():
    copy = numba.njit(lambda values, out: store(out, 0, load_within(values, 2)))
    out = np.full(64, -1.0)
    copy(np.arange(99.0)[:5], out)
    assert out[:8].tolist() == [2, 3, 4, 0, 0, 0, 0, 0]
