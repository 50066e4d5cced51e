"""Comparing methods over several data sets: ranks, Friedman's test and Nemenyi's difference."""

from dataclasses import dataclass, field
from itertools import product

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Selection, Statistics
from l01bench.config.settings import settings_of
from l01bench.reports.results import Results, tables_of
from l01bench.reports.stats.t_tests import LEVEL

_MOST_SETTINGS_UNASKED = 6


@dataclass(frozen=True)
class AverageRanks:
    id: str
    title: str
    ranks: dict[str, float]
    """Average ranks, best first. The best method on a data set has rank 1."""
    datasets: int
    statistic: float
    p_value: float
    critical_difference: float
    left_out: list[str]
    cells: Selection = field(default_factory=Selection)

    @property
    def do_differ(self) -> bool:
        """Nemenyi's test may tell two methods apart only if Friedman's finds that some differ."""
        return self.p_value < LEVEL

    def groups(self) -> list[tuple[int, int]]:
        """The longest runs of methods, by position, that do not differ significantly."""
        if not self.do_differ:
            return [(0, len(self.ranks) - 1)]
        ranks = np.array(list(self.ranks.values()))
        ends = np.searchsorted(ranks, ranks + self.critical_difference) - 1
        return [(i, end) for i, end in enumerate(ends) if end > i and (i == 0 or end > ends[i - 1])]


def friedman(ranks: np.ndarray) -> tuple[float, float]:
    """χ² and its p-value, from a row of ranks for each data set. This form allows for ties."""
    from scipy.stats import chi2

    methods = ranks.shape[1]
    centred = ranks - (methods + 1) / 2
    if not centred.any():
        return 0.0, 1.0
    statistic = (methods - 1) * np.square(centred.sum(axis=0)).sum() / np.square(centred).sum()
    return float(statistic), float(chi2.sf(statistic, methods - 1))


def critical_difference(methods: int, datasets: int) -> float:
    from scipy.stats import studentized_range

    q = studentized_range.ppf(1 - LEVEL, methods, np.inf) / np.sqrt(2)
    return float(q * np.sqrt(methods * (methods + 1) / (6 * datasets)))


def rankings_of(results: Results) -> list[AverageRanks]:
    """Those that the config lists, or else one on `rank_by` or the first table's accuracy."""
    requests = results.config.statistics
    if requests is None:
        shown = tables_of(results.config)[0].metrics
        usual = ("mean_pct", "macc", "test_pct", "test_error_pct", "train_pct", "rmse")
        metrics = filter(None, [results.config.rank_by, *(name for name in usual if name in shown)])
        requests = [Statistics(id="ranks", metric=name) for name in metrics][:1]
        if len(settings_of(results.config)) > _MOST_SETTINGS_UNASKED:
            return []
    found = []
    for request in (each for each in requests if not each.method):
        settings = request.settings or [setting.label for setting in settings_of(results.config)]
        # Settings share their data, so pooling them would overstate the evidence.
        for k, setting in enumerate(settings, 1):
            name = request.id if len(settings) == 1 else f"{request.id}-{k}"
            found.append(_rank(results, request, name, setting))
    return [ranking for ranking in found if ranking]


def _rank(results: Results, request: Statistics, name: str, setting: str) -> AverageRanks | None:
    datasets = request.datasets or [data.title for data in results.config.data]
    methods = request.methods or [method.name for method in results.config.methods]
    if not results.on_one_clock(product(datasets, [setting], methods), request.metric):
        return None
    cells = [[results.value(d, setting, m, request.metric) for m in methods] for d in datasets]
    scores = np.array([[cell.value if cell else np.nan for cell in row] for row in cells])
    has_method = ~np.isnan(scores).all(axis=0)
    complete = ~np.isnan(scores[:, has_method]).any(axis=1)
    if has_method.sum() < 2 or complete.sum() < 2:
        return None
    from scipy.stats import rankdata

    sign = -1 if METRICS[request.metric].better == "higher" else 1
    ranks = rankdata(sign * scores[complete][:, has_method], axis=1)
    average = dict(
        zip(np.array(methods)[has_method].tolist(), ranks.mean(axis=0).tolist(), strict=True)
    )
    left_out = [*np.array(methods)[~has_method].tolist(), *np.array(datasets)[~complete].tolist()]
    measure = METRICS[request.metric].heading
    measure = measure.removesuffix(" s") + " (seconds)" if measure.endswith(" s") else measure
    return AverageRanks(
        name,
        ", ".join(filter(None, (f"Average ranks by {measure}", setting))),
        dict(sorted(average.items(), key=lambda item: item[1])),
        len(ranks),
        *friedman(ranks),
        critical_difference(len(average), len(ranks)),
        left_out,
        Selection(
            datasets=np.array(datasets)[complete].tolist(), settings=[setting], methods=[*average]
        ),
    )
