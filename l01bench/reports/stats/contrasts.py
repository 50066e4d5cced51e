"""Paired differences between two methods: on each data set, and over all of them."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from l01bench.config.schema import Contrast
from l01bench.config.settings import settings_of
from l01bench.reports.results import Results
from l01bench.reports.stats.samples import repeated
from l01bench.reports.stats.sizes import Outcome, difference_in, scale_of
from l01bench.reports.stats.t_tests import Difference, mean_of, paired


@dataclass(frozen=True)
class Contrasted:
    """One pair of methods in one setting. To be ahead is to be higher."""

    by_dataset: dict[str, Difference]
    outcomes: dict[str, Outcome]

    @property
    def overall(self) -> Difference | None:
        """On these data sets."""
        return mean_of([*self.by_dataset.values()]) if self.by_dataset else None

    @property
    def over_sets(self) -> Difference:
        """For other data like them."""
        return paired(np.array([each.mean for each in self.by_dataset.values()]), 0.0)

    @property
    def tally(self) -> Counter[Outcome]:
        return Counter(self.outcomes.values())


def contrasted(results: Results, contrast: Contrast) -> dict[str, list[Contrasted]]:
    """For each setting, an entry for each pair."""
    settings = contrast.settings or [setting.label for setting in settings_of(results.config)]
    return {
        setting: [_one_pair(results, contrast, setting, pair) for pair in contrast.pairs]
        for setting in settings
    }


def _one_pair(results: Results, contrast: Contrast, setting: str, pair: list[str]) -> Contrasted:
    found, metric = Contrasted({}, {}), contrast.metric
    for dataset in contrast.datasets or results.record["data"]:
        first, second = (repeated(results, (dataset, setting, m), metric) for m in pair)
        if not (first and second) or first.splits is None or second.splits is None:
            continue
        if not results.on_one_clock([(dataset, setting, m) for m in pair], metric):
            continue
        shared = min(len(first.splits), len(second.splits))
        base = second.splits[:shared]
        differences = first.splits[:shared] - base
        if contrast.relative:
            differences = 100 * differences / np.where(base != 0, abs(base), np.nan)
        if len(differences := differences[~np.isnan(differences)]):
            found.by_dataset[dataset] = paired(differences, 0.0)
            sized = difference_in(first, second, metric, scale_of(metric))
            found.outcomes[dataset] = scale_of(metric).outcome(sized.mean, sized.margin())
    return found
