"""The rule for claims, on made-up results and on the papers' own figures."""

import numpy as np
import pytest
from made_up import results

from l01bench.experiments.config.experiment import bundled_configs, load_experiment
from l01bench.reports.judging.claims import judge_claims
from l01bench.reports.judging.findings import findings
from l01bench.reports.judging.scorecard import scorecards
from l01bench.reports.results import Results

SPLITS = 80 + 5 * np.random.default_rng(0).standard_normal(20)
NOISE = np.resize([0.5, -0.5], 20)
CLAIM = {"text": "a wins", "method": "a", "metric": "mean_pct", "relation": "higher"}


def run_with(leads, overlap=0.0, reading=None, **claim):
    """`leads` gives a's lead over each rival on each set."""
    values = {}
    for rival, row in leads.items():
        for k, lead in enumerate(row):
            values["1", f"set{k}", "rate=0.8", "a", "mean_pct"] = SPLITS
            values["1", f"set{k}", "rate=0.8", rival, "mean_pct"] = SPLITS - lead + NOISE
    paper = {"id": "wu-admm", "claims": [CLAIM | claim], "reading": reading}
    return results(values, 20, overlap, paper=paper)


def verdict(*runs):
    (evidence,) = judge_claims(list(runs))
    return evidence.verdict


@pytest.mark.parametrize(
    ("leads", "where", "expected"),
    [
        ([1, 1, -1], "most", "supported"),
        ([-1, -1, 0], "most", "contradicted"),
        ([0.1, -0.1, 1], "most", "not shown"),
        ([1, -1], "most", "mixed"),
        ([1, 1, -1], "all", "contradicted"),
        ([1, 1, 0], "all", "not shown"),
        ([1, -1, -1], "some", "supported"),
        ([0.25, 0, 0, 0], "some", "not shown"),  # significant alone, but not as one of four
        ([9, -1, -1], "mean", "supported"),
    ],
)
def test_a_claim_keeps_its_qualifier(leads, where, expected):
    assert verdict(run_with({"b": leads}, where=where)) == expected


def test_a_small_steady_lead_needs_paired_splits_that_overlap_little():
    assert verdict(run_with({"b": [0.4]})) == "supported"
    assert verdict(run_with({"b": [0.4]}, overlap=0.25)) == "not shown"
    format_one = run_with({"b": [0.4]})
    for cell in format_one.cells.values():
        del cell["splits"], cell["overlap"]
    assert verdict(format_one) == "not shown"


def test_rivals_are_judged_one_by_one():
    # The best rival is ahead on every set, yet a beats each of them on most.
    leads = {"b": [-1, 1, 1], "c": [1, -1, 1], "d": [1, 1, -1]}
    assert verdict(run_with(leads)) == "supported"
    assert verdict(run_with(leads | {"e": [-1] * 3})) == "contradicted"
    assert verdict(run_with(leads | {"e": [-1] * 3}, rivals="most")) == "supported"


def test_readings_that_disagree_name_the_choice_that_matters():
    readings = {
        "the rival": {"b": {"methods": "b"}, "c": {"methods": "c"}},
        "idle": {"x": {}, "y": {}},
    }
    run = run_with({"b": [1], "c": [-1]}, readings=readings, gist="a is best")
    (evidence,) = judge_claims([run])
    assert evidence.verdict == "depends on the rival"
    assert [each.verdict for each in evidence.readings] == ["supported"] * 2 + ["contradicted"] * 2
    assert "Whether a is best depends on the rival" in findings(scorecards([run])[0])[-1]
    assert verdict(run_with({"b": [1], "c": [2]}, readings=readings)) == "supported"


def test_a_reading_run_on_fewer_sets_takes_the_rest_from_the_other():
    pooled = run_with({"b": [1]}, reading={"selection": "pooled"})
    nested = {"selection": "nested"}
    assert verdict(pooled, run_with({"b": [-1, -1, -1]}, reading=nested)) == "contradicted"
    assert verdict(pooled, run_with({"b": [-1, -1, 1]}, reading=nested)) == "depends on selection"


@pytest.mark.parametrize(
    ("bound", "expected"), [(70, "supported"), (79, "not shown"), (90, "contradicted")]
)
def test_a_claim_against_a_bound(bound, expected):
    assert verdict(run_with({"b": [0]}, bound=bound)) == expected


@pytest.mark.parametrize(
    ("rival", "expected"),
    [((1.2,), "not shown"), ((1.3,), "supported"), ((0.7,), "contradicted"), (None, "supported")],
)
def test_times_measured_once_need_a_clear_ratio_and_a_limit_is_a_lower_bound(rival, expected):
    values = {
        ("1", "set", "rate=0.8", m, "cpu_s"): t for m, t in (("a", (1,)), ("b", rival or (1,)))
    }
    claim = CLAIM | {"metric": "cpu_s", "relation": "lower"}
    run = results(values, 1, time_limit=5, paper={"id": "wu-admm", "claims": [claim]})
    if rival is None:
        run.values.popitem()
        run.cells["set", "rate=0.8", "b"]["failures"] = [["timeout", "", 1]]
    assert verdict(run) == expected


def test_sensitivity_to_two_parameters_over_part_of_a_sweep():
    sweep = {"C": [0, 1, 2], "sigma": [0, 1]}
    values = {
        ("1", "set", f"rate=0.8;C={C};sigma={sigma}", "a", "mean_pct"): SPLITS
        + 2 * sigma
        - 9 * (C == 0)
        for C in sweep["C"]
        for sigma in sweep["sigma"]
    }
    claim = CLAIM | {"relation": "steadier", "parameters": ["C", "sigma"]}
    found = [
        verdict(results(values, 20, sweep=sweep, paper={"id": "wu-admm", "claims": [claim | more]}))
        for more in ({}, {"when": {"C": [1, 2]}})
    ]
    assert found == ["contradicted", "supported"]


@pytest.mark.parametrize("name", ["wu-benchmarks", "niu-linear", "tian-so-times", "vinho-verde"])
def test_the_rule_contradicts_no_claim_on_the_papers_own_table(name):
    run = Results(load_experiment(bundled_configs()[name]).config, {"data": {}, "cells": []}, {})
    claims = [each for each in judge_claims([run]) if each.on_paper.readings]
    verdicts = [reading.verdict for each in claims for reading in each.on_paper.readings]
    assert "supported" in verdicts and "contradicted" not in verdicts
