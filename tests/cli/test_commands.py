import csv
import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from commands import ROOT, table, trials, write_csv

from l01bench.reports.results import published, read_results


def test_help_loads_no_numerical_library():
    code = "import sys, l01bench.cli; print(sorted({'numpy', 'rich', 'yaml'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "[]\n"


def test_iris_writes_the_papers_table_in_every_format(l01bench):
    output = l01bench("run", "iris", "--profile", "quick")
    results, folder = read_results(Path("runs/iris")), Path("runs/iris")
    assert {key for key in published("li-song-newton") if key.table == "III"} <= set(results.values)
    scores = [
        100 * row["test_accuracy"]
        for row in trials(folder)
        if (row["method"], row["setting"]) == ("newton-hinge", "rate=0.2")
    ]
    mean = results.value("iris", "rate=0.2", "newton-hinge", "mean_pct")
    assert mean == pytest.approx((np.mean(scores), np.std(scores, ddof=1))) and len(scores) == 2
    for text in (output, (folder / "table.md").read_text(), (folder / "table.tex").read_text()):
        line = next(line for line in text.splitlines() if "rate=0.2" in line)
        assert f"{mean.value:.2f}" in line and "89.93" in line
    assert json.loads((folder / "run.json").read_text())["format"] == 4


def test_a_change_recomputes_only_what_it_affects(l01bench):
    write_csv("mine.csv")
    Path("own.py").write_text("from sklearn.naive_bayes import GaussianNB as Model\n")
    Path("mine.yaml").write_text(
        "data: [{path: mine.csv, label: outcome}, wine]\nprotocol: {repeats: 2}\n"
        "methods: [svm-linear, {name: own, estimator: 'own.py:Model'}]\n"
    )
    assert "reused" not in l01bench("run", "mine.yaml")
    assert "12 trials, 8 reused" in l01bench("run", "mine.yaml", "--set", "protocol.repeats=3")
    assert "8 trials, 4 reused" in l01bench("run", "mine.yaml", "--set", "methods.0.params.C=2")
    assert "8 trials, 8 reused" in l01bench("run", "mine.yaml", "--set", "title=Renamed")
    write_csv("mine.csv", rows=62)
    assert "8 trials, 4 reused" in l01bench("run", "mine.yaml")
    Path("own.py").write_text("from sklearn.naive_bayes import BernoulliNB as Model\n")
    assert "8 trials, 4 reused" in l01bench("run", "mine.yaml")
    assert len(trials("runs/mine")) == 8
    assert "0 moved" in l01bench("check", "--against", "runs")


def test_missing_data_is_an_error_alone_and_a_listed_gap_in_company(l01bench):
    assert "Put the file" in l01bench("run", "skin", status=2)
    quick = "run", "skin", "tian-so-times", "--profile", "quick"
    output = l01bench(*quick)
    assert "skin: not run" in output and "leu.bz2" in output
    assert {row["dataset"] for row in trials("runs/tian-so-times")} == {"toy"}
    l01bench(*quick, "--strict", status=1)
    l01bench("report")
    last = Path("runs/summary.md").read_text().splitlines()[-1]
    assert "Not run, for want of the data: leu, duke, colon-cancer." in last
    assert "`l01bench data fetch" in Path("runs/tian-so-times/table.md").read_text()


def test_list_and_fetch(l01bench):
    assert "li-song-newton" in l01bench("list", "experiments")
    assert "newton-zero" in l01bench("list", "methods")
    lines = {line.split()[0]: line for line in l01bench("list", "datasets").splitlines()}
    assert "package" in lines["iris"] and "not here" in lines["a1a"]
    assert "package" in l01bench("data", "fetch", "wine")
    assert "did you mean 'wine'" in l01bench("data", "fetch", "wien", status=2)
    assert "1 of 2 could not be had: a1a" in l01bench("data", "fetch", "a1a", "iris", status=2)
    assert "did you mean 'iris'" in l01bench("run", "irs", status=2)


def test_the_example_method_gets_tuning_and_statistics(l01bench):
    output = l01bench("run", ROOT / "examples/my-method.yaml")
    own = [row for row in trials("runs/my-method") if row["method"] == "centroids"]
    assert len(own) == 20 and all(row["chosen"]["shrinkage"] in (0, 0.1, 0.3) for row in own)
    assert np.mean([row["test_accuracy"] for row in own]) > 0.9
    assert "Friedman" in output and Path("runs/my-method/figure-ranks.png").stat().st_size


def test_names_stay_text_in_every_output(l01bench):
    method, data = "=1+<script>[red]x[/nope]|$\\frac{_}$", "@<b>*d*&%"
    config = {
        "name": "odd",
        "title": method,
        "data": [{"generate": "line", "as": data}, {"generate": "circle"}],
        "protocol": {"repeats": 2},
        "methods": [{"name": method, "use": "svm-linear"}, "svm-rbf"],
        "figures": [{"id": "1", "kind": "surfaces", "title": method}],
    }
    Path("odd.yaml").write_text(json.dumps(config))
    assert method in l01bench("run", "odd.yaml")
    l01bench("report")
    folder = Path("runs/odd")
    assert (table(folder)[0]["dataset"], table(folder)[0]["method"]) == (f"'{data}", f"'{method}")
    assert read_results(folder).value(data, "rate=0.8", method, "mean_pct")
    page, markdown = Path("runs/report.html").read_text(), (folder / "table.md").read_text()
    assert "<script" not in page + markdown and "&lt;script&gt;" in page
    assert r"\[red\]x\[/nope\]\|\$\\frac" in markdown and r"\*d\*" in markdown
    assert r"\$\textbackslash{}frac\{\_\}\$" in (folder / "table.tex").read_text()


def test_every_kind_of_figure_is_drawn_and_curves_are_stored(l01bench):
    l01bench(
        "run",
        "mo-ye-convergence",
        "tian-so-curves",
        "li-song-parameters",
        "--set",
        "protocol.repeats=1",
    )
    assert len(list(Path("runs").glob("*/figure-*.png"))) == 5
    with open("runs/tian-so-curves/figure-3.csv") as file:
        starts = [
            row for row in csv.DictReader(file) if (row["step"], row["setting"]) == ("0", "c=10")
        ]
    assert len(starts) == 5 and len({row["value"] for row in starts}) == 1


def test_landmarks_in_a_config_are_counted_and_drawn_as_the_models_size(l01bench):
    Path("mine.yaml").write_text(
        "data: {generate: circle, rows: 300}\nprotocol: {repeats: 1}\nmethods:\n- svm-rbf\n"
        "- {name: few, use: svm-rbf, params: {landmarks: 7}, tune: {C: [1, 10]}}\n"
        "- {name: more, use: svm-rbf, tune: {landmarks: [11]}}\n"
        "tables: [{id: 1, metrics: [mnsv]}]\n"
        "figures: [{id: 2, kind: size, metric: test_pct, lines: {landmarks: [few, more]}}]\n"
    )
    l01bench("run", "mine.yaml")
    with open("runs/mine/table.csv") as file:
        sizes = {
            row["method"]: row["value"] for row in csv.DictReader(file) if row["metric"] == "mnsv"
        }
    assert [float(sizes[name]) for name in ("few", "more")] == [7, 11]
    assert Path("runs/mine/figure-2.png").is_file()


def test_picks_on_the_edge_of_a_grid_are_named_under_the_table(l01bench):
    Path("mine.yaml").write_text(
        "data: {generate: circle}\nprotocol: {repeats: 3}\nmethods:\n"
        "- {name: short, use: svm-rbf, params: {gamma: 0.1}, tune: {C: [0.01, 0.1, 1000]}}\n"
        "- {name: wide, use: svm-rbf, params: {C: 100}, tune: {gamma: [1e-6, 1, 1e6]}}\n"
    )
    assert "edge of a grid: short took its largest C, 1000, in 3 of 3." in l01bench(
        "run", "mine.yaml"
    )


def test_an_unknown_curve_is_refused_as_soon_as_that_is_known(l01bench):
    Path("own.py").write_text(
        "from sklearn.dummy import DummyClassifier\n"
        "class Model(DummyClassifier):\n    history_ = {'loss': [2, 1]}\n"
    )

    def run(method, curve, status):
        Path("mine.yaml").write_text(
            f"data: iris\nmethods: [{method}]\n"
            f"figures: [{{id: 1, kind: curves, curves: [{curve}]}}]\n"
        )
        return l01bench("run", "mine.yaml", "-j", 1, status=status)

    assert "line 3: unknown curve 'objectve'; did you mean 'objective'" in run("dca", "objectve", 2)
    assert not Path("runs").exists()
    own = "{name: own, estimator: 'own.py:Model'}"
    message = "line 3: no method of this figure records the curve 'los'; did you mean 'loss'"
    assert message in run(own, "los", 2) and len(trials("runs/mine")) == 1
    assert message in run(own, "los", 2)
    assert "records the curve 'residual'" in run(own, "residual", 2)
    assert "1 reused" in run(own, "loss", 0) and Path("runs/mine/figure-1.png").exists()


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ("protocol: {repeats: 1}", "Our figures are from one split"),
        ("protocol: {kind: kfold, folds: 2}\n{table}", "from one 2-fold cross-validation"),
        ("protocol: {repeats: 1}\nrank_by: mean_pct", "Scores are from one split"),
    ],
)
def test_a_table_from_one_split_says_so_and_has_no_spread(l01bench, keys, said):
    own = "tables: [{id: 1, metrics: [mean_pct, var], spread: [mean_pct]}]"
    Path("mine.yaml").write_text("data: iris\nmethods: [logistic]\n" + keys.replace("{table}", own))
    output = l01bench("run", "mine.yaml", "-j", 1)
    l01bench("report", "runs")
    files = (Path("runs", name) for name in ("mine/table.md", "mine/table.tex", "report.html"))
    for text in (output, *map(Path.read_text, files)):
        assert said in text and not re.search(r"0\.000\b|±|\\pm", text)
    assert all(row["metric"] != "var" and not row["spread"] for row in table("runs/mine"))

    with Path("runs/mine/table.csv").open("a") as older:
        older.write(f"1,iris,{trials('runs/mine')[0]['setting']},logistic,var,0,\n")
    assert "var" not in {key.metric for key in read_results(Path("runs/mine")).values}
