"""A method joins a bundled experiment, whose stored scores stand beside it."""

import csv
import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from commands import ROOT, trials, write_csv
from scipy import stats

from l01bench import load_run, run_experiment
from l01bench.config.extends import bundled_configs
from l01bench.config.load import load_experiment
from l01bench.errors import InputError, TrialError
from l01bench.reports.papers.as_csv import claims_as_csv
from l01bench.reports.papers.scorecard import scorecards
from l01bench.reports.results import find_results, read_results
from l01bench.runner.datasets import LoadedData

BAYES = '{name: mine, estimator: "sklearn.naive_bayes:GaussianNB"}'
ADDED = f"extends: iris\nadd_methods:\n  - {BAYES}\n"
HERE = "--debug"


def write(text, name="mine.yaml"):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")
    return name


def test_only_the_method_is_trained_and_its_standing_is_a_paired_t_interval(l01bench):
    output = l01bench("run", write(ADDED), HERE)
    assert {row["method"] for row in trials("runs/mine")} == {"mine"} and "200 trials" in output
    run, stored = load_run("runs/mine"), load_run("iris")
    rivals = run.table[run.table.borrowed].drop(columns="borrowed").reset_index(drop=True)
    assert rivals.equals(stored.table.drop(columns="borrowed"))

    by_repeat = 100 * run.trials.groupby(["method", "repeat"]).test_accuracy.mean()
    for row in run.standing.itertuples():
        ends = stats.ttest_rel(by_repeat["mine"], by_repeat[row.rival]).confidence_interval()
        assert (row.low, row.high) == pytest.approx(tuple(ends), abs=1e-4)
    rank = by_repeat.groupby("method").mean().rank(ascending=False)["mine"]
    assert len(run.standing) == 9 and f"mine has rank {rank:.0f} of 10" in output.splitlines()[-1]
    assert "Table III" not in output and "runs/mine/table.md" in output
    assert len(output.splitlines()) <= 30


def test_a_stored_time_is_marked_and_meets_none_of_ours_until_it_is_taken_again(l01bench):
    config = ADDED + (
        "methods: [{name: svm-poly, tune: {C: [0.01, 0.05, 0.25, 1, 5, 25]}}]\n"
        "protocol.train_rates: [0.2]\n"
        "tables: [{id: 1, metrics: [mean_pct, cpu_s], bold: [cpu_s]}]\n"
        "contrasts: [{id: 2, metric: cpu_s, pairs: [[mine, svm-poly]]}]\n"
    )

    def shown(*options):
        l01bench("run", write(config), HERE, *options)
        text = Path("runs/mine/table.md").read_text(encoding="utf-8")
        return "° |" in text, "** |" in text.partition("Table 2")[0], "Time, as a ratio" in text

    assert shown() == (True, False, False)
    assert "| iris | – |" in Path("runs/mine/table.md").read_text(encoding="utf-8").replace(
        "rate=0.2 | ", ""
    )
    stored = load_run("runs/mine").table.query("metric == 'mean_pct'").set_index("method").value
    assert shown("--retime") == shown() == (False, True, True)
    again = load_run("runs/mine").table.query("metric == 'mean_pct'").set_index("method").value
    assert again.to_dict() == pytest.approx(stored.to_dict(), abs=0.1)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ("protocol.seed=1", "the seed is 1, and was 0 in the stored run"),
        ("protocol.repeats=3", "the number of repeats is 3, and was 50"),
        ("scale=unit", "the scale is unit, and was symmetric"),
        ("tuning.folds=4", "tuning.folds is 4, and was 3"),
        ("data.classes=[setosa, virginica]", "the data is not what the stored run read"),
        ("protocol.train_rates=[0.5]", "the stored results do not have them"),
        ("methods.admm.params.tol=0.1", "a parameter differs from the stored run's: admm on iris."),
        ("methods.sqssvm.tune.C=[1, 2]", "it is tuned as differs from the stored run's: sqssvm-l"),
        ("tables.III.metrics=[min_pct, max_pct, mean_pct, auc]", "the stored results lack auc"),
        ("figures=[{id: 1, kind: curves}]", "figure 1 is drawn from their fits"),
    ],
)
def test_a_run_says_why_it_trains_a_rival(l01bench, change, reason):
    assert "200 trials to do" in l01bench("run", write(ADDED), "--dry-run")
    output = l01bench("run", "mine.yaml", "--dry-run", "--set", change)
    assert reason in output and "200 trials to do" not in output.replace(",200", "")


def test_other_random_numbers_from_the_libraries_are_noticed(l01bench, monkeypatch):
    monkeypatch.setattr(LoadedData, "splits_digest", lambda *_: "other")
    assert "draw other splits" in l01bench("run", write(ADDED), "--dry-run")


@pytest.mark.parametrize("name", bundled_configs())
def test_a_method_can_join_every_bundled_experiment(tmp_path, name):
    (path := tmp_path / "mine.yaml").write_text(ADDED.replace("iris", name))
    config, before = (load_experiment(each).config for each in (path, bundled_configs()[name]))
    figures = [figure for figure in config.figures if figure.kind not in ("points", "losses")]
    for each in (*config.tables, *figures, *(config.statistics or ())):
        assert not each.methods or "mine" in each.methods
    assert all(any("mine" in pair for pair in each.pairs) for each in config.contrasts)
    assert len(config.tables) == len(before.tables) and config.methods[-1].ignores == [
        *config.sweep
    ]
    for claim in config.paper.claims if config.paper else ():
        assert claim.methods or claim.parameters or claim.bound is not None
        assert "mine" not in claim.methods


def test_a_papers_claims_are_judged_once_however_many_runs_join_it(l01bench):
    def claims():
        runs = [*map(read_results, find_results(Path("runs")).values())]
        return len(runs), claims_as_csv(scorecards(runs))

    shutil.copytree(ROOT / "results/li-song-newton/iris", "runs/iris")
    _, alone = claims()
    l01bench("run", write(ADDED), HERE, "--set", "protocol.train_rates=[0.2]")
    assert claims() == (2, alone) and "newton" in alone.lower()


def test_the_trials_of_ones_own_base_config_are_reused(l01bench):
    l01bench("run", write("data: [iris, wine]\nmethods: [majority]\n", "base.yaml"), HERE)
    output = l01bench("run", write(ADDED.replace("iris", "base.yaml")), HERE)
    assert "40 trials, 20 reused" in output and "mine has rank 1 of 2" in output
    assert "2 data sets are too few" in output and "ahead of" not in output
    assert "| mine | 1.00 |" in Path("runs/mine/table.md").read_text("utf-8")


def test_a_reviewer_checks_a_run_with_only_its_folder_and_the_data(l01bench):
    write("from sklearn.naive_bayes import GaussianNB as Base\n", "code/helper.py")
    write("from helper import Base\nclass Mine(Base): pass\n", "code/mine.py")
    estimator = json.dumps(f"{Path('code/mine.py').resolve()}:Mine")
    write("data: {path: rows.csv, label: outcome}\nmethods: [majority]\n", "base/base.yaml")
    write_csv("base/rows.csv")
    added = f"add_methods: [{{name: mine, estimator: {estimator}}}]\n"
    l01bench("run", write("extends: ../base/base.yaml\n" + added, "work/mine.yaml"), HERE)

    write("from sklearn.dummy import DummyClassifier as Base\n", "code/helper.py")
    assert "mine has changed since" in l01bench("check", "runs/mine", HERE, status=1)
    assert " 0 moved" in l01bench("check", "runs/mine", "--as-run", HERE)
    shutil.move("runs/mine", "sent")
    shutil.move("base/rows.csv", "away.csv")
    for folder in ("code", "base", "work"):
        shutil.rmtree(folder)
    assert "rows.csv" in l01bench("check", "sent", HERE, status=2)
    shutil.move("away.csv", "rows.csv")
    assert " 0 moved" in l01bench("check", "sent", HERE)
    assert Path("sent/source/work/mine.yaml").read_text().endswith(added)


PAPER = "paper: {id: ours, title: A paper, published: ours.csv}\ndata: iris\nmethods: [majority]\n"
HEADER = "table,dataset,setting,method,metric,value,spread\n"


def test_a_paper_of_ones_own_is_reported_from_the_runs_folder_alone(l01bench):
    write(HEADER.replace(",", ";") + ";iris;;majority;mean_pct;43,5;0,5\n", "ours.csv")
    assert "43.50" in l01bench("run", write(PAPER), HERE)
    Path("ours.csv").unlink()
    l01bench("report")
    (gap,) = csv.DictReader(Path("runs/gaps.csv").read_text().splitlines())
    assert (gap["paper"], gap["published"]) == ("ours", "43.5")
    assert float(gap["ours"]) == pytest.approx(100 / 3)
    assert " 0 moved" in l01bench("check", "runs/mine", HERE)


@pytest.mark.parametrize(
    ("line", "message", "status"),
    [
        (",iris,,majority,mean,90,", "line 2: unknown metric 'mean'; did you mean 'mean_pct'", 2),
        (",iris,,majority,mean_pct,90%,", "line 2: '90%' is not a number", 2),
        (",iris,,majority,mean_pct,nan,", "line 2: a value must be finite", 2),
        (
            ",iris,,majority,mean_pct,9,\n1,iris,rate=0.8,majority,mean_pct,9,",
            "line 3: .* twice",
            2,
        ),
        ("1,iris,,majorty,mean_pct,90,", "line 2: .*no method 'majorty'; did you mean", 0),
    ],
)
def test_a_mistake_in_the_published_figures_is_named(l01bench, line, message, status):
    write(HEADER + line, "ours.csv")
    assert re.search(
        f"ours.csv, {message}", l01bench("run", write(PAPER), "--dry-run", status=status)
    )


def test_a_notebook_runs_a_dict_and_sees_an_edit(l01bench):
    def accuracy(answer):
        write(f"class M:\n def fit(s, X, y): pass\n def predict(s, X): return {answer}\n", "m.py")
        methods = [{"name": "m", "estimator": "m.py:M"}]
        config = {"name": "n", "data": "iris", "methods": methods}
        run = run_experiment(config, overrides={"protocol.repeats": np.int64(2)}, debug=True)
        assert len(run.trials) == 2 and "| m |" in run._repr_markdown_()
        return run.table.set_index("metric").value["mean_pct"]

    assert accuracy("['setosa'] * len(X)") == pytest.approx(100 / 3)
    with pytest.raises(TrialError, match="answered 'nosuch', not among the classes"):
        accuracy("['nosuch'] * len(X)")
    with pytest.raises(TrialError, match=r"m\.py, line 3"):
        accuracy("1 / 0")
    with pytest.raises(InputError, match="the config: unknown key 'method'"):
        run_experiment({"data": "iris", "method": ["newton"]})
    with pytest.raises(InputError, match=r"did you mean 'runs.+n'"):
        load_run("runs/m")
