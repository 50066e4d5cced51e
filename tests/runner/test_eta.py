"""Caps on a run's effort, the note that follows from them, and what a run says it will cost."""

import json
import re
from collections import Counter
from pathlib import Path

import pytest
from commands import trials

from l01bench.config.load import load_experiment
from l01bench.data.catalogue.loading import Sources
from l01bench.runner.datasets import load_datasets
from l01bench.runner.eta import Eta
from l01bench.runner.plan import cells_of

CONFIG = """
data: [{name: wine, positive: [2]}, {name: iris, classes: [versicolor, virginica]}]
protocol: {repeats: 3}
methods:
  - {name: svm-rbf, tune: {C: [0.01, 1, 100], gamma: [0.1, 1, 10]}}
  - {name: libsvm, tuned_as: svm-rbf}
  - majority
caps:
  - {methods: [libsvm], repeats: 2}
  - {methods: [majority], datasets: [iris], repeats: 0}
  - {datasets: [wine], budget: 4, max_rows: 60}
paper: {id: wu-admm, setup: {protocol: {repeats: 3}, values: {C: [1, 100]}}}
"""


@pytest.fixture
def run(l01bench):
    Path("mine.yaml").write_text(CONFIG)
    return lambda *more, **options: l01bench("run", "mine.yaml", "--jobs", 1, *more, **options)


@pytest.mark.parametrize(("selection", "searches"), [("nested", 0), ("pooled", 2)])
def test_a_dry_run_counts_the_trials_of_the_real_one(run, selection, searches):
    chosen = "--set", f"tuning.selection={selection}"
    assert f"{13 + searches} trials to do and 0 to reuse" in run("--dry-run", *chosen)
    assert not Path("runs").exists()
    run(*chosen)
    rows = trials(Path("runs/mine"))
    fits = Counter(row["method"] for row in rows if not row.get("search"))
    assert fits == {"svm-rbf": 6, "libsvm": 4, "majority": 3} and len(rows) == 13 + searches
    assert f": 0 trials to do and {13 + searches} to reuse" in run("--dry-run", *chosen)
    more = run("--dry-run", *chosen, "--set", "protocol.repeats=4")
    assert re.search(
        rf": 3 trials to do and {13 + searches} to reuse, about \d+ s on 1 core\.", more
    )
    assert "0 to reuse" in run("--dry-run", "--fresh", *chosen)

    found = {(r["dataset"], r["repeat"], r["method"]): r for r in rows if not r.get("search")}
    for (dataset, repeat, method), row in found.items():
        if method == "libsvm":
            other = found[dataset, repeat, "svm-rbf"]
            for field in ("chosen", "tuning_score", "test_accuracy"):
                assert row.get(field) == other.get(field)


def test_the_note_on_departures_follows_the_settings(run):
    run("--set", "protocol.train_rates=[0.5]")
    note = re.search("Departures.*", Path("runs/mine/table.md").read_text())[0]
    assert note.partition(": ")[2].split(". ") == [
        "Training rates of 0.5, not 0.8",
        "Tuning on at most 60 rows for svm-rbf on wine",
        "At most 4 grid points for svm-rbf on wine",
        "C takes 0.01 and 1 and 100, not 1 and 100, for svm-rbf",
        "2 repeats, not 3, for libsvm",
        "Not run for majority on iris.",
    ]


def test_a_config_that_extends_ours_gets_its_own_note(l01bench):
    Path("mine.yaml").write_text(
        "extends: htru2\ndata: {name: wine, positive: [2]}\nmethods: [sqssvm]\n"
        "protocol.repeats: 2\n"
    )
    l01bench("run", "mine.yaml", "--jobs", 1)
    note = re.search("Departures.*", Path("runs/mine/table.md").read_text())[0]
    assert note == "Departures from the paper (standard profile): 2 repeats, not 50."


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("methods.libsvm.tuned_as=svm-rb", "unknown method to tune as: 'svm-rb'"),
        ("methods.majority.tuned_as=svm-rbf", "unknown parameter of majority: 'C'"),
        ("caps.0.repeats=-1", "greater than or equal to 0"),
        ("protocol.test_scale=own", "belongs to kind: official"),
    ],
)
def test_mistakes_are_refused(run, change, message):
    assert message in run("--set", change, status=2)


def test_a_forecast_scales_with_rows_and_grid_and_then_follows_what_it_sees(tmp_path):
    (tmp_path / "a.yaml").write_text(
        "data: {generate: circle, rows: 750}\n"
        "methods: [{name: a, estimator: 'sklearn.svm:SVC', tune: {C: [1, 2, 3, 4]}},\n"
        "  {name: b, estimator: 'sklearn.svm:NuSVC'}]\n"
    )
    experiment = load_experiment(tmp_path / "a.yaml")
    datasets = load_datasets(experiment, Sources.from_env())[0]
    known, new = cells_of(experiment, datasets)
    cost = {
        "kind": "svm:SVC",
        "method": "a",
        "dataset": "x",
        "tuning": False,
        "rows": 200,
        "seconds": 1,
    }
    (tmp_path / "run.json").write_text(json.dumps({"costs": [cost]}))
    eta, waiting = Eta(datasets, tmp_path), Counter({known: 10, new: 5})
    # A fit on 600 rows, after twelve on 400.
    assert eta.seconds(waiting) == (10 * (9 + 12 * 4), {"b": 5})
    eta.see(known, {"trial_s": 2.0})
    assert eta.seconds_left(waiting + Counter({new.pooled_search(): 1})) == 30
    eta.see(new, {"trial_s": 1.0})
    assert eta.seconds(waiting) == (25, {})
