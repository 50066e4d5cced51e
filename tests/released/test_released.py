"""What a release offered still works, and what it stored still opens. These tests stay for good."""

import importlib
import json
import pickle
import shutil
from pathlib import Path

import numpy as np
import pytest
from commands import table, trials
from released.record import interface
from sklearn.base import clone

from l01bench.config.load import PROFILES, load_experiment

pytestmark = pytest.mark.filterwarnings("ignore")
RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/interface.json"))
RUNS = {
    "small": "small.yaml",
    "compare-made-up-plants": "stored/compare-made-up-plants/config.yaml",
}
IMPORTS = {
    "l01bench.errors": ["InputError", "DataUnavailableError"],
    "l01bench.data.readers": ["read_dataset"],
    "l01bench.estimators.base": ["PairwiseClassifier", "ConstantClassifierWarning"],
    "l01bench.estimators.parameters": ["ParameterError", "InfeasibleError"],
    "l01bench.problems.losses": ["PiecewiseLinear", "Logarithmic"],
    "l01bench.solvers.solution": ["Solution", "Status", "Stopping"],
}
CHANGED_DEFAULTS = {
    # 0.1 in any units gave a constant for targets that vary by less. None follows their spread.
    ("SVRCV", "epsilon"): ("0.1", "None"),
    # Another name for the same choice of methods, of which SSsNAL is only one.
    **{(name, "solver"): ("'sssnal'", "'auto'") for name in ("SVC", "SVR", "OneClassSVM")},
}
"""The released default and today's, where the first gave wrong results or said what is not so."""


def recorded(release):
    return json.loads((release / "interface.json").read_text())


def in_every_release(pattern):
    paths = [path for release in RELEASES for path in sorted(release.glob(pattern))]
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


def examples(kind):
    found = {text: None for release in RELEASES for text in recorded(release)["examples"][kind]}
    return pytest.mark.parametrize("text", list(found), ids=range(len(found)))


@pytest.fixture(params=RELEASES, ids=lambda release: release.name)
def release(request):
    return request.param


@pytest.fixture
def copied(release, l01bench):
    """The command line, in a folder that holds the release's files."""
    shutil.copytree(release, ".", dirs_exist_ok=True)
    return l01bench


def test_run_folders_open_in_report_and_check(copied):
    copied("report", "stored")
    page = Path("stored/report.html").read_text()
    assert "Newton is the most accurate" in page and all(name in page for name in RUNS)
    runs = len(list(Path("stored").glob("*/run.json")))
    assert copied("check", "--against", "stored").count(" values, 0 moved") == runs


@in_every_release("predicted-*.csv")
def test_predict_opens_a_comparison_and_gives_the_same_answers(path, l01bench):
    def answers(file):
        return [line.rpartition(",")[0] for line in Path(file).read_text().splitlines()]

    shutil.copytree(path.parent, ".", dirs_exist_ok=True)
    rows = path.stem.removeprefix("predicted-")
    run, new = f"stored/compare-made-up-{rows}", f"made-up-new-{rows}.csv"
    l01bench("predict", run, new, "--output", "now.csv")
    assert answers("now.csv") == answers(path)


@pytest.mark.parametrize("name", RUNS)
def test_a_config_runs_on_its_old_folder_and_no_trial_is_lost(copied, name):
    def content(row):
        return json.dumps(row | {"format": None}, sort_keys=True)

    folder = Path("stored", name)
    before = trials(folder)
    assert f"{len(before)} trials" in copied("run", RUNS[name], "--out", "stored")
    lines = [line for path in folder.glob("*.jsonl") for line in path.read_text().splitlines()]
    assert before and set(map(content, before)) <= {content(json.loads(line)) for line in lines}


@in_every_release("joined.yaml")
def test_a_joined_run_keeps_its_trials_and_its_borrowed_rivals(path, l01bench):
    def scores(folder):
        return {
            (row["method"], row["setting"]): row["value"]
            for row in table(folder)
            if row["metric"] == "mean_pct"
        }

    shutil.copytree(path.parent, ".", dirs_exist_ok=True)
    before = scores("stored/joined")
    assert {"mine", "newton"} <= {method for method, _ in before}
    l01bench("report", "stored/joined")
    assert scores("stored/joined") == before
    l01bench("run", "joined.yaml", "--out", "stored")
    assert {row["method"] for row in trials("stored/joined")} == {"mine"}
    own = {cell: value for cell, value in before.items() if cell[0] == "mine"}
    assert own.items() <= scores("stored/joined").items()


def test_the_releases_own_configs_are_valid_in_every_profile(release):
    paths = list(release.glob("configs/**/*.yaml"))
    assert paths
    for path in paths:
        for profile in PROFILES:
            assert load_experiment(path, profile).config.name == path.stem


@in_every_release("pickles/*.pickle")
def test_pickles_predict_as_they_did(path):
    for case in pickle.loads(path.read_bytes()):
        model = case["model"]
        for copy in (model, pickle.loads(pickle.dumps(model))):
            assert [name for name in case["attributes"] if not hasattr(copy, name)] == []
            for method, expected in case["outputs"].items():
                found = getattr(copy, method)(case["X"])
                if expected.dtype.kind == "f":
                    np.testing.assert_allclose(found, expected, rtol=1e-9, atol=1e-9)
                elif path.stem != "OneClassSVM":  # its free support vectors lie on the boundary
                    assert found.tolist() == expected.tolist()
        assert clone(model).get_params() == model.get_params() and path.stem in repr(model)


@in_every_release("pickles/*.pickle")
def test_a_pickle_names_its_solver_or_says_that_it_cannot(path):
    for case in pickle.loads(path.read_bytes()):
        model = getattr(case["model"], "best_estimator_", case["model"])
        asked = getattr(model, "solver", None)
        if "solver_" not in case["attributes"]:
            expected = "unknown" if asked in ("auto", "sssnal") else asked
            assert getattr(case["model"], "solver_", None) == expected


def test_every_flag_key_and_name_is_still_offered(release):
    now = interface()["names"]
    for what, names in recorded(release)["names"].items():
        assert set(names) <= set(now[what]), what


def test_method_names_keep_their_meaning(release):
    now = json.loads(json.dumps(interface()["methods"]))
    assert recorded(release)["methods"].items() <= now.items()


def test_arguments_keep_their_names_places_and_defaults(release):
    now = interface()["signatures"]
    for name, parameters in recorded(release)["signatures"].items():
        for each in parameters:
            before, after = CHANGED_DEFAULTS.get((name, each[0]), (None, None))
            each[2] = after if each[2] == before else each[2]
        positional = [each for each in parameters if each[1] == "POSITIONAL_OR_KEYWORD"]
        assert now[name][: len(positional)] == positional, name
        assert [each for each in parameters if each not in now[name]] == [], name


def test_imports_keep_their_paths(release):
    named = [target.split(":") for target, _ in recorded(release)["methods"].values()]
    named += [(module, name) for module, names in IMPORTS.items() for name in names]
    assert [pair for pair in named if not hasattr(importlib.import_module(pair[0]), pair[1])] == []


@examples("python")
def test_the_manuals_programs_run(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "assert " in text
    exec(text, {"__name__": "__main__"})


@examples("yaml")
def test_the_manuals_configs_run(text, l01bench):
    Path("mine.yaml").write_text(text)
    assert "Written to runs/" in l01bench("run", "mine.yaml", "--jobs", 1)
