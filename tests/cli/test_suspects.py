"""A trial that falls short of its own tuning is marked, counted and listed."""

from pathlib import Path

import numpy as np
import pytest
from commands import trials

from l01bench.trial.sanity_checks import Score, suspicion


@pytest.mark.parametrize("selection", ["nested", "pooled"])
def test_a_test_file_unlike_the_training_rows_is_noticed(l01bench, selection):
    y = np.arange(80) % 2
    x = 4 * y + np.random.default_rng(0).random(80)
    for name, values in {"train": x, "same": x + 0.1, "turned": 5 - x, "far": x + 50}.items():
        np.savetxt(f"{name}.csv", np.c_[values, y], "%.4g", ",")
    data = (f"{{path: train.csv, test: {n}.csv, as: {n}}}" for n in ("same", "turned", "far"))
    Path("mine.yaml").write_text(
        f"data: [{', '.join(data)}]\nprotocol: {{kind: official}}\nstatistics: []\n"
        f"tuning: {{selection: {selection}}}\nmethods: [{{name: logistic, tune: {{C: [1, 9]}}}}]\n"
    )
    output = l01bench("run", "mine.yaml", "-j", 1)
    rows = [row for row in trials("runs/mine") if not row.get("search")]
    assert [row.get("suspect") for row in rows] == [None, "far below", "one class"]
    assert [row["tuning_score"] for row in rows] == [1, 1, 1]
    assert "50.00 ‡" in output and "100.00 ‡" not in output
    assert "1 trial that answered one class where tuning promised better: logistic 1" in output
    assert "‡" not in Path("runs/mine/table.tex").read_text()
    l01bench("report", "runs")
    listed = Path("runs/report.html").read_text().partition("fell short of their tuning")[2]
    assert listed.count("C = 9") == 2 and "50.0%" in listed


@pytest.mark.parametrize(
    ("tuning", "test", "others", "expected"),
    [
        (Score(0.98, 360, 0.5, 0.5), Score(0.88, 1480, 0.5, 0.6), 740, "far below"),
        (Score(0.98, 1e5, 0.5, 0.5), Score(0.97, 1e5, 0.5, 0.5), 5e4, None),
        (Score(0.72, 64, 0.58, 0.6), Score(0.44, 16, 0.56, 0.6), 7, None),
        (Score(0.62, 64, 0.58, 0.9), Score(0.56, 30, 0.56, 1), 13, None),
        (Score(1, 169, 0.4, 0.4), Score(8 / 9, 9, 0.4, 0.4), 5, None),
        (Score(0.9, 98, 0.5, 0.5), Score(0.5, 2, 0.5, 1), 1, None),
        (Score(0.99, 2000, 0.96, 0.96), Score(0.96, 500, 0.96, 1), 20, "one class"),
    ],
)
def test_the_noise_of_few_rows_is_allowed_for(tuning, test, others, expected):
    assert suspicion(tuning, test, others, False) == expected


def test_a_row_that_takes_anothers_pooled_pick_is_listed_too(l01bench):
    y = np.arange(80) % 2
    x = 4 * y + np.random.default_rng(0).random(80)
    for name, values in {"train": x, "turned": 5 - x}.items():
        np.savetxt(f"{name}.csv", np.c_[values, y], "%.4g", ",")
    Path("mine.yaml").write_text(
        "data: {path: train.csv, test: turned.csv}\nprotocol: {kind: official}\nstatistics: []\n"
        "tuning: {selection: pooled}\nmethods:\n  - {name: logistic, tune: {C: [1, 9]}}\n"
        "  - {name: copy, use: logistic, tuned_as: logistic}\n"
    )
    l01bench("run", "mine.yaml", "-j", 1)
    l01bench("report", "runs")
    assert "that of logistic" in Path("runs/report.html").read_text()
