"""Which published means count as gaps, and what counts as their cause."""

import pytest
from made_up import results

from l01bench.reports.papers.scorecard import scorecards

PAPER = {"id": "li-song-newton", "repeats": 50}
CELL = "III", "iris", "rate=0.2"  # the paper's ADMM has 53.98


def causes(ours, other=None, spread=1.0, **explanation):
    runs = [results({(*CELL, "admm", "mean_pct"): (ours, spread)}, paper=PAPER)]
    if other:
        explains = [{"row": "probe", "cause": "this"} | explanation]
        paper = PAPER | {"scored": False, "explains": explains}
        runs.append(results({(*CELL, "probe", "mean_pct"): (other,)}, paper=paper))
    return [gap.cause for gap in scorecards(runs)[0].gaps]


def test_a_gap_is_over_three_points_either_way():
    assert [causes(ours) for ours in (50.9, 51, 56.9, 57.1)] == [["unknown"], [], [], ["unknown"]]


@pytest.mark.parametrize(
    ("ours", "other", "options", "expected"),
    [
        (90, 56, {}, "this"),
        (90, 58, {}, "unknown"),
        (58, 56.5, {}, "unknown"),  # near, but it closes less than half of the gap
        (90, 56, {"methods": "sqssvm"}, "unknown"),
        (90, 56, {"datasets": "wine"}, "unknown"),
        (90, 70, {"at_most": True}, "this"),
        (90, 50, {"at_most": True}, "unknown"),
    ],
)
def test_a_cause_must_be_shown_by_a_run(ours, other, options, expected):
    assert causes(ours, other, **options) == [expected]


def test_noise_is_a_cause_only_where_the_margin_covers_the_gap():
    assert "Noise" in causes(58, spread=20)[0] and causes(70, spread=20) == ["unknown"]


@pytest.mark.parametrize(
    ("dataset", "ours", "expected"),
    [
        ("madelon", 24, "stopped far"),  # FAPG has 40.6 at R_KKT = 0.23
        ("madelon", 10, "unknown"),  # no solver of the paper agrees with ours
        ("splice", 40, "unknown"),  # FAPG's R_KKT is small here
    ],
)
def test_a_printed_residual_is_a_cause_if_the_papers_solved_fit_agrees(dataset, ours, expected):
    key = "2", dataset, "kernel=linear", "fapg", "train_error_pct"
    (card,) = scorecards([results({key: (ours,)}, paper={"id": "niu-sssnal"})])
    (gap,) = card.gaps
    assert expected in gap.cause


def test_a_row_with_no_settings_speaks_for_every_setting():
    explains = [{"row": "probe", "cause": "this"}]
    ours = results({(*CELL, "admm", "mean_pct"): (90, 1.0)}, paper=PAPER)
    probe = {("III", "iris", "", "probe", "mean_pct"): (55,)}
    other = results(probe, paper=PAPER | {"scored": False, "explains": explains})
    assert [gap.cause for gap in scorecards([ours, other])[0].gaps] == ["this"]
