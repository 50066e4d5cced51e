"""The rule for claims, on made-up results and on the papers' own figures."""

import numpy as np
import pytest
from made_up import results
from scipy import stats

from l01bench.config.extends import bundled_configs
from l01bench.config.load import load_experiment
from l01bench.reports.papers.claim_line import claim_line
from l01bench.reports.papers.claims import judge_claims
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
    return evidence.verdict


@pytest.mark.parametrize(
    ("leads", "where", "expected"),
    [
        ([1, 1, -1], "most", "supported"),
        ([-1, -1, 0], "most", "contradicted"),
        ([0.1, -0.1, 1], "most", "no difference"),
        ([0.4, 0.4, 0.4], "most", "no difference"),  # clear, but too small to count
        ([0, 0, -9], "most", "contradicted"),  # most cells tie, but the mean is far from a tie
        ([0, 0, 9], "most", "mixed"),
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


def test_the_papers_own_difference_stands_beside_ours():
    # Table III has 89.93 and 53.98.
    values = {
        ("III", "iris", "rate=0.2", method, "mean_pct"): scores
        for method, scores in (("solved", SPLITS), ("admm", SPLITS - 1 + NOISE))
    }
    claim = CLAIM | {"method": "solved", "published_as": "newton"}
    paper = {"id": "li-song-newton", "repeats": 50, "claims": [claim]}
    (judged,) = judge_claims([results(values, 20, paper=paper, protocol={"train_rates": 0.2})])
    assert judged.deciding_rival.effect.published == pytest.approx(35.95)
    assert claim_line(judged).ours.startswith("+1.0 (+0.8 to +1.2) points against admm; holds in 1")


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


def test_the_line_shows_the_rival_on_which_the_verdict_turns():
    leads = {"b": [3], "c": [-2], "d": [1]}
    found = {
        rivals: judge_claims([run_with(leads, rivals=rivals)])[0]
        for rivals in ("all", "most", "some")
    }
    assert [each.deciding_rival.rival for each in found.values()] == ["c", "d", "b"]
    assert all(each.deciding_rival.verdict == each.verdict for each in found.values())


@pytest.mark.parametrize(
    ("leads", "expected", "others"),
    [
        ([1, -1], "supported", "Other readings: contradicted with the rival: c."),
        ([-1, 0], "contradicted", "Other readings: no difference with the rival: c."),
        ([-1, 1], "contradicted", "Other readings: supported with the rival: c."),
        ([1, 2], "supported", "Other readings agree."),
    ],
)
def test_the_first_reading_gives_the_verdict_and_a_line_names_what_changes_it(
    leads, expected, others
):
    readings = {
        "the rival": {"b": {"methods": "b"}, "c": {"methods": "c"}},
        "idle": {"x": {}, "y": {}},
    }
    (judged,) = judge_claims([run_with({"b": leads[:1], "c": leads[1:]}, readings=readings)])
    assert (judged.verdict, judged.other_readings, len(judged.readings)) == (expected, others, 4)


def test_a_probes_reading_is_never_the_main_one_and_borrows_no_cells():
    pooled = run_with({"b": [-1, -1, -1]}, reading={"selection": "pooled"})
    nested = run_with({"b": [1]}, reading={"selection": "nested"}, paper={"scored": False})
    (judged,) = judge_claims([nested, pooled])
    assert judged.verdict == "contradicted"
    assert (
        judged.other_readings == "Other readings: supported with selection: nested (1 of 3 sets)."
    )


@pytest.mark.parametrize(
    ("bound", "expected"), [(70, "supported"), (79, "not shown"), (90, "contradicted")]
)
def test_a_claim_against_a_bound(bound, expected):
    assert verdict(run_with({"b": [0]}, bound=bound)) == expected


@pytest.mark.parametrize(
    ("where", "expected", "shown"), [("most", "supported", 99.5), ("all", "contradicted", 60)]
)
def test_against_a_bound_the_figure_is_on_the_verdicts_side_of_it(where, expected, shown):
    values = {
        ("1", f"set{k}", "rate=0.8", "a", "mean_pct"): np.full(20, mean)
        for k, mean in enumerate([100.0, 99.5, 60.0])
    }
    claim = CLAIM | {"bound": 99, "where": where}
    run = results(values, 20, paper={"id": "wu-admm", "claims": [claim]})
    assert (verdict(run), effect(run).mean) == (expected, shown)


def test_an_interval_stops_where_the_measure_does():
    values = {("1", "set", "rate=0.8", "a", "mean_pct"): np.array([100.0, 100.0, 70.0])}
    run = results(values, 3, paper={"id": "wu-admm", "claims": [CLAIM | {"bound": 50}]})
    assert str(effect(run)) == "90% (47% to 100%)"


def test_in_some_cases_is_judged_on_single_draws():
    def judged(rival):
        values = {
            ("1", "set", "rate=0.8", name, "mean_pct"): scores
            for name, scores in (("a", SPLITS), ("b", rival))
        }
        claim = CLAIM | {"where": "draws"}
        run = results(values, 20, paper={"id": "wu-admm", "claims": [claim]})
        return verdict(run), effect(run).mean

    assert judged(SPLITS + np.resize([-1, 2, 2, 0], 20)) == ("supported", 25)
    assert judged(SPLITS) == ("no difference", 0)


@pytest.mark.parametrize(
    ("ours", "theirs", "ratio"),
    [
        ([70, 80, 80], [80, 80, 80], 10 / 3),  # at equal limits it would look 3 times faster
        ([80, 90, 90], [60, 70, 80], 1 / 300),  # only the poorer best is within both's reach
        ([79.6, 80, 80], [79.4, 80, 79], 1 / 30),  # half a point is a tie
    ],
)
def test_speed_is_the_time_to_the_same_quality(ours, theirs, ratio):
    limits, values = [1, 10, 100], {}
    for method, scores, a_step in (("a", ours, 1.0), ("b", theirs, 3.0)):
        for limit, score in zip(limits, scores, strict=True):
            cell = "1", "set", f"rate=0.8;max_iter={limit}", method
            values[*cell, "mean_pct"] = np.full(5, float(score))
            values[*cell, "cpu_s"] = np.full(5, a_step * limit)
    claim = CLAIM | {"metric": "cpu_s", "relation": "lower", "same": "mean_pct"}
    run = results(values, 5, sweep={"max_iter": limits}, paper={"id": "wu-admm", "claims": [claim]})
    assert np.exp(effect(run).mean) == pytest.approx(ratio)


@pytest.mark.parametrize(
    ("rival", "expected"),
    [
        ((1.1,), "no difference"),
        ((1.4,), "not shown"),
        ((1.6,), "supported"),
        ((0.6,), "contradicted"),
        (None, "supported"),
    ],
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
    claims = [each for each in judge_claims([run]) if each.on_paper]
    verdicts = [reading.verdict for each in claims for reading in each.on_paper]
    assert "supported" in verdicts and "contradicted" not in verdicts


@pytest.mark.parametrize(("unprinted", "is_judged"), [([], True), (["svm-rbf", "qsmpm"], False)])
def test_the_papers_own_figures_are_judged_only_if_it_has_most_rivals(unprinted, is_judged):
    rivals = ["ksvm01", *unprinted]
    values = {("II", "bupa", "", name, "cpu_s"): SPLITS for name in ("qssvm01", *rivals)}
    claim = {"text": "fast", "method": "qssvm01", "metric": "cpu_s", "relation": "lower"}
    paper = {"id": "wu-admm", "claims": [claim]}
    (found,) = judge_claims([results(values, 20, paper=paper, protocol={"kind": "kfold"})])
    assert found.readings and bool(found.on_paper) == is_judged
