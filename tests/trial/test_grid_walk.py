from math import prod

import numpy as np
import pytest

from l01bench.trial.grid_walk import walk


def walked(shape, budget, peak):
    tried = []

    def score(places):
        tried.extend(places)
        return [-float(np.abs(np.subtract(place, peak)).sum()) for place in places]

    return walk(shape, budget, score)[0], tried


@pytest.mark.parametrize("shape", [(15,), (40,), (15, 15), (15, 3), (15, 15, 15), (2, 1, 9)])
@pytest.mark.parametrize("budget", [2, 15, 32])
def test_a_walk_spends_its_budget_and_reaches_both_ends_of_every_axis(shape, budget):
    _, tried = walked(shape, budget, (0,) * len(shape))
    assert len(tried) == len(set(tried)) == min(budget, prod(shape))
    assert not np.min(tried, axis=0).any() and tuple(np.max(tried, axis=0) + 1) == shape


def test_a_small_budget_ends_near_a_peak_wherever_it_is():
    misses = [
        np.abs(np.subtract(walked((15, 15), 15, peak)[0], peak)).max()
        for peak in np.ndindex(15, 15)
    ]
    assert np.mean(misses) < 1.5
