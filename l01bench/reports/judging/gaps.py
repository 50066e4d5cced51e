"""The published means that are far from ours, each with a cause if some run shows one."""

from collections.abc import Iterator
from typing import NamedTuple

from l01bench.experiments.metrics import METRICS
from l01bench.reports.judging.verdicts import Judged, Verdict, first_listing
from l01bench.reports.results import Results

GAP_POINTS = 3.0
UNKNOWN = "unknown"
_NOISE = "Noise between splits or draws is as large as the gap"


class Gap(NamedTuple):
    """A line of gaps.csv."""

    paper: str
    dataset: str
    setting: str
    method: str
    metric: str
    ours: float
    published: float
    cause: str
    evidence: str


def gaps_of(paper: str, judged: list[Judged], runs: list[Results]) -> list[Gap]:
    gaps = []
    for item in judged:
        point = abs(METRICS[item.key.metric].scale) / 100
        if item.ours is None or item.key != first_listing(item.key):
            continue
        if round(abs(item.ours - item.theirs) / point, 6) > GAP_POINTS:
            cause = next(_causes(item, point, runs), (UNKNOWN, ""))
            gaps.append(Gap(paper, *item.key[1:], item.ours, item.theirs, *cause))
    return gaps


def _causes(item: Judged, point: float, runs: list[Results]) -> Iterator[tuple[str, str]]:
    """A setting must come within three points of the figure, and close half of the gap."""
    assert item.ours is not None
    key, metric = item.key, METRICS[item.key.metric]
    listed = [(run, each) for run in runs if run.config.paper for each in run.config.paper.explains]
    for run, each in sorted(listed, key=lambda pair: pair[1].at_most):
        row = each.row or key.method
        found = run.value(key.dataset, key.setting, row, key.metric)
        named = (each.methods, key.method), (each.datasets, key.dataset)
        if found is None or any(names and name not in names for names, name in named):
            continue
        excess = (item.theirs - found.value) * (1 if metric.better == "higher" else -1)
        nearest = min(GAP_POINTS * point, abs(item.ours - item.theirs) / 2)
        if (excess if each.at_most else abs(excess)) <= nearest:
            value = format(found.value, metric.digits)
            yield each.cause, f"{run.config.name}: {row} gives {value}"
    if item.verdict in (Verdict.MATCHES, Verdict.INCONCLUSIVE):
        yield _NOISE, f"{item.experiment}: the margin is {item.margin:{metric.digits}}"
