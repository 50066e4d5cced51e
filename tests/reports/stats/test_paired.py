"""Label noise and paired differences, from a config to its tables."""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from l01bench.reports.results import read_results
from l01bench.reports.stats.paired import contrasted

CONFIG = """
name: noisy
data: [{generate: line, rows: 60}, {generate: circle, rows: 60}]
protocol: {repeats: 5}
noise: {kinds: [uniform, farthest], rates: [0, 0.25]}
methods:
  - {name: memory, estimator: "sklearn.neighbors:KNeighborsClassifier", params: {n_neighbors: 1}}
  - {name: twin, estimator: "sklearn.neighbors:KNeighborsClassifier", tune: {n_neighbors: [1]}}
  - {name: vote, estimator: "sklearn.neighbors:KNeighborsClassifier", params: {n_neighbors: 7}}
contrasts: [{id: 2, metric: test_pct, pairs: [[twin, memory], [vote, memory]]}]
statistics: []
"""


def test_every_method_gets_the_same_flips_and_differences_are_paired(l01bench):
    Path("noisy.yaml").write_text(CONFIG)
    l01bench("run", "noisy.yaml", "--jobs", 1)
    folder = Path("runs/noisy")
    results = read_results(folder)
    found = contrasted(results, results.config.contrasts[0])
    assert list(found) == ["rate=0.8;clean", "rate=0.8;uniform=0.25", "rate=0.8;farthest=0.25"]
    assert all(
        pairs[0].overall.mean == 0 and pairs[0].tally == {"equal": 2} for pairs in found.values()
    )

    rows = sorted(
        map(json.loads, (folder / "trials.jsonl").read_text().splitlines()),
        key=lambda row: row.get("repeat", -1),
    )

    def scores(method, setting):
        names = "line", f"rate=0.8;{setting}", method
        own = [r for r in rows if (r.get("dataset"), r.get("setting"), r.get("method")) == names]
        return 100 * np.array([row["test_accuracy"] for row in own])

    assert scores("memory", "uniform=0.25").mean() < scores("memory", "clean").mean() - 10
    test = stats.ttest_rel(scores("vote", "uniform=0.25"), scores("memory", "uniform=0.25"))
    ours = found["rate=0.8;uniform=0.25"][1].by_dataset["line"]
    assert (ours.mean - ours.margin(), ours.mean + ours.margin()) == pytest.approx(
        test.confidence_interval(), abs=1e-4
    )
    assert (
        "vote − memory" in (folder / "table.md").read_text() and (folder / "figure-2.png").exists()
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("noise.rates=[0.5]", "less than 0.5"),
        ("noise.kinds=[far]", "farthest"),
        ("contrasts.0.pairs=[[vote, memori]]", "unknown method 'memori'"),
    ],
)
def test_mistakes_are_refused_before_any_work(l01bench, change, message):
    Path("noisy.yaml").write_text(CONFIG)
    assert message in l01bench("run", "noisy.yaml", "--set", change, status=2)
