"""No split divides a group."""

from dataclasses import replace

import numpy as np
import pytest

from l01bench.trial.grid_search import Effort, tuning_folds
from l01bench.trial.splits import SplitSpec, indices

SPLITS = [
    SplitSpec("holdout", 0.8, 1, "none", 0),
    SplitSpec("holdout", 0.2, 1, "none", 0),
    SplitSpec("kfold", None, 5, "none", 0, fold=3),
    SplitSpec("sample", (60, 30), 1, "none", 0),
]


def subjects(count, mixed=False):
    random = np.random.default_rng(0)
    groups = random.permutation(np.repeat(np.arange(count), random.integers(1, 9, count)))
    labels = random.choice(3, len(groups), p=[0.6, 0.3, 0.1])
    return labels if mixed else labels[groups], groups


@pytest.mark.parametrize("split", SPLITS, ids=lambda split: f"{split.kind}-{split.size}")
@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.parametrize("count", [300, 5000])
def test_a_split_keeps_groups_whole_and_classes_in_proportion(split, mixed, count):
    y, groups = subjects(count, mixed)
    train, test = indices(y, split, groups)
    assert not set(groups[train]) & set(groups[test])
    if split.kind == "sample":
        assert [*np.bincount(y[train]), *np.bincount(y[test])] == [20] * 3 + [10] * 3
    else:
        assert len(train) + len(test) == len(y)
        assert np.bincount(y[train]) == pytest.approx((split.size or 0.8) * np.bincount(y), abs=8)
    again = indices(y, replace(split, repeat=1), groups)[0 if split.size == 0.2 else 1]
    assert len(np.intersect1d(again, min(train, test, key=len))) < len(again) / 2


@pytest.mark.parametrize("seed", range(10))
def test_the_fewest_groups_still_reach_every_part(seed):
    groups = np.repeat(np.arange(5), [40, 1, 3, 9, 2])
    y = groups % 2
    for side in indices(y, SplitSpec("holdout", 0.9, 1, "none", seed), groups):
        assert set(y[side]) == {0, 1}
    folds = [
        indices(y, SplitSpec("kfold", None, 5, "none", seed, fold=k), groups) for k in range(5)
    ]
    assert sorted(groups[test[0]] for _, test in folds) == list(range(5))


def test_the_folds_of_a_tuning_sample_keep_groups_whole():
    y, groups = subjects(300)
    chosen, folds = tuning_folds(y, groups, Effort(max_rows=200), 0)
    assert len(chosen) == 200 and len(folds) == 3
    assert not any(set(groups[chosen][fit]) & set(groups[chosen][held]) for fit, held in folds)
