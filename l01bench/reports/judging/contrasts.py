"""Paired differences between two methods: on each data set, and over all of them."""

from dataclasses import dataclass

import numpy as np

from l01bench.experiments.config.schema import Contrast
from l01bench.experiments.config.settings import settings_of
from l01bench.reports.judging.samples import measured
from l01bench.reports.judging.significance import Difference, paired
from l01bench.reports.results import Results


@dataclass(frozen=True)
class Contrasted:
    """One pair of methods in one setting."""

    by_dataset: dict[str, Difference]

    @property
    def overall(self) -> Difference | None:
        """Data sets are independent of one another, so their means need no correction."""
        means = np.array([each.mean for each in self.by_dataset.values()])
        return paired(means, 0.0) if len(means) else None

    @property
    def tally(self) -> tuple[int, int, int]:
        """The data sets on which the first method is clearly higher, level, and clearly lower."""
        signs = [clear_sign(each) for each in self.by_dataset.values()]
        return signs.count(1), signs.count(0), signs.count(-1)


def clear_sign(difference: Difference) -> int:
    """0 if the interval holds zero, or if there was one measurement and so no interval."""
    is_clear = difference.freedom < np.inf and abs(difference.mean) > difference.margin()
    return int(np.sign(difference.mean)) * bool(is_clear)


def contrasted(results: Results, contrast: Contrast) -> dict[str, list[Contrasted]]:
    """For each setting, an entry for each pair."""
    settings = contrast.settings or [setting.label for setting in settings_of(results.config)]
    return {
        setting: [_one_pair(results, contrast, setting, pair) for pair in contrast.pairs]
        for setting in settings
    }


def _one_pair(results: Results, contrast: Contrast, setting: str, pair: list[str]) -> Contrasted:
    found = {}
    for dataset in contrast.datasets or results.record["data"]:
        first, second = (measured(results, (dataset, setting, m), contrast.metric) for m in pair)
        if not (first and second) or first.splits is None or second.splits is None:
            continue
        differences = first.splits - second.splits
        if contrast.relative:
            differences = (
                100 * differences / np.where(second.splits != 0, abs(second.splits), np.nan)
            )
        if len(differences := differences[~np.isnan(differences)]):
            found[dataset] = paired(differences, first.overlap)
    return Contrasted(found)
