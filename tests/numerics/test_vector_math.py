import numpy as np

from l01bench.numerics.vector_math import exp2_in_place


def test_the_vector_exponential_is_exact_to_rounding():
    powers = -np.random.default_rng(0).uniform(0, 1100, 10_000)
    values = powers.copy()
    exp2_in_place(values)
    np.testing.assert_allclose(values, np.exp2(powers) * (powers > -1000), rtol=1e-15)
