"""The stored results still hold, and the check notices when they do not."""

import csv
import json
import shutil
from pathlib import Path

import pytest
from commands import ROOT, finish, start, write_csv

from l01bench.config.extends import bundled_configs
from l01bench.config.load import load_experiment
from l01bench.config.source_copy import stored_experiment
from l01bench.data.catalogue.entries import DataFile, Entry, FileLayout, catalogue
from l01bench.reports.results import find_results, read_results
from l01bench.trial.timing import timed_fit

STORED = find_results(ROOT / "results")


@pytest.fixture(scope="module")
def runs():
    return [read_results(path) for path in STORED.values()]


@pytest.mark.slow
def test_one_experiment_from_each_paper_needs_no_mirror_and_has_not_moved(l01bench):
    names = [
        "li-song-artificial",
        "niu-small",
        "tian-so-stationarity",
        "mo-ye-convergence",
        "wu-outliers",
    ]
    output = l01bench("check", *names)
    assert all(f"{name}: " in output for name in names) and output.count(" values, 0 moved") == 5


def test_the_stored_results_are_of_the_bundled_configs_and_complete():
    assert set(STORED) == set(bundled_configs())
    for name, path in bundled_configs().items():
        stored = read_results(STORED[name])
        assert (stored.config, stored.record["profile"]) == (
            load_experiment(path).config,
            "standard",
        )
        allowed = {(d, m.name) for m in stored.config.methods for d in m.may_time_out}
        for (dataset, _, method), cell in stored.cells.items():
            for status, *_ in cell.get("failures", ()):
                assert status == "timeout" and (dataset, method) in allowed


def test_an_altered_table_fails_and_the_cell_is_named(l01bench):
    table = Path(shutil.copytree(STORED["niu-small"], "stored/niu-small")) / "table.csv"
    rows = list(csv.reader(table.read_text().splitlines()))
    changed = next(row for row in rows if row[4] == "test_error_pct")
    changed[5] = str(float(changed[5]) + 1.5)
    next(row for row in rows if row[4] == "time_s")[5] = "1000"
    rows.remove(next(row for row in rows if row[4] == "objective"))
    table.write_text("".join(",".join(row) + "\n" for row in rows))
    output = l01bench("check", "--against", "stored", status=1)
    assert "2 moved" in output and "objective: not in the stored table" in output
    assert "table S, wine, kernel=linear, sssnal, test_error_pct: stored" in output


@pytest.mark.slow
def test_a_damaged_solver_fails_the_check_and_is_not_served_from_stored_trials(tmp_path):
    for folder in ("l01bench", "configs", "datasets"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("compiled"))
    (tmp_path / "own.yaml").write_text(
        "data: {name: wine, positive: [1]}\nprotocol: {repeats: 2}\nmethods: [subgd, qsmpm]\n"
        "tables: [{id: 1, metrics: [objective]}]\n"
    )

    def command(*arguments, status=0):
        process = start(*arguments, "--jobs", 1, folder=tmp_path, env={"PYTHONPATH": str(tmp_path)})
        return finish(process, status)

    command("run", "own.yaml")
    solver = tmp_path / "l01bench/solvers/minimax.py"
    assert "np.sqrt(variances @ w**2)" in solver.read_text()
    solver.write_text(solver.read_text().replace("np.sqrt(variances @ w**2)", "variances @ w**2"))
    output = command("check", "--against", "runs", status=1)
    assert "1 moved" in output and "qsmpm, objective: stored" in output
    assert "4 trials, 2 reused" in command("run", "own.yaml")


@pytest.mark.parametrize(
    ("file", "damage", "message"),
    [
        ("run.json", lambda text: text[:200], "run.json, line"),
        ("run.json", lambda text: json.dumps(json.loads(text) | {"format": 9}), "format version 9"),
        ("run.json", lambda text: "[]", "is not the record of a run"),
        ("table.csv", lambda text: text + "S,wine,,a,kkt,soon,\n", "table.csv, line"),
    ],
)
def test_a_damaged_run_is_named(l01bench, file, damage, message):
    path = Path(shutil.copytree(STORED["niu-small"], "runs/niu-small")) / file
    path.write_text(damage(path.read_text()))
    assert message in l01bench("report", status=2)


def test_a_test_file_that_only_one_run_had_is_listed_and_not_compared(l01bench, monkeypatch):
    train, test = (DataFile(f"toy{end}", 20) for end in ("", ".t"))
    toy = Entry("toy", 20, 1, "none", FileLayout("libsvm"), train=train, test=test)
    monkeypatch.setitem(catalogue(), "toy", toy)
    rows = "".join(f"{k % 2} 1:{k % 2 + k / 30}\n" for k in range(20))
    Path("cache").mkdir()
    Path("cache/toy").write_text(rows)
    Path("mine.yaml").write_text(
        "data: [toy]\nprotocol: {kind: official}\nmethods: [svm-linear]\n"
        "tables: [{id: 1, metrics: [train_error_pct, test_error_pct, test_file_rows]}]\n"
    )
    l01bench("run", "mine.yaml", "--out", "without")
    Path("cache/toy.t").write_text(rows)
    output = l01bench("check", "--against", "without")
    assert "1 values, 0 moved" in output and "new: the test file of toy" in output
    l01bench("run", "mine.yaml", "--out", "with")
    Path("cache/toy").write_text(rows.replace("1:0.0", "1:0.01"))
    assert "the data is not what" in l01bench("check", "--against", "without", status=1)
    Path("cache/toy").write_text(rows)
    Path("cache/toy.t").unlink()
    assert "not compared: the test file" in l01bench("check", "--against", "with")


def test_every_stored_config_can_be_trained_again(runs):
    for path, run in zip(STORED.values(), runs, strict=True):
        assert stored_experiment(run.record, path).config == run.config


def test_a_run_that_left_out_what_its_config_refers_to_can_be_checked_and_predict(l01bench):
    write_csv("rows.csv")
    Path("wide.yaml").write_text(
        "data: [iris, wine]\nprotocol: {repeats: 2}\n"
        "methods: [newton, {name: svm-rbf, time_limit: 60, may_time_out: [wine]}]\n"
        "caps: [{methods: [newton], datasets: [wine], repeats: 1}]\n"
    )
    Path("mine.yaml").write_text("extends: wide.yaml\ndata: [{path: rows.csv, label: outcome}]\n")
    l01bench("run", "mine.yaml", "--jobs", 1)
    assert " 0 moved" in l01bench("check", "--against", "runs", "--jobs", 1)
    l01bench("predict", "runs/mine", "rows.csv", "--output", "labels.csv")
    assert len(Path("labels.csv").read_text().splitlines()) == 61


def test_a_check_neither_draws_nor_repeats_a_fit_for_its_time(l01bench, monkeypatch):
    Path("mine.yaml").write_text(
        "data: iris\nprotocol: {repeats: 2}\nmethods: [svm-rbf]\nrefit_seconds: 0.01\n"
        "figures: [{id: 1, kind: means, metric: mean_pct}]\n"
    )
    l01bench("run", "mine.yaml", "--debug")
    asked = []
    monkeypatch.setattr(
        "l01bench.trial.run.timed_fit", lambda *a: asked.append(a[-1]) or timed_fit(*a)
    )
    monkeypatch.delattr("l01bench.reports.figures.drawing.draw_figure")
    assert " 0 moved" in l01bench("check", "runs/mine", "--debug")
    assert asked == [0, 0]


def test_a_moved_mean_says_how_many_of_its_splits_differ(l01bench):
    Path("mine.yaml").write_text(
        "data: iris\nprotocol: {repeats: 4}\nmethods: [majority]\n"
        "tables: [{id: 1, metrics: [mean_pct]}]\n"
    )
    l01bench("run", "mine.yaml", "--debug")
    table, path = Path("runs/mine/table.csv"), Path("runs/mine/run.json")
    record = json.loads(path.read_text())
    record["cells"][0]["splits"]["mean_pct"][2] += 20
    path.write_text(json.dumps(record))
    table.write_text(table.read_text().replace(",33.3", ",38.3"))
    output = l01bench("check", "runs/mine", "--debug", status=1)
    assert "1 moved" in output and "(splits that differ: 1 of 4)" in " ".join(output.split())


# The last bit of a row decides two answers, and `side` stands for a processor.
ON_A_TIE = """
import numpy as np


class OnATie:
    def fit(self, X, y):
        self.slips = {slips} + 2 * ((X.max().view(np.int64) + {side}) % 2)
        return self

    def predict(self, X):
        answers = np.where(X[:, 0] > 0, "b", "a")
        answers[: self.slips] = "a"
        return answers
"""


@pytest.mark.parametrize(("slips", "status"), [(0, 0), (9, 1)], ids=["a tie", "a regression"])
def test_a_tie_that_rounding_tipped_passes_and_a_regression_beside_it_fails(
    l01bench, slips, status
):
    rows = [(1 + k / 7, "b") for k in range(20)] + [(-1 - k / 7, "a") for k in range(20)]
    Path("rows.csv").write_text("u,outcome\n" + "".join(f"{u},{label}\n" for u, label in rows))
    Path("mine.yaml").write_text(
        "data: {path: rows.csv, label: outcome}\nprotocol: {kind: whole}\nscale: none\n"
        "methods: [{name: mine, estimator: 'tie.py:OnATie'}]\n"
        "tables: [{id: 1, metrics: [train_pct]}]\n"
    )
    Path("tie.py").write_text(ON_A_TIE.format(slips=0, side=0))
    l01bench("run", "mine.yaml", "--debug")
    Path("tie.py").write_text(ON_A_TIE.format(slips=slips, side=1))
    output = l01bench("check", "runs/mine", "--debug", status=status)
    assert ("0 moved, 1 tipped by rounding" if status == 0 else "1 moved\n") in output


def test_an_older_runs_share_of_converged_constants_is_not_a_move(l01bench):
    Path("mine.yaml").write_text(
        "data: {name: wine, classes: [1, 3]}\nprotocol: {repeats: 2}\n"
        "methods: [{name: admm, params: {C: 0.01, sigma: 10}}]\n"
        "tables: [{id: 1, metrics: [converged_pct, constant_pct]}]\n"
    )
    l01bench("run", "mine.yaml", "--debug")
    table, record = Path("runs/mine/table.csv"), Path("runs/mine/run.json")
    assert ",converged_pct,0," in table.read_text() and ",constant_pct,100," in table.read_text()
    table.write_text(table.read_text().replace(",converged_pct,0,", ",converged_pct,100,"))
    assert "1 moved" in l01bench("check", "runs/mine", "--debug", status=1)
    record.write_text(json.dumps(json.loads(record.read_text()) | {"format": 3}))
    assert " 0 moved" in l01bench("check", "runs/mine", "--debug")
