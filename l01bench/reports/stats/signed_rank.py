"""One method against each rival across data sets: Wilcoxon's signed-rank test, Holm-corrected."""

from collections.abc import Mapping, Sequence
from math import floor, log2
from typing import NamedTuple

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.reports.stats.effect_size import Outcome
from l01bench.reports.stats.paired import Comparison, Families, on_each_set
from l01bench.reports.stats.t_tests import LEVEL

_DECIMALS = 5
"""Differences that agree to here are tied. Beyond it lies the rounding of the stored means."""


class SignedRank(NamedTuple):
    won: int
    tied: int
    lost: int
    p_value: float
    """Two-sided, and corrected for the number of rivals."""
    outcome: Outcome
    """Ahead, behind or open. The test cannot show that two methods are equal."""

    @property
    def datasets(self) -> int:
        return self.won + self.tied + self.lost


def signed_ranks(
    against: Mapping[str, Sequence[Comparison]], families: Families = ()
) -> dict[str, SignedRank]:
    """From each rival's cells. A data set gives one difference, whatever its settings."""
    leads = {}
    for rival, cells in against.items():
        sign = 1 if METRICS[cells[0].metric].better == "higher" else -1
        leads[rival] = sign * on_each_set(cells, families).round(_DECIMALS)
    tests = [wilcoxon(each) for each in leads.values()]
    found = {}
    for (rival, own), (balance, _), p in zip(
        leads.items(), tests, holm([p for _, p in tests]), strict=True
    ):
        side = Outcome.AHEAD if balance > 0 else Outcome.BEHIND
        won, tied, lost = (int(np.sum(np.sign(own) == sign)) for sign in (1, 0, -1))
        found[rival] = SignedRank(won, tied, lost, p, side if p < LEVEL else Outcome.OPEN)
    return found


def wilcoxon(differences: np.ndarray) -> tuple[float, float]:
    """The sum of the signed ranks, and its exact two-sided p-value, with or without ties.

    Zeros are dropped, as in Wilcoxon's own test, and equal sizes share the mean of their ranks.
    """
    from scipy.stats import rankdata

    differences = differences[differences != 0]
    doubled = np.rint(2 * rankdata(np.abs(differences))).astype(int)  # a mean rank may end in .5
    positive, negative = doubled[differences > 0].sum(), doubled[differences < 0].sum()
    # The chance of each sum up to the smaller of the two, when every sign is a coin's toss.
    chances = np.zeros(min(positive, negative) + 1)
    chances[0] = 1
    for rank in doubled:
        chances[rank:] += chances[:-rank]
        chances /= 2
    return float(positive - negative) / 2, min(1.0, 2 * float(chances.sum()))


def holm(p_values: Sequence[float]) -> list[float]:
    """In the same order."""
    order, adjusted = np.argsort(p_values), np.zeros(len(p_values))
    steps = np.sort(p_values) * np.arange(len(p_values), 0, -1)
    adjusted[order] = np.minimum(1, np.maximum.accumulate(steps))
    return adjusted.tolist()


def least_datasets(rivals: int) -> int:
    """With fewer, even winning on all n leaves p = rivals × 2 / 2ⁿ above the level."""
    return floor(log2(2 * rivals / LEVEL)) + 1
