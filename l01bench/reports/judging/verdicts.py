"""Our figures against the published ones. docs/results.md states the rules."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import combinations
from math import sqrt

from l01bench.experiments.metrics import METRICS
from l01bench.reports.results import Key, Results, Value, published

LEAST_POINTS = 0.5
STANDARD_ERRORS = 2.0
_MEAN_TIMES = ("cpu_s", "cpu_mean_s", "time_s")


class Verdict(StrEnum):
    MATCHES = "matches"
    BETTER = "better"
    WORSE = "worse"
    NOT_COMPARABLE = "not comparable"
    NOT_RUN = "not run"


@dataclass(frozen=True)
class Judged:
    key: Key
    theirs: float
    verdict: Verdict
    ours: float | None = None
    margin: float | None = None
    why: str = ""


def judge_paper(paper: str, runs: list[Results]) -> list[Judged]:
    """A verdict on each accuracy or error that the paper's tables print."""
    judged = []
    for key, theirs in published(paper).items():
        if METRICS[key.metric].kind == "accuracy":
            run = _run_with(key, runs)
            not_run = Judged(key, theirs.value, Verdict.NOT_RUN)
            judged.append(_judge(key, theirs, run) if run else not_run)
    return judged


def _own_key(key: Key) -> Key:
    """A row that a paper lists twice is compared twice with the same result."""
    return key._replace(setting=key.setting.removesuffix(";second-listing"))


def _run_with(key: Key, runs: list[Results]) -> Results | None:
    scored = (run for run in runs if run.config.paper and run.config.paper.scored)
    return next((run for run in scored if _own_key(key) in run.values), None)


def _judge(key: Key, theirs: Value, run: Results) -> Judged:
    own, metric, paper = _own_key(key), METRICS[key.metric], run.config.paper
    assert paper is not None
    ours, repeats, their_repeats = run.values[own], run.cells[own[1:4]]["repeats"], paper.repeats
    why = next(
        (
            item.why
            for item in paper.not_comparable
            if item.covers(*own[1:4]) and (not item.metrics or key.metric in item.metrics)
        ),
        "",
    )
    spreads = [ours.spread, theirs.spread]
    if key.metric in ("min_pct", "max_pct", "mean_pct"):
        mean = run.values.get(own._replace(metric="mean_pct"))
        deviation = run.published(own._replace(metric="var"))
        spreads = [mean.spread if mean else None, 100 * deviation.value if deviation else None]
    if key.metric in ("min_pct", "max_pct"):
        if repeats != their_repeats:
            why = why or f"The extreme of {repeats} splits is not that of {their_repeats}."
        repeats = their_repeats = 1
    if why:
        return Judged(key, theirs.value, Verdict.NOT_COMPARABLE, ours.value, why=why)

    # A side that gives no spread is taken to have the other's.
    our_spread, their_spread = (
        a if a is not None else b or 0.0 for a, b in (spreads, spreads[::-1])
    )
    noise = sqrt(our_spread**2 / repeats + their_spread**2 / their_repeats)
    margin = max(STANDARD_ERRORS * noise, LEAST_POINTS * abs(metric.scale) / 100)
    gain = (ours.value - theirs.value) * (1 if metric.better == "higher" else -1)
    verdict = Verdict.BETTER if gain > 0 else Verdict.WORSE
    matches = abs(gain) <= margin * (1 + 1e-9)
    return Judged(key, theirs.value, Verdict.MATCHES if matches else verdict, ours.value, margin)


def tally(judged: list[Judged]) -> dict[Verdict, int]:
    counts = Counter(item.verdict for item in judged)
    return {verdict: counts[verdict] for verdict in Verdict}


def time_order(paper: str, runs: list[Results]) -> tuple[int, int]:
    """Of the pairs of methods that the paper's times tell apart, how many we order alike."""
    agreements = list(_agreements(paper, runs))
    return sum(agreements), len(agreements)


def _agreements(paper: str, runs: list[Results]) -> Iterator[bool]:
    rows: dict[Key, list[tuple[float, float]]] = {}
    for key, theirs in published(paper).items():
        run = _run_with(key, runs) if key.metric in _MEAN_TIMES and key == _own_key(key) else None
        if run:
            rows.setdefault(key._replace(method=""), []).append(
                (theirs.value, run.values[key].value)
            )
    for times in rows.values():
        for (theirs_a, ours_a), (theirs_b, ours_b) in combinations(times, 2):
            if theirs_a != theirs_b:
                yield (theirs_a < theirs_b) == (ours_a < ours_b)
