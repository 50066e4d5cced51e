"""Our means against the published ones."""

import numpy as np
import pytest
from made_up import results

from l01bench.reports.papers.published_means import judge_paper, tally, time_order
from l01bench.reports.results import Key, published


def verdict(value, spread, repeats=50, **paper):
    key = Key("III", "iris", "rate=0.2", "sqssvm", "mean_pct")
    run = results(
        {key: (value, spread)}, repeats, paper={"id": "li-song-newton", "repeats": 50} | paper
    )
    return {item.key: item.verdict for item in judge_paper([run])}[key]


def test_the_margin_is_students():
    # The paper has 91.88 with a deviation of 4.5, so the margin is t(98) √(2 · 4.5² / 50) = 1.786.
    found = [verdict(91.88 + shift, 4.5) for shift in (-1.79, -1.78, 1.78, 1.79)]
    assert found == ["worse", "matches", "matches", "better"]
    assert verdict(91.88, 1, not_comparable=[{"why": "no"}]) == "not comparable"


def test_a_margin_over_two_points_is_inconclusive_unless_the_gap_is_clear():
    # With three repeats t is about 4, so a gap of three standard errors shows nothing.
    found = [verdict(value, 4.5, repeats=3) for value in (91.88, 84, 70)]
    assert found == ["inconclusive", "inconclusive", "worse"]


@pytest.mark.parametrize(
    ("paper", "counted", "distinct"),
    [
        ("li-song-newton", [], 8 * 4 * 4 - 4),  # no minimum or maximum, and no SQSSVM on skin
        ("niu-sssnal", ["sssnal"], 2 * (28 + 29)),
    ],
)
def test_the_headline_counts_distinct_means(paper, counted, distinct):
    run = results({("1", "a", "", "b", "macc"): (1,)}, paper={"id": paper, "counted": counted})
    assert sum(tally(judge_paper([run])).values()) == distinct


def test_a_figure_in_two_tables_is_judged_once():
    printed = [key[1:] for key in published("wu-admm") if key.metric == "macc"]
    run = results({("1", "a", "", "b", "macc"): (1,)}, paper={"id": "wu-admm"})
    assert len(judge_paper([run])) == len(set(printed)) == len(printed) - 14


def test_a_lower_error_is_better_and_the_first_row_with_the_printed_name_counts():
    errors = {"theirs": 15.0, "sssnal": 30.0}
    values = {
        ("2", "splice", "kernel=linear", m, "train_error_pct"): (e,) for m, e in errors.items()
    }
    methods = [{"name": "theirs", "published_as": "sssnal"}, "sssnal"]
    run = results(values, 1, methods=methods, paper={"id": "niu-sssnal"})
    judged = judge_paper([run])
    assert [item.verdict for item in judged if item.verdict != "not run"] == ["better"]


def test_times_are_compared_by_order_alone():
    times = {"subgd": 1, "dca": 5, "spadmm": 2}  # the paper has spadmm < subgd < dca
    values = {("2", "toy", "steps=100", method, "time_s"): (t,) for method, t in times.items()}
    assert time_order([results(values, paper={"id": "tian-so-ramp"})]) == (2, 3)


@pytest.mark.parametrize(("lowest", "expected"), [(84.9, "matches"), (85.6, "better")])
def test_a_single_published_draw_matches_if_it_is_within_the_range_of_ours(lowest, expected):
    key = Key("1", "squares", "n=100", "L2-K1", "test_pct")  # the paper has 85
    run = results({key: np.linspace(lowest, 95, 12)}, 12, paper={"id": "mo-ye-splitting"})
    assert {item.key: item.verdict for item in judge_paper([run])}[key] == expected
