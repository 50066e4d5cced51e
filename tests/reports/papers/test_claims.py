"""The rule for claims, on made-up results and on the papers' own figures."""

import numpy as np
import pytest
from made_up import results
from scipy import stats

from l01bench.config.extends import bundled_configs
from l01bench.config.load import load_experiment
from l01bench.reports.papers.claims import judge_claims
from l01bench.reports.papers.findings import findings
from l01bench.reports.papers.scorecard import scorecards
from l01bench.reports.results import Results

SPLITS = 80 + 5 * np.random.default_rng(0).standard_normal(20)
NOISE = np.resize([0.5, -0.5], 20)
OPEN = 20 * NOISE
CLAIM = {"text": "a wins", "method": "a", "metric": "mean_pct", "relation": "higher"}


def run_with(leads, overlap=0.0, reading=None, paper=None, **claim):
    """`leads` gives a's lead over each rival on each set."""
    values = {}
    for rival, row in leads.items():
        for k, lead in enumerate(row):
            values["1", f"set{k}", "rate=0.8", "a", "mean_pct"] = SPLITS
            values["1", f"set{k}", "rate=0.8", rival, "mean_pct"] = SPLITS - lead + NOISE
    paper = {"id": "wu-admm", "claims": [CLAIM | claim], "reading": reading} | (paper or {})
    return results(values, 20, overlap, paper=paper)


def verdict(*runs):
    (evidence,) = judge_claims(list(runs))
    return evidence.in_words


@pytest.mark.parametrize(
    ("leads", "where", "expected"),
    [
        ([1, 1, -1], "most", "supported"),
        ([-1, -1, 0], "most", "contradicted"),
        ([0.1, -0.1, 1], "most", "no difference"),
        ([0.4, 0.4, 0.4], "most", "no difference"),  # clear, but too small to count
        ([1, -1], "most", "mixed"),
        ([1, 0, -1], "most", "mixed"),
        ([1, OPEN, -1], "most", "not shown"),
        ([0, 0, OPEN], "most", "no difference"),  # whatever the open one is, a is not ahead on most
        ([1, 1, -1], "all", "contradicted"),
        ([1, 1, 0], "all", "no difference"),
        ([1, 1, OPEN], "all", "not shown"),
        ([1, -1, -1], "some", "supported"),
        ([0, 0, OPEN], "some", "not shown"),
        ([0, 0, -1], "some", "no difference"),
        ([9, -1, -1], "mean", "supported"),
    ],
)
def test_a_claim_keeps_its_qualifier(leads, where, expected):
    assert verdict(run_with({"b": leads}, where=where)) == expected


def test_a_lead_that_is_clear_alone_may_not_be_as_one_of_four():
    lead = 2.7 + 10 * NOISE  # t is 2.35
    assert verdict(run_with({"b": [lead, lead, 0]})) == "supported"
    assert verdict(run_with({"b": [lead, 0, 0, 0]}, where="some")) == "not shown"


def test_overlap_does_not_widen_the_interval_but_a_run_without_splits_is_unpaired():
    assert verdict(run_with({"b": [0.6]}, overlap=4)) == "supported"
    format_one = run_with({"b": [0.6]})
    for cell in format_one.cells.values():
        del cell["splits"], cell["overlap"]
    assert verdict(format_one) == "not shown"


def effect(run):
    return judge_claims([run])[0].readings[0].rivals[0].effect


def test_a_repeat_is_a_whole_cross_validation_and_methods_meet_on_the_repeats_they_share():
    a, b = 80 + np.random.default_rng(1).standard_normal((2, 6, 5))
    values = {("1", "set", "", m, "mean_pct"): v.ravel() for m, v in (("a", a), ("b", b[:4]))}
    paper, protocol = {"id": "wu-admm", "claims": [CLAIM]}, {"kind": "kfold", "folds": 5}
    found = effect(results(values, paper=paper, protocol=protocol))
    expected = stats.ttest_rel(a[:4].mean(1), b[:4].mean(1)).confidence_interval()
    assert (found.mean - found.margin, found.mean + found.margin) == pytest.approx(expected)


def test_for_other_data_a_family_counts_once_and_rivals_share_the_level():
    leads = {"b": [1, 1, 1, 2, 6], "c": [9, 9, 9, 9.5, 10]}
    families = [["set0", "set1", "set2"]]
    (reading,) = judge_claims([run_with(leads, paper={"families": families})])[0].readings
    for rival, means in zip(reading.rivals, ([1, 2, 6], [9, 9.5, 10]), strict=True):
        low, high = stats.ttest_1samp(means, 0).confidence_interval(1 - 0.05 / 2)
        assert rival.effect.margin_over_sets == pytest.approx((high - low) / 2)
        assert rival.effect.mean == pytest.approx(np.mean(leads[rival.rival]))


@pytest.mark.parametrize(("lead", "rules_out"), [(0, True), (34, False)])
def test_the_papers_own_difference_stands_beside_ours(lead, rules_out):
    # Table III has 89.93 and 53.98, whose deviations leave a margin of 3.8 points.
    values = {
        ("III", "iris", "rate=0.2", method, "mean_pct"): scores
        for method, scores in (("newton", SPLITS), ("admm", SPLITS - lead + NOISE))
    }
    paper = {"id": "li-song-newton", "repeats": 50, "claims": [CLAIM | {"method": "newton"}]}
    found = effect(results(values, 20, paper=paper, protocol={"train_rates": 0.2}))
    assert (found.published, found.rules_out) == (pytest.approx(35.95), rules_out)


@pytest.mark.parametrize(("reach", "rules_out"), [(0.5, True), (1.0, False)])
def test_a_single_published_draw_is_ruled_out_only_beyond_all_of_ours(reach, rules_out):
    # Table 2 has 88.3 and 87.5.
    values = {
        ("2", "squares", "", method, "test_pct"): scores
        for method, scores in (("L3-K1", SPLITS + 2 * reach * NOISE), ("L1-K1", SPLITS))
    }
    claim = CLAIM | {"method": "L3-K1", "metric": "test_pct"}
    run = results(
        values, 20, paper={"id": "mo-ye-splitting", "claims": [claim]}, protocol={"kind": "whole"}
    )
    assert effect(run).rules_out is rules_out


@pytest.mark.parametrize(
    ("excluded", "expected"),
    [
        ({"datasets": "set0"}, "contradicted"),
        ({"datasets": "set0", "metrics": "mnsv"}, "mixed"),
        ({"methods": "b"}, "mixed"),
    ],
)
def test_data_that_is_not_the_papers_decides_nothing(excluded, expected):
    paper = {"not_comparable": [excluded | {"why": "another file"}]}
    assert verdict(run_with({"b": [1, -1]}, paper=paper)) == expected


@pytest.mark.parametrize(
    ("factor", "expected"), [(2, "supported"), (1.01, "no difference"), (0.5, "contradicted")]
)
def test_a_claim_of_lower_variance(factor, expected):
    values = {}
    for method, scores in (("a", SPLITS), ("b", factor * SPLITS)):
        values["1", "set", "rate=0.8", method, "mean_pct"] = scores
        values["1", "set", "rate=0.8", method, "var"] = (scores.std(ddof=1) / 100,)
    claim = CLAIM | {"metric": "var", "relation": "lower"}
    run = results(values, 20, paper={"id": "wu-admm", "claims": [claim]})
    assert verdict(run) == expected
    assert effect(run).mean == pytest.approx((1 - factor) * SPLITS.std(ddof=1))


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
    assert evidence.in_words == "depends on the rival"
    assert [each.verdict for each in evidence.readings] == ["supported"] * 2 + ["contradicted"] * 2
    assert "Whether a is best depends on the rival" in findings(scorecards([run])[0])[-1]
    assert verdict(run_with({"b": [1], "c": [2]}, readings=readings)) == "supported"
    # Otherwise the paper gets its best reading.
    for leads, expected in (
        ([1, OPEN], "supported"),
        ([-1, OPEN], "not shown"),
        ([-1, 0], "no difference"),
    ):
        assert verdict(run_with({"b": leads[:1], "c": leads[1:]}, readings=readings)) == expected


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
    rising = claim | {"relation": "rising", "parameters": ["sigma"]}
    run = results(values, 20, sweep=sweep, paper={"id": "wu-admm", "claims": [rising]})
    assert (verdict(run), effect(run).mean) == ("supported", pytest.approx(2))


@pytest.mark.parametrize("name", ["wu-benchmarks", "niu-linear", "tian-so-times", "vinho-verde"])
def test_the_rule_contradicts_no_claim_on_the_papers_own_table(name):
    run = Results(load_experiment(bundled_configs()[name]).config, {"data": {}, "cells": []}, {})
    claims = [each for each in judge_claims([run]) if each.on_paper.readings]
    verdicts = [reading.verdict for each in claims for reading in each.on_paper.readings]
    assert "supported" in verdicts and "contradicted" not in verdicts


@pytest.mark.parametrize(("unprinted", "is_judged"), [([], True), (["svm-rbf", "qsmpm"], False)])
def test_the_papers_own_figures_are_judged_only_if_it_has_most_rivals(unprinted, is_judged):
    rivals = ["ksvm01", *unprinted]
    values = {("II", "bupa", "", name, "cpu_s"): SPLITS for name in ("qssvm01", *rivals)}
    claim = {"text": "fast", "method": "qssvm01", "metric": "cpu_s", "relation": "lower"}
    paper = {"id": "wu-admm", "claims": [claim]}
    (found,) = judge_claims([results(values, 20, paper=paper, protocol={"kind": "kfold"})])
    assert found.readings and bool(found.on_paper.readings) == is_judged
