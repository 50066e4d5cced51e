"""How often the rule for claims errs, in seeded studies whose truth is known.

docs/verdicts.md quotes these shares.
"""

from collections import Counter

import numpy as np
import pytest

from l01bench.reports.papers.claims import ClaimVerdict, combine, verdict_on
from l01bench.reports.stats.effect_size import Outcome
from l01bench.reports.stats.paired import Comparison, effect_of
from l01bench.reports.stats.t_tests import Measurements

STUDIES, ROWS, TESTED = 2000, 400, 80


def cell(random, lead, repeats):
    """Two methods that disagree on 6% of a data set's rows, with 80 of its 400 rows tested."""
    only_first, only_second = 12 + round(lead * ROWS / 200), 12 - round(lead * ROWS / 200)
    kinds = [only_first, only_second, ROWS - only_first - only_second]
    counts = random.multivariate_hypergeometric(kinds, TESTED, repeats)
    first, second = (Measurements(each.mean(), splits=each) for each in 100 * counts.T[:2] / TESTED)
    return effect_of([Comparison("set", "", "a", "b", "mean_pct", first, second)]).outcome()


def shares(outcomes):
    counts = Counter(outcomes)
    return Counter({key: count / counts.total() for key, count in counts.items()})


def of_cells(lead, repeats):
    random = np.random.default_rng(0)
    return shares(cell(random, lead, repeats) for _ in range(STUDIES))


def of_claims(lead, repeats, sets=13):
    random = np.random.default_rng(0)
    return shares(
        combine([verdict_on(cell(random, lead, repeats)) for _ in range(sets)], "most")
        for _ in range(STUDIES // 10)
    )


@pytest.mark.parametrize(("repeats", "most"), [(3, 0.06), (10, 0.06), (50, 0.06), (200, 0.012)])
def test_equal_methods_are_seldom_called_different(repeats, most):
    found = of_cells(0, repeats)
    assert found[Outcome.AHEAD] + found[Outcome.BEHIND] <= most


@pytest.mark.parametrize(("repeats", "least"), [(10, 0.15), (50, 0.68), (200, 0.99)])
def test_a_lead_of_one_point_is_found_the_more_often_the_more_repeats(repeats, least):
    found = of_cells(1, repeats)
    assert found[Outcome.AHEAD] >= least and found[Outcome.BEHIND] <= 0.005
    assert found[Outcome.EQUAL] <= 0.03


def test_whole_claims():
    equal, ahead = of_claims(0, 50), of_claims(1, 50)
    assert equal[ClaimVerdict.SUPPORTED] == equal[ClaimVerdict.CONTRADICTED] == 0
    assert ahead[ClaimVerdict.SUPPORTED] >= 0.9 and set(ahead) <= {
        ClaimVerdict.SUPPORTED,
        ClaimVerdict.NOT_SHOWN,
    }
    assert of_claims(0, 200)[ClaimVerdict.NO_DIFFERENCE] == 1
