"""The published means that are far from ours, each with a cause if a run or the paper shows one."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from l01bench.config.metrics import METRICS
from l01bench.reports.papers.published_means import JudgedMean, MeanVerdict, first_listing
from l01bench.reports.results import Results, Values, figures_of

GAP_POINTS = 3.0
UNKNOWN = "unknown"
_NOISE = "Noise between splits or draws is as large as the gap"
_UNSOLVED_KKT, _SOLVED_KKT = 0.1, 0.001
_UNSOLVED = "The paper's fit stopped far from the solution, and its solved fit agrees with ours"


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


def gaps_of(paper: str, judged: list[JudgedMean], runs: list[Results]) -> list[Gap]:
    gaps, figures = [], figures_of(runs)
    for item in judged:
        point = abs(METRICS[item.key.metric].scale) / 100
        if item.ours is None or item.key != first_listing(item.key):
            continue
        if round(abs(item.ours - item.theirs) / point, 6) > GAP_POINTS:
            causes = chain(_causes(item, point, runs), _unsolved(figures, item, point))
            cause = next(causes, (UNKNOWN, ""))
            gaps.append(Gap(paper, *item.key[1:], item.ours, item.theirs, *cause))
    return gaps


def _unsolved(figures: Values, item: JudgedMean, point: float) -> Iterator[tuple[str, str]]:
    """Where several solvers share one problem, the paper's own residuals can show the cause."""
    assert item.ours is not None
    residual = figures.get(item.key._replace(metric="kkt"))
    if residual is None or residual.value < _UNSOLVED_KKT:
        return
    for key, other in figures.items():
        if key._replace(method=item.key.method) == item.key:
            solved = figures.get(key._replace(metric="kkt"))
            is_near = abs(other.value - item.ours) <= GAP_POINTS * point
            if is_near and solved and solved.value <= _SOLVED_KKT:
                shown = f"its R_KKT is {residual.value:g}; its {key.method} has {other.value:g}"
                yield _UNSOLVED, f"the paper's table {key.table}: {shown}"


def _causes(item: JudgedMean, point: float, runs: list[Results]) -> Iterator[tuple[str, str]]:
    """A setting must come within three points of the figure, and close half of the gap."""
    assert item.ours is not None
    key, metric = item.key, METRICS[item.key.metric]
    listed = [(run, each) for run in runs if run.config.paper for each in run.config.paper.explains]
    for run, each in sorted(listed, key=lambda pair: pair[1].at_most):
        row = each.row or key.method
        values = (run.value(key.dataset, label, row, key.metric) for label in (key.setting, ""))
        found = next(filter(None, values), None)
        named = (each.methods, key.method), (each.datasets, key.dataset)
        if found is None or any(names and name not in names for names, name in named):
            continue
        excess = (item.theirs - found.value) * (1 if metric.better == "higher" else -1)
        nearest = min(GAP_POINTS * point, abs(item.ours - item.theirs) / 2)
        if (excess if each.at_most else abs(excess)) <= nearest:
            value = format(found.value, metric.digits)
            yield each.cause, f"{run.config.name}: {row} gives {value}"
    if item.verdict in (MeanVerdict.MATCHES, MeanVerdict.INCONCLUSIVE):
        yield _NOISE, f"{item.experiment}: the margin is {item.margin:{metric.digits}}"
