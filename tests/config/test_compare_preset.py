"""The config that `compare` writes suits the data's size."""

import numpy as np
import pytest

from l01bench.config.compare_preset import comparison_config
from l01bench.data.dataset import Dataset


def config_for(*class_sizes, features=2, wanted=()):
    y = np.repeat(np.arange(len(class_sizes)), class_sizes)
    data = Dataset(np.zeros((len(y), features)), y, list(map(str, range(features))))
    config = comparison_config("made-up", {}, "made-up.csv", data, wanted)
    return config, {method["name"]: method for method in config["methods"]}


@pytest.mark.parametrize(("sizes", "rho"), [((20, 30), 0.05), ((400, 600), 0.01)])
def test_splittings_penalty_falls_with_the_rows(sizes, rho):
    assert config_for(*sizes, wanted=["splitting"])[1]["splitting"]["params"]["rho"] == rho


def test_slow_methods_are_left_out_by_name_unless_the_user_sets_them():
    config, methods = config_for(2500, 2500, features=100)
    assert list(methods) == ["svm-linear", "svm-rbf", "logistic", "boosting", "majority"]
    assert config["notes"][-1].endswith("shape: sqssvm, newton.")
    assert "newton" in config_for(2500, 2500, features=100, wanted=["newton"])[1]


@pytest.mark.parametrize(("sizes", "is_rare"), [((60, 40), False), ((95, 5), True)])
def test_a_rare_class_changes_the_weights_and_the_metric(sizes, is_rare):
    config, methods = config_for(*sizes)
    assert config["tuning"]["metric"] == config["rank_by"]
    assert (config["rank_by"] == "balanced_pct") == is_rare
    balanced = {name for name, method in methods.items() if method.get("balance")}
    assert balanced == (set(methods) - {"majority"} if is_rare else set())


def test_only_a_large_table_gets_landmarks():
    assert "params" not in config_for(2500, 2500)[1]["svm-rbf"]
    config, methods = config_for(50_000, 50_000)
    assert methods["svm-rbf"]["params"]["landmarks"] and "landmarks" in config["notes"][-1]
