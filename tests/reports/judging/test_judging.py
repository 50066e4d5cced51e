"""Statistics, verdicts and claims, on results made up by hand."""

import numpy as np
import pytest
from scipy.stats import friedmanchisquare, rankdata

from l01bench.experiments.config.schema import Config
from l01bench.reports.judging.claims import judge_claims
from l01bench.reports.judging.ranks import critical_difference, friedman, rankings_of
from l01bench.reports.judging.verdicts import judge_paper, time_order
from l01bench.reports.results import Key, Results, Value


def results(values, repeats=50, **config):
    keys = list(values)
    config = {
        "name": "made-up",
        "data": list(dict.fromkeys(key[1] for key in keys)),
        "methods": list(dict.fromkeys(key[3] for key in keys)),
    } | config
    names = ("dataset", "setting", "method")
    cells = [dict(zip(names, key[1:4], strict=True), repeats=repeats) for key in keys]
    values = {Key(*key): Value(*value) for key, value in values.items()}
    return Results(Config.model_validate(config), {"cells": cells, "data": {}}, values)


@pytest.mark.parametrize(
    ("methods", "sets", "printed"), [(3, 14, 0.8859), (17, 12, 7.1288), (16, 12, 6.6589)]
)
def test_the_papers_critical_differences(methods, sets, printed):
    assert critical_difference(methods, sets) == pytest.approx(printed, abs=0.002)


@pytest.mark.parametrize("seed", range(5))
def test_friedmans_statistic_matches_scipy_with_ties(seed):
    scores = np.random.default_rng(seed).integers(0, 4, (9, 5))
    assert friedman(rankdata(scores, axis=1)) == pytest.approx(tuple(friedmanchisquare(*scores.T)))


def test_ranks_share_ties_and_leave_out_incomplete_data_sets():
    scores = {"p": [90, 90, 80], "q": [70, 80, 60], "r": [50, 99]}
    values = {
        ("1", data, "rate=0.8", method, "mean_pct"): (score,)
        for data, row in scores.items()
        for method, score in zip("abc", row, strict=False)
    }
    (ranking,) = rankings_of(results(values))
    assert (ranking.ranks, ranking.left_out) == ({"b": 1.25, "a": 1.75, "c": 3}, ["r"])
    assert ranking.groups() == [(0, 2)]


def verdict(metric, value, repeats=50, **paper):
    key = Key("III", "iris", "rate=0.2", "sqssvm", metric)
    values = {key._replace(metric="mean_pct"): (91.88, 4.5), key: value}
    run = results(values, repeats, paper={"id": "li-song-newton", "repeats": 50} | paper)
    return {item.key: item.verdict for item in judge_paper("li-song-newton", [run])}[key]


def test_a_verdict_allows_two_standard_errors():
    # The paper has 91.88 with a deviation of 4.5, so the margin is 2 √(2 · 4.5² / 50) = 1.8.
    found = [verdict("mean_pct", (91.88 + shift, 4.5)) for shift in (-1.81, -1.79, 1.79, 1.81)]
    assert found == ["worse", "matches", "matches", "better"]
    assert verdict("min_pct", (70,)) == "matches" and verdict("min_pct", (60,)) == "worse"
    assert verdict("min_pct", (75,), repeats=3) == "not comparable"
    assert verdict("mean_pct", (91.88, 1), not_comparable=[{"why": "no"}]) == "not comparable"


def test_a_lower_error_is_better_and_the_rest_is_not_run():
    values = {("2", "splice", "kernel=linear", "sssnal", "train_error_pct"): (15.0,)}
    judged = judge_paper("niu-sssnal", [results(values, 1, paper={"id": "niu-sssnal"})])
    assert [item.verdict for item in judged if item.verdict != "not run"] == ["better"]
    assert all("error" in item.key.metric for item in judged) and len(judged) > 400


def test_times_are_compared_by_order_alone():
    times = {"subgd": 1, "dca": 5, "spadmm": 2}  # the paper has spadmm < subgd < dca
    values = {("2", "toy", "steps=100", method, "time_s"): (t,) for method, t in times.items()}
    assert time_order("tian-so-ramp", [results(values, paper={"id": "tian-so-ramp"})]) == (2, 3)


@pytest.mark.parametrize(
    ("leads", "expected"),
    [
        ([3, 3, -3], "supported"),
        ([-3, -3, 0], "contradicted"),
        ([1, -1, 3], "not shown"),
        ([3, -3], "mixed"),
    ],
)
def test_a_claim_needs_a_lead_beyond_the_noise_in_most_cells(leads, expected):
    claim = {"text": "a wins", "method": "a", "metric": "mean_pct", "relation": "higher"}
    values = {
        ("1", f"set{k}", "", method, "mean_pct"): (score, 5)
        for k, lead in enumerate(leads)
        for method, score in (("a", 80 + lead), ("b", 80), ("c", 10))
    }
    (evidence,) = judge_claims([results(values, paper={"id": "wu-admm", "claims": [claim]})])
    assert evidence.verdict == expected
