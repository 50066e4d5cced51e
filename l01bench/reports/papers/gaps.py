"""The published means that are far from ours, each with a cause if a run or the paper shows one."""

from collections.abc import Iterator
from itertools import chain
from math import nan
from statistics import fmean
from typing import NamedTuple

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Explanation
from l01bench.reports.papers.claim_cells import is_comparable
from l01bench.reports.papers.published_means import (
    LEAST_POINTS,
    JudgedMean,
    MeanVerdict,
    first_listing,
)
from l01bench.reports.results import Key, Results, Values, figures_of

GAP_POINTS = 3.0
UNKNOWN = "unknown"
_SHARE_OF_A_COLUMN = 0.8
"""That a setting must come near. Not all, since a column may hold a misprint or a failed fit."""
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


class Column(NamedTuple):
    """What a probe's row gives for one column of the paper's figures."""

    experiment: str
    explanation: Explanation
    cells: list[tuple[JudgedMean, float]]

    @property
    def distances(self) -> list[float]:
        return [_points_from(item, value) for item, value in self.cells]

    @property
    def near(self) -> int:
        return sum(distance <= GAP_POINTS for distance in self.distances)

    @property
    def mean_distance(self) -> float:
        return fmean(self.distances)

    @property
    def our_distance(self) -> float:
        """The same mean, for the rows that stand for the paper's."""
        own = [_points_from(item, item.ours) for item, _ in self.cells if item.ours is not None]
        return fmean(own) if own else nan

    @property
    def new_gaps(self) -> int:
        """Figures that we had come near to, and that this setting does not."""
        return sum(
            item.ours is not None
            and item.verdict is not MeanVerdict.NOT_COMPARABLE
            and _points_from(item, item.ours) <= GAP_POINTS < _points_from(item, value)
            for item, value in self.cells
        )

    @property
    def fits(self) -> bool:
        """One cell is no column: among a few settings, one may meet it by chance."""
        count = len(self.cells)
        return count > 1 and self.near >= _SHARE_OF_A_COLUMN * count and not self.new_gaps


def _points_from(item: JudgedMean, value: float) -> float:
    return round(100 * abs(value - item.theirs) / abs(METRICS[item.key.metric].scale), 6)


def columns_of(judged: list[JudgedMean], runs: list[Results]) -> list[Column]:
    """One for each measure, and for each of the methods that an explanation names."""
    columns = []
    for run in runs:
        for each in run.config.paper.explains if run.config.paper else ():
            found: dict[tuple[str, str], list[tuple[JudgedMean, float]]] = {}
            for item in judged:
                if (value := _probed(run, each, item.key)) is not None:
                    column = item.key.metric, item.key.method * bool(each.methods)
                    found.setdefault(column, []).append((item, value))
            columns += [Column(run.config.name, each, cells) for cells in found.values()]
    return sorted(columns, key=lambda column: column.explanation.at_most)


def _probed(run: Results, each: Explanation, key: Key) -> float | None:
    named = (each.methods, key.method), (each.datasets, key.dataset)
    if key != first_listing(key) or any(names and name not in names for names, name in named):
        return None
    if not is_comparable(run, key.dataset, key.setting, key.metric):
        return None
    row = each.row or key.method
    values = (run.value(key.dataset, label, row, key.metric) for label in (key.setting, ""))
    return next((found.value for found in values if found), None)


def gaps_of(paper: str, judged: list[JudgedMean], runs: list[Results]) -> list[Gap]:
    gaps, figures, columns = [], figures_of(runs), columns_of(judged, runs)
    for item in judged:
        if item.ours is None or item.key != first_listing(item.key):
            continue
        if _points_from(item, item.ours) > GAP_POINTS:
            point = abs(METRICS[item.key.metric].scale) / 100
            causes = chain(_causes(item, columns), _unsolved(figures, item, point))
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


def _causes(item: JudgedMean, columns: list[Column]) -> Iterator[tuple[str, str]]:
    """A setting must fit its column, come near this figure, and close half of the gap.

    A constant must equal the figure. If ours is worse still, it is ours that wants a cause.
    """
    assert item.ours is not None
    metric = METRICS[item.key.metric]
    is_ours_better = (item.ours > item.theirs) == (metric.better == "higher")
    for column in columns:
        each = column.explanation
        for value in (value for other, value in column.cells if other is item):
            distance = _points_from(item, value)
            evidence = (
                f"{column.experiment}: {each.row or item.key.method} gives {value:{metric.digits}}"
            )
            if each.at_most:
                if distance <= LEAST_POINTS and is_ours_better:
                    yield each.cause, evidence
            elif column.fits and distance <= min(GAP_POINTS, _points_from(item, item.ours) / 2):
                yield each.cause, f"{evidence}, and is near {column.near} of {len(column.cells)}"
