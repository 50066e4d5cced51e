"""Which published means count as gaps, and what counts as their cause."""

import numpy as np
import pytest
from made_up import results

from l01bench.config.schema import Explanation
from l01bench.reports.papers.gaps import Column
from l01bench.reports.papers.published_means import JudgedMean, MeanVerdict
from l01bench.reports.papers.scorecard import scorecards
from l01bench.reports.results import Key

PAPER = {"id": "li-song-newton", "repeats": 50}
RATES = [0.2, 0.4, 0.6, 0.8]
PRINTED = np.array([53.98, 51.37, 52.55, 56.00])
"""The paper's ADMM on iris."""


def column(method, values, spread=None):
    cells = (("III", "iris", f"rate={rate}", method, "mean_pct") for rate in RATES)
    return {cell: (value, spread) for cell, value in zip(cells, values, strict=False)}


def causes(ours, other=None, spread=1.0, **explanation):
    """Both are distances from the paper's figures, from the first rate on."""
    runs = [results(column("admm", PRINTED[: len(ours)] + ours, spread), paper=PAPER)]
    if other:
        explains = [{"row": "probe", "methods": "admm", "cause": "this"} | explanation]
        paper = PAPER | {"scored": False, "explains": explains}
        runs.append(results(column("probe", PRINTED[: len(other)] + other), paper=paper))
    return [gap.cause for gap in scorecards(runs)[0].gaps]


def test_a_gap_is_over_three_points_either_way():
    assert [causes([k]) for k in (-3.1, -2.9, 2.9, 3.1)] == [["unknown"], [], [], ["unknown"]]


@pytest.mark.parametrize(
    ("ours", "other", "options", "expected"),
    [
        ([30, 30, 1, 1], [2, -1, 0, 2], {}, ["this", "this"]),
        ([30, 4, 1, 1], [2, 2.5, 0, 2], {}, ["this", "unknown"]),  # it must close half the gap
        ([30, 30, 30, 1], [0, 0, 9, 0], {}, ["unknown"] * 3),  # it misses part of the column
        ([30], [0], {}, ["unknown"]),  # one cell is no column
        ([30, 30], [0, 0], {"methods": "sqssvm"}, ["unknown"] * 2),
        ([30, 30], [0, 0], {"datasets": "wine"}, ["unknown"] * 2),
    ],
)
def test_a_setting_must_fit_the_column(ours, other, options, expected):
    assert causes(ours, other, **options) == expected


@pytest.mark.parametrize(("ours", "fits"), [(20.0, True), (1.0, False)])
def test_a_setting_that_opens_a_new_gap_explains_nothing(ours, fits):
    key = Key("III", "iris", "", "admm", "mean_pct")
    cells = [(JudgedMean(key, 50.0, MeanVerdict.BETTER, 70.0), 50.0)] * 9
    cells.append((JudgedMean(key, 50.0, MeanVerdict.BETTER, 50 + ours), 60.0))
    assert Column("probe", Explanation(cause="this"), cells).fits is fits


@pytest.mark.parametrize(
    ("ours", "constant", "expected"),
    [(30, 0.4, "this"), (30, 2, "unknown"), (30, 20, "unknown"), (-20, 0, "unknown")],
)
def test_a_constant_must_equal_the_figure_and_cannot_excuse_ours(ours, constant, expected):
    assert causes([ours], [constant], at_most=True) == [expected]


def test_our_own_noise_is_no_cause():
    assert causes([4], spread=20) == ["unknown"]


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
    explains = [{"row": "probe", "methods": "admm", "cause": "this"}]
    ours = results(column("admm", [90, 90], 1.0), paper=PAPER)
    probe = {("III", "iris", "", "probe", "mean_pct"): (53.5,)}
    other = results(probe, paper=PAPER | {"scored": False, "explains": explains})
    assert [gap.cause for gap in scorecards([ours, other])[0].gaps] == ["this"] * 2
