"""The config that `compare` writes suits the data's size."""

import numpy as np
import pytest

from l01bench.data.dataset import Dataset
from l01bench.experiments.config.comparison import comparison_config


def splitting_for(*class_sizes):
    y = np.repeat(np.arange(len(class_sizes)), class_sizes)
    data = Dataset(np.zeros((len(y), 2)), y, ["a", "b"])
    config, left_out = comparison_config("made-up", {}, data)
    return next((m for m in config["methods"] if m["name"] == "splitting"), None), left_out


@pytest.mark.parametrize(
    ("sizes", "rho"), [((20, 30), 0.05), ((400, 600), 0.01), ((5, 9, 900), 0.05)]
)
def test_splittings_penalty_falls_with_the_smallest_pair_of_classes(sizes, rho):
    assert splitting_for(*sizes)[0]["params"]["rho"] == rho


def test_splitting_is_left_out_for_many_classes_and_the_user_is_told():
    assert splitting_for(9, 9, 9, 9) == (
        None,
        ["Left out: splitting, slow on more than 3 classes."],
    )
