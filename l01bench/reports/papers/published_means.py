"""Our figures against the published ones. docs/verdicts.md states the rules."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import combinations

import numpy as np

from l01bench.config.metrics import METRICS
from l01bench.reports.results import CellNames, Key, Results, figures_of
from l01bench.reports.stats.measurements import by_repeat
from l01bench.reports.stats.t_tests import Measurements, welch_t

LEAST_POINTS = 0.5
WIDEST_POINTS = 2.0
"""A wider margin would let almost any figure match."""
LEAST_DRAWS = 10
"""With fewer, their range says too little about where one more may fall."""
_EXTREMES = ("min_pct", "max_pct")
_MEAN_TIMES = ("cpu_s", "cpu_mean_s", "time_s")


class MeanVerdict(StrEnum):
    MATCHES = "matches"
    BETTER = "better"
    WORSE = "worse"
    INCONCLUSIVE = "inconclusive"
    NOT_COMPARABLE = "not comparable"
    NOT_RUN = "not run"


@dataclass(frozen=True)
class JudgedMean:
    key: Key
    theirs: float
    verdict: MeanVerdict
    ours: float | None = None
    margin: float | None = None
    why: str = ""
    counted: bool = True
    """False for a figure that repeats another, as when several solvers solve one problem."""


def printed(run: Results, names: CellNames, metric: str) -> Measurements | None:
    """The paper's figure for this cell."""
    paper = run.config.paper
    figures, cell = run.printed, (*names[:2], run.config.printed_name(names[2]))
    value, deviation = figures.get((*cell, metric)), figures.get((*cell, "var"))
    if value is None or paper is None:
        return None
    if metric == "mean_pct" and deviation:  # Li and Song print it apart, as a fraction
        value = value._replace(spread=100 * deviation.value)
    return Measurements(*value, paper.repeats, exact=True)


def judge_paper(runs: list[Results]) -> list[JudgedMean]:
    """A verdict on each mean accuracy or error of the paper, once however often it is printed."""
    counted = {name for run in runs if run.config.paper for name in run.config.paper.counted}
    judged: dict[tuple[str, ...], JudgedMean] = {}
    for key, theirs in figures_of(runs).items():
        if METRICS[key.metric].kind == "accuracy" and key.metric not in _EXTREMES:
            found = _find(key, runs)
            item = _judge(key, *found) if found else _not_run(key, theirs.value, runs)
            distinct = key == first_listing(key) and (not counted or key.method in counted)
            judged.setdefault(key[1:], replace(item, counted=distinct))
    return list(judged.values())


def first_listing(key: Key) -> Key:
    return key._replace(setting=key.setting.removesuffix(";second-listing"))


def _find(key: Key, runs: list[Results]) -> tuple[Results, Key] | None:
    """The run that has our figure, and its key. The first row with the printed name counts."""
    for run in runs:
        config = run.config
        for method in config.methods if config.paper and config.paper.scored else ():
            own = first_listing(key)._replace(method=method.name)
            if config.printed_name(method.name) == key.method and own in run.values:
                return run, own
    return None


def _not_run(key: Key, theirs: float, runs: list[Results]) -> JudgedMean:
    """With the reason, if its trials failed. Otherwise its data or experiment is missing."""
    cells = (run.cells.get(first_listing(key)[1:4], {}) for run in runs)
    why = next((failure[1] for cell in cells for failure in cell.get("failures", ())), "")
    return JudgedMean(key, theirs, MeanVerdict.NOT_RUN, why=why)


def _judge(key: Key, run: Results, own: Key) -> JudgedMean:
    metric, paper = METRICS[key.metric], run.config.paper
    ours, theirs = by_repeat(run, own[1:4], key.metric), printed(run, key[1:4], key.metric)
    assert paper and ours and theirs
    for item in paper.not_comparable:
        if item.covers(*own[1:4]) and (not item.metrics or key.metric in item.metrics):
            return JudgedMean(key, theirs.mean, MeanVerdict.NOT_COMPARABLE, ours.mean, why=item.why)

    # Both sides drew their own splits of the same rows, so overlap needs no correction here.
    found, point = welch_t(ours, theirs), abs(metric.scale) / 100
    margin = max(found.margin(), LEAST_POINTS * point)
    draws = ours.splits if theirs.repeats == 1 and ours.repeats >= LEAST_DRAWS else None
    if draws is not None:  # the margin is how far our single draws reach towards the paper's
        end = np.nanmin(draws) if found.mean > 0 else np.nanmax(draws)
        margin = max(abs(float(end) - ours.mean), LEAST_POINTS * point)
    gain = found.mean * (1 if metric.better == "higher" else -1)
    if abs(gain) > margin * (1 + 1e-9):
        verdict = MeanVerdict.BETTER if gain > 0 else MeanVerdict.WORSE
    else:
        is_vague = margin > WIDEST_POINTS * point and draws is None
        verdict = MeanVerdict.INCONCLUSIVE if is_vague else MeanVerdict.MATCHES
    return JudgedMean(key, theirs.mean, verdict, ours.mean, margin)


def tally(judged: list[JudgedMean]) -> dict[MeanVerdict, int]:
    counts = Counter(item.verdict for item in judged if item.counted)
    return {verdict: counts[verdict] for verdict in MeanVerdict}


def time_order(runs: list[Results]) -> tuple[int, int]:
    """Of the pairs of methods that the paper's times tell apart, how many we order alike."""
    agreements = list(_agreements(runs))
    return sum(agreements), len(agreements)


def _agreements(runs: list[Results]) -> Iterator[bool]:
    rows: dict[Key, list[tuple[float, float]]] = {}
    for key, theirs in figures_of(runs).items():
        timed = key.metric in _MEAN_TIMES and key == first_listing(key)
        if found := timed and _find(key, runs):
            run, own = found
            times = theirs.value, run.values[own].value
            if len(clocks := run.clocks(own[1:4]) or (run.record.get("cpu", ""),)) == 1:
                rows.setdefault(key._replace(method=clocks[0]), []).append(times)
    for row in rows.values():
        for (theirs_a, ours_a), (theirs_b, ours_b) in combinations(row, 2):
            if theirs_a != theirs_b:
                yield (theirs_a < theirs_b) == (ours_a < ours_b)
