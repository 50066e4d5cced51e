"""What would flatter a method is said in the console and under every form of its tables."""

import json
from pathlib import Path

import pytest
from commands import write_csv

from l01bench import load_run, run_experiment

MODELS = """
import warnings
from sklearn.exceptions import ConvergenceWarning
from sklearn.naive_bayes import GaussianNB

class Flags(GaussianNB):
    converged_ = False

class InPart(GaussianNB):
    converged_ = [True, False]

class Warns(GaussianNB):
    def fit(self, X, y):
        warnings.warn("too few steps", ConvergenceWarning)
        return super().fit(X, y)

class Recovers(Warns):
    converged_ = True
"""
GRID = {"var_smoothing": [1e-9, 1e-8, 1e-7]}
POOLED = "tuned on all the rows, test rows included"


def config(**keys):
    Path("models.py").write_text(MODELS)
    write_csv("rows.csv")
    rival = {"name": "rival", "estimator": "models.py:Recovers", "tune": GRID}
    data = {"path": "rows.csv", "label": "outcome"}
    return {"name": "mine", "data": data, "protocol": {"repeats": 2}, "methods": [rival]} | keys


def run(l01bench, **keys):
    Path("mine.yaml").write_text(json.dumps(config(**keys)))
    return l01bench("run", "mine.yaml", "--debug")


def floats():
    return {path.name: path.read_text("utf-8") for path in Path("runs/mine").glob("table-*.tex")}


@pytest.mark.parametrize("model", ["Flags", "InPart", "Warns"])
def test_a_users_fits_that_did_not_converge_are_counted(l01bench, model):
    output = run(l01bench, add_methods=[{"name": "mine", "estimator": f"models.py:{model}"}])
    assert output.endswith("Of its 2 fits, 2 did not converge.\n") and POOLED not in output
    assert "(not converged): mine 2.\n" in Path("runs/mine/table.md").read_text("utf-8")
    said = ["Fits that did not converge: mine 2 of 2.\n" in text for text in floats().values()]
    assert said == [True, True]


def test_an_older_run_that_kept_only_the_count_of_converged_fits_says_so_too(l01bench):
    run(l01bench, methods=[{"name": "mine", "estimator": "models.py:Flags"}])
    record = json.loads((path := Path("runs/mine/run.json")).read_text("utf-8"))
    del record["cells"][0]["stopped"]
    path.write_text(json.dumps(record))
    assert "(not converged): mine 2." in load_run("runs/mine")._repr_markdown_()


def test_tuning_on_all_rows_and_a_rivals_smaller_search_are_under_every_table(l01bench):
    data = [{"path": "rows.csv", "label": "outcome", "as": name} for name in "ab"]
    output = run(
        l01bench, data=data, tuning={"selection": "pooled"},
        add_methods=[{"name": "mine", "estimator": "models.py:Recovers", "tune": GRID}],
        caps=[{"methods": ["rival"], "datasets": ["a"], "budget": 2}],
        contrasts=[{"id": 2, "metric": "mean_pct", "pairs": [["mine", "rival"]]}],
    )  # fmt: skip
    sections = Path("runs/mine/table.md").read_text("utf-8").split("## ")[1:6]
    assert len(floats()) == 5 and output.endswith("Tuning saw the test rows.\n")
    for text in (output, *sections, *floats().values()):
        assert POOLED in text and "tighter for 1 of the rivals than for mine, on 1 data set" in text
    assert "edge of a grid" not in "".join(floats().values())


def test_python_says_it_too_but_not_of_a_test_file_that_tuning_never_saw(l01bench, capsys):
    pooled = config(tuning={"selection": "pooled"})
    run_experiment(pooled, debug=True)
    assert POOLED in capsys.readouterr().err
    write_csv("test.csv", rows=20)
    pooled["data"] |= {"test": "test.csv"}
    run_experiment(pooled | {"protocol": {"kind": "official"}}, debug=True)
    assert POOLED not in capsys.readouterr().err + floats()["table-1.tex"]
