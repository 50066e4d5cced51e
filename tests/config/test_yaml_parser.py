import math
from pathlib import Path

import numpy as np
import pytest
import yaml

from l01bench import load_run, run_experiment
from l01bench.config.load import load_experiment
from l01bench.config.yaml_parser import as_yaml, parse_document
from l01bench.errors import InputError

PIPED = """
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import MinMaxScaler

def scaled():
    return Pipeline([("scale", MinMaxScaler()), ("fit", LogisticRegression(max_iter=999))])
"""
SMALL = "data: iris\nmethods: [majority]\n"


def parsed(text):
    return parse_document(text, "c.yaml").values


def test_infinity_is_a_number_and_quotes_or_a_tag_make_text():
    *numbers, nan = parsed("[.inf, +.Inf, -.INF, .nan]")
    assert numbers == [math.inf, math.inf, -math.inf] and math.isnan(nan)
    assert parsed("['.inf', inf, !!str 010, !!str true]") == [".inf", "inf", "010", "true"]


def test_merges_agree_with_pyyaml():
    text = "a: &a {x: 1, y: 1}\nb: &b {<<: *a, y: 2, z: 2}\nc: {<<: [*b, *a], z: 3}"
    assert parsed(text) == yaml.safe_load(text)


def test_pythons_values_come_back_as_they_were():
    values = {"a.b": [1e-7, -math.inf, True, None, 'é"\r', "1"], "c": {"d": np.arange(2)}}
    assert parsed(as_yaml(values)) == values | {"c": {"d": [0, 1]}}
    assert parsed(as_yaml({np.int64(1): Path("a"), 2.5: (1, 2)})) == {"1": "a", "2.5": [1, 2]}
    values["c"]["d"] = values
    with pytest.raises(InputError, match="holds itself"):
        as_yaml(values)


@pytest.mark.parametrize(
    "text, message",
    [
        ("a: &a [*a]", "line 1: an alias makes this value a part of itself"),
        ("a: 1\nb: &b\n  <<: *b", "line 2: an alias makes"),
        ("a: &a {<<: [{<<: *a}]}", "line 1: an alias makes"),
        ("a: [&n " + "x" * 60_000 + ", *n" * 1700 + "]", "line 1: .* characters"),
        ("a: [&n {? " + "x" * 60_000 + " : 1}" + ", *n" * 1700 + "]", "line 1: .* characters"),
        (
            "m0: &m0 {}\n" + "".join(f"m{k + 1}: &m{k + 1} {{<<: *m{k}}}\n" for k in range(999)),
            "lev",
        ),
        (f"extends: iris\n? paper{'.a' * 5000}\n: 1", "line 2: the key goes more than 30 levels"),
        (f"{SMALL}profiles: {{standard: {{tuning: {{? a{'.a' * 5000} : 1}}}}}}", "tuning|levels"),
        (f"{SMALL}time_limit: .inf", "line 3: time_limit: must be a finite number"),
    ],
    ids=range(9),
)
def test_loops_and_bombs_are_refused_with_their_line(tmp_path, text, message):
    (path := tmp_path / "c.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_experiment(path)


def test_a_deep_override_and_a_long_chain_of_configs_are_refused(tmp_path):
    for k in range(200):
        (tmp_path / f"{k}.yaml").write_text(f"extends: {k - 1}.yaml" if k else SMALL)
    with pytest.raises(InputError, match="levels deep"):
        load_experiment(tmp_path / "0.yaml", overrides=[f"tuning{'.a' * 5000}=1"])
    with pytest.raises(InputError, match="configs extend one another"):
        load_experiment(tmp_path / "199.yaml")


@pytest.mark.parametrize("selection", ["nested", "pooled"])
def test_tuples_and_infinity_reach_the_estimator_in_a_run_and_in_its_check(l01bench, selection):
    Path("piped.py").write_text(PIPED)
    piped = {"estimator": "piped.py:scaled", "params": {"fit__C": math.inf}}
    tuned = piped | {"name": "tuned", "tune": {"scale__feature_range": ((0, 1e-9), (0, 2))}}
    config = {"name": "c", "data": "iris", "methods": (tuned, piped | {"name": "set"})}
    changes = {"methods.set.params.scale__feature_range": (0, 3), "tuning.selection": selection}
    for _ in "trained", "reused":
        run = run_experiment(config, overrides=changes, debug=True)
        assert run.trials.test_accuracy.min() > 0.85
    stored = load_run("runs/c")._results
    assert stored.config.methods[1].params == {"fit__C": math.inf, "scale__feature_range": (0, 3)}
    picks = next(cell["picks"] for cell in stored.cells.values() if cell["method"] == "tuned")
    assert np.sign(picks["scale__feature_range"]).tolist() == [0, 1]
    assert " 0 moved" in l01bench("check", "runs/c", "--jobs", 1)
