"""Which method is best on one data set, which are tied with it, and how sure each score is."""

from dataclasses import dataclass
from math import inf

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Method
from l01bench.config.settings import settings_of
from l01bench.reports.results import CellNames, Results
from l01bench.reports.stats.samples import measured
from l01bench.reports.stats.t_tests import LEVEL, clear_sign, difference, paired

MEASURES = {"mean_pct": "accuracy", "balanced_pct": "balanced accuracy", "auc": "AUC"}


def interval(results: Results, names: CellNames, metric: str) -> tuple[float, float] | None:
    """For the score on new rows, allowing for the overlap of splits as a paired test does.

    The majority gets none: splits keep the class shares, so its score does not vary with them.
    """
    sample = measured(results, names, metric)
    if sample is None or sample.splits is None:
        return None
    methods = results.config.methods
    found, about = paired(sample.splits[~np.isnan(sample.splits)], sample.overlap), METRICS[metric]
    if found.freedom == inf or any(is_majority(m) for m in methods if m.name == names[2]):
        return None
    low, high = sample.mean - found.margin(), sample.mean + found.margin()
    if not about.is_on_test_rows or about.better == "lower":
        return low, high
    # Splits agree exactly when no row is ever wrong, yet a few rows cannot prove perfection.
    # The rows of a group count as one.
    data = results.record["data"][names[0]]
    of_all, of_a_class = (
        ("groups", "smallest_class_groups") if "group" in data else ("rows", "smallest_class")
    )
    rows = data[of_all if about.field == "test_accuracy" else of_a_class]
    if sample.mean > about.scale / 2:
        low = min(low, about.scale * (LEVEL / 2) ** (1 / rows))
    return max(low, 0), min(high, about.scale)


def is_majority(method: Method) -> bool:
    return not method.is_users and (method.use or method.name) == "majority"


@dataclass(frozen=True)
class Standing:
    dataset: str
    setting: str
    metric: str
    ranked: list[Method]
    """The methods that have a score, best first."""
    tied: list[Method]
    """Those that a paired test does not put below the best."""
    is_tested: bool
    """False if there was only one split."""

    def names(self, method: Method) -> CellNames:
        return self.dataset, self.setting, method.name

    def sentence(self, results: Results) -> str:
        if not self.ranked:
            return "No method gave a result."
        best, value = self.ranked[0], results.value(*self.names(self.ranked[0]), self.metric)
        assert value is not None
        score = f"{value.value:.3f}" if self.metric == "auc" else f"{value.value:.1f}%"
        opening = f"Best is {best.name} ({MEASURES[self.metric]} {score})"
        if not self.is_tested:
            return f"{opening}, but one split cannot show which methods are tied with it."
        if not self.tied:
            return f"{opening}, and no other method is tied with it."
        *others, last = (method.name for method in self.tied)
        tied = f"{', '.join(others)} and {last} are" if others else f"{last} is"
        is_futile = any(map(is_majority, (best, *self.tied)))
        ending = ", so no method is shown to beat always answering the largest class" * is_futile
        return f"{opening}, and {tied} tied with it{ending}."


def standings_of(results: Results) -> list[Standing]:
    metric = results.config.rank_by
    return [
        _standing(results, dataset, setting.label, metric)
        for dataset in results.record["data"]
        for setting in settings_of(results.config)
        if metric
    ]


def _standing(results: Results, dataset: str, setting: str, metric: str) -> Standing:
    scored = [
        (method, sample)
        for method in results.config.methods
        if (sample := measured(results, (dataset, setting, method.name), metric))
    ]
    scored.sort(key=lambda pair: (-pair[1].mean, not is_majority(pair[0])))
    leads = [(method, difference(scored[0][1], sample)) for method, sample in scored[1:]]
    tied = [method for method, lead in leads if clear_sign(lead) <= 0]
    is_tested = all(lead.freedom < inf for _, lead in leads)
    return Standing(dataset, setting, metric, [method for method, _ in scored], tied, is_tested)
