from pathlib import Path

import numpy as np
import pytest
from commands import trials


def run(l01bench, tune, more=""):
    X = np.random.default_rng(0).uniform(0, 5, (500, 2))
    np.savetxt("board.csv", np.c_[X, np.floor(X).sum(axis=1) % 2], "%.5g", ",")
    Path("mine.yaml").write_text(
        f"data: {{path: board.csv}}\nprotocol: {{repeats: 1}}\n{more}\n"
        f"methods: [{{name: svm-rbf, tune: {tune}}}]\n"
    )
    l01bench("run", "mine.yaml", "--debug")
    return trials("runs/mine")


@pytest.mark.parametrize("more", ["", "tuning: {selection: pooled, metric: auc}"])
def test_our_search_finds_the_squares_of_a_checkerboard(l01bench, more):
    rows = run(l01bench, "{C: search, gamma: search}", more)
    assert rows[-1]["test_accuracy"] > 0.85 and rows[0]["chosen"]["gamma"] > 2


def test_lists_beside_a_search_are_kept_to(l01bench):
    (row,) = run(l01bench, "{C: search, gamma: [scale, 10], kernel: [linear, rbf]}")
    assert (row["chosen"]["gamma"], row["chosen"]["kernel"]) == (10, "rbf")
