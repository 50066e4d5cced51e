import shlex
from pathlib import Path

import numpy as np
import pytest
from commands import table, trials, write_csv
from scipy import stats

from l01bench import load_run
from l01bench.data.readers import reading
from l01bench.reports.results import read_results

QUICKLY = "--set", "protocol.repeats=2", "--set", "methods=[svm-linear, majority]", "--debug"
ALSO = "--also", "ramp", "--also", "splitting"


def test_compare_says_what_it_read_and_writes_a_config_that_repeats_it(l01bench):
    write_csv("my data.csv")
    command = "compare", "my data.csv", "--set", "protocol.repeats=2", "--debug"
    output = l01bench(*command)
    assert (
        "60 rows and 5 features" in output
        and "'outcome', with 2 classes: no (30), yes (30)" in output
    )
    assert "site" in output
    folder = Path("runs/compare-my-data")
    first = table(folder)
    scores = {row["method"]: float(row["value"]) for row in first if row["metric"] == "mean_pct"}
    assert scores.pop("majority") == 50 and len(scores) == 6 and min(scores.values()) > 80
    assert output.splitlines()[-1].startswith("Best is") and "tied with it" in output
    assert not {"Var", "rate=0.8", "Converged"} & set(output.split())
    assert (folder / "report.html").read_text().count("<img") == 2
    l01bench("run", folder / "config.yaml", "--out", "again", "--debug")
    assert table("again/compare-my-data") == first

    (folder / "config.yaml").write_text("# my edits\n")
    assert "config-2.yaml" in l01bench(*command)
    assert (folder / "config.yaml").read_text() == "# my edits\n"


def test_compare_refuses_a_doubtful_task_or_a_wrong_label_and_writes_nothing(l01bench):
    Path("counts.csv").write_text("x,rings\n" + "".join(f"{k},{5 + k % 13}\n" for k in range(60)))
    assert "--task regression" in l01bench("compare", "counts.csv", "--label", "rings", status=2)
    write_csv("mine.csv")
    assert "did you mean 'outcome'" in l01bench(
        "compare", "mine.csv", "--label", "outcom", status=2
    )
    assert not Path("runs").exists()


def test_a_doubtful_label_stops_it_with_the_likely_ones(l01bench):
    rows = (f"{'ab'[k % 2]},{k / 7:.2f},{2001 + k % 3}\n" for k in range(30))
    Path("birds.csv").write_text("species,size,year\n" + "".join(rows))
    message = l01bench("compare", "birds.csv", status=2)
    assert "--label" in message and "'species'" in message and len(message) < 200
    assert "3 classes" in l01bench("compare", "birds.csv", "--label", "year", *QUICKLY)


def test_the_hint_can_be_pasted_and_the_file_is_then_read_once(l01bench, monkeypatch):
    write_csv("mine.csv")
    Path("mine.csv").write_text(Path("mine.csv").read_text() + "it's lost,1,a,yes\nNA,-,b,no\n")
    hint = l01bench("compare", "mine.csv", status=2).rpartition("On this command: ")[2]
    opened, open_file = [], reading.open_file
    monkeypatch.setattr(reading, "open_file", lambda *a: opened.append(a) or open_file(*a))
    assert "62 rows" in l01bench("compare", "mine.csv", *shlex.split(hint), *QUICKLY)
    assert len(opened) == 1


def write_rare(gap):
    random = np.random.default_rng(0)
    y = np.arange(400) < 20
    np.savetxt("rare.csv", np.c_[random.normal(size=(400, 2)) + gap * y[:, None], y], "%.4g", ",")


def test_a_rare_class_is_found_by_every_method(l01bench):
    write_rare(gap=1.6)
    output = l01bench("compare", "rare.csv", "--set", "protocol.repeats=3", *ALSO, "--debug")
    assert "(balanced accuracy" in output
    results = read_results(Path("runs/compare-rare"))
    found = {
        method.name: results.value("rare.csv", "rate=0.8", method.name, "balanced_pct").value
        for method in results.config.methods
    }
    assert found.pop("majority") == 50 and len(found) == 8 and min(found.values()) > 62


def test_run_says_when_the_majority_does_as_well_and_when_rows_repeat(l01bench):
    write_rare(gap=0)
    Path("mine.yaml").write_text("data: {path: rare.csv}\nmethods: [svm-rbf]\n")
    output = l01bench("run", "mine.yaml", "--debug")
    assert "95.00%, which is hardly or not beaten by svm-rbf" in output
    assert "duplicates" not in output
    Path("rare.csv").write_text(Path("rare.csv").read_text() * 8)
    assert "duplicates of a training row (100.0%)" in l01bench("run", "mine.yaml", "--debug")
    assert "duplicates" not in l01bench("run", "mine.yaml", "--set", "data.unique=true", "--debug")


def test_an_interval_allows_for_the_overlap_of_splits(l01bench):
    Path("mine.yaml").write_text(
        "data: {name: iris, classes: [versicolor, virginica]}\nmethods: [svm-linear]\n"
        "protocol: {train_rates: [0.2], repeats: 10}\n"
        "tables: [{id: 1, metrics: [balanced_pct, auc], interval: [balanced_pct]}]\n"
    )
    output = l01bench("run", "mine.yaml", "--debug")
    scores = 100 * np.array([row["balanced_accuracy"] for row in trials("runs/mine")])
    low = scores.mean() - 2.262157 * scores.std(ddof=1) * np.sqrt(1 / 10 + 80 / 20)
    assert float(output.partition(f"{scores.mean():.2f} (")[2].split()[0]) == pytest.approx(
        low, abs=0.006
    )


def test_a_method_added_to_a_comparison_gets_one_answer_everywhere(l01bench):
    write_rare(gap=1.6)
    l01bench("compare", "rare.csv", "--set", "methods=[logistic, majority]", "--debug")
    Path("mine.yaml").write_text(
        "extends: runs/compare-rare/config.yaml\n"
        "add_methods: [{name: mine, estimator: 'sklearn.naive_bayes:GaussianNB'}]\n"
    )
    output = l01bench("run", "mine.yaml", "--debug")
    files = (Path("runs/mine", name).read_text("utf-8") for name in ("table.md", "report.html"))
    run = load_run("runs/mine")
    scores = 100 * run.trials.pivot(index="repeat", columns="method", values="balanced_accuracy")
    gaps = scores["mine"] - scores["logistic"]
    margin = stats.t.ppf(0.975, 9) * gaps.std(ddof=1) * np.sqrt(1 / 10 + 20 / 80)
    row = run.standing.set_index("rival").loc["logistic"]
    assert (row.low, row.high) == pytest.approx((gaps.mean() - margin, gaps.mean() + margin), 1e-4)
    best, is_tied = scores.mean().idxmax(), row.low < 0 < row.high
    for text in (output, *files):
        assert f"Best is {best}" in text and "For new rows, it is" in text
        assert ("no other method is tied" not in text) == is_tied == ("not told apart" in text)
    assert f"Training {best}, the run's best" in l01bench("predict", "runs/mine", "rare.csv")
