"""The training and test rows of one trial."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from sklearn.model_selection import StratifiedKFold, StratifiedShuffleSplit

from l01bench.data.dataset import Dataset
from l01bench.data.generators import generate
from l01bench.data.noise import Flips, flipped
from l01bench.data.preparation import Matrix, Scaling, prepare
from l01bench.errors import InputError

DRAWING, SPLITTING, TUNING, STARTING, FLIPPING = range(5)
_MOST_LAST_PLACES = 4
_DEALT_WITH_CARE = 2000


@dataclass(frozen=True)
class Draw:
    """Generated data, drawn afresh for each repeat."""

    name: str
    rows: int
    features: int
    outliers: int
    flipped: int


@dataclass(frozen=True)
class SplitSpec:
    """It depends on nothing about the method, so all methods see the same rows."""

    kind: str
    size: float | tuple[int, int] | None
    folds: int
    scale: Scaling
    seed: int
    repeat: int = 0
    fold: int = 0
    flips: Flips | None = None
    test_scale: str = "training"
    """Whose range scales a test file."""
    rounding: int = 0
    """Above 0, the seed of a change in each feature's last bits, which only rounding can feel."""

    def stream(self, purpose: int) -> int:
        """A seed of its own for each purpose and repeat."""
        return _mixed(self.seed, self.repeat, purpose)


@lru_cache
def _mixed(*seeds: int) -> int:
    """Kept, since every fit of a grid asks for it."""
    return int(np.random.SeedSequence(seeds).generate_state(1)[0])


class TrainTest(NamedTuple):
    X: Matrix
    y: np.ndarray
    X_test: Matrix
    y_test: np.ndarray
    groups: np.ndarray | None = None
    test_groups: np.ndarray | None = None


def drawn(source: Dataset | Draw, split: SplitSpec) -> Dataset:
    if isinstance(source, Dataset):
        return source
    rows = sum(split.size) if isinstance(split.size, tuple) else source.rows
    return generate(
        source.name, rows, source.features, split.stream(DRAWING), source.outliers, source.flipped
    )


def rows_of(source: Dataset | Draw, split: SplitSpec) -> TrainTest:
    data = drawn(source, split)
    groups, test_groups = data.groups, None
    if split.kind == "given":
        X, y, X_test, y_test = data.X, data.y, data.X_test, data.y_test
        if X_test is None or y_test is None:
            X_test, y_test = X[:0], y[:0]
    else:
        train, test = indices(data.strata, split, groups)
        X, y, X_test, y_test = data.X[train], data.y[train], data.X[test], data.y[test]
        if groups is not None:
            groups, test_groups = groups[train], groups[test]
    if split.kind == "given" and split.test_scale != "training" and len(y_test):
        own: Scaling = split.scale if split.test_scale == "own" else "none"
        X, X_test = prepare(X, X[:0], split.scale)[0], prepare(X_test, X_test[:0], own)[0]
    else:
        X, X_test = prepare(X, X_test, split.scale)
    if split.flips:
        y = flipped(X, y, split.flips, split.stream(FLIPPING) + split.fold)
    if split.rounding:
        X, X_test = (_rounded_otherwise(part, split.rounding) for part in (X, X_test))
    return TrainTest(X, y, X_test, y_test, groups, test_groups)


def _rounded_otherwise(X: Matrix, seed: int) -> Matrix:
    """A column has one factor, so equal values stay equal."""
    places = np.random.default_rng(seed).integers(1, _MOST_LAST_PLACES + 1, X.shape[1])
    factors = 1 + np.finfo(float).eps * places
    if isinstance(X, np.ndarray):
        return X * factors
    X = X.tocsr(copy=True)
    X.data = X.data * factors[X.indices]
    return X


def indices(
    y: np.ndarray, split: SplitSpec, groups: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Holdout and k-fold splits keep the class shares, and a sample takes equal classes.

    No split divides one of the `groups`.
    """
    seed = split.stream(SPLITTING)
    if split.kind == "whole":
        return np.arange(len(y)), np.arange(0)
    if split.kind == "kfold":
        return stratified_folds(y, split.folds, seed, groups)[split.fold]
    if isinstance(split.size, tuple):
        if groups is not None:
            return _grouped_sample(y, groups, split.size, seed)
        return _balanced_sample(y, *split.size, np.random.default_rng(seed))
    assert split.size is not None
    if groups is not None:
        return _apart(deal(y, groups, (split.size, 1 - split.size), seed) == 1)
    return stratified_part(y, round(split.size * len(y)), seed)


def stratified_part(y: np.ndarray, count: int, seed: int) -> tuple[np.ndarray, np.ndarray]:
    classes = len(np.unique(y))
    if not classes <= count <= len(y) - classes:
        raise InputError(
            f"{count} training rows out of {len(y)} leave no row of some class on one side"
        )
    splitter = StratifiedShuffleSplit(
        1, train_size=count, test_size=len(y) - count, random_state=seed
    )
    train, test = next(splitter.split(y, y))
    return np.sort(train), np.sort(test)


def stratified_folds(
    y: np.ndarray, folds: int, seed: int, groups: np.ndarray | None = None
) -> list[tuple[np.ndarray, np.ndarray]]:
    if groups is None:
        return list(StratifiedKFold(folds, shuffle=True, random_state=seed).split(y, y))
    parts = deal(y, groups, [1] * folds, seed)
    return [_apart(parts == fold) for fold in range(folds)]


def _apart(is_test: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return np.flatnonzero(~is_test), np.flatnonzero(is_test)


def _grouped_sample(
    y: np.ndarray, groups: np.ndarray, sizes: tuple[int, int], seed: int
) -> tuple[np.ndarray, np.ndarray]:
    """The groups are dealt to the two sides, and each side's rows are drawn from its own."""
    parts, classes, random = deal(y, groups, sizes, seed), np.unique(y), np.random.default_rng(seed)
    sides = []
    for side, size in enumerate(sizes):
        members = [np.flatnonzero((parts == side) & (y == label)) for label in classes]
        count, least = max(1, size // len(classes)), min(map(len, members))
        if least < count:
            raise InputError(
                f"{size} {('training', 'test')[side]} rows in equal classes need {count} of each, "
                f"and the groups on that side hold {least} of one class; ask for fewer rows"
            )
        chosen = [random.choice(rows, count, replace=False) for rows in members]
        sides.append(np.sort(np.concatenate(chosen)))
    return sides[0], sides[1]


def _balanced_sample(
    y: np.ndarray, training: int, test: int, random: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    members = [random.permutation(np.flatnonzero(y == label)) for label in np.unique(y)]
    cut, end = training // len(members), training // len(members) + test // len(members)
    if min(map(len, members)) < end or cut == 0:
        raise InputError(
            f"{training} + {test} rows in equal classes need {max(end, 1)} of each, and the "
            f"smallest class has {min(map(len, members))}"
        )
    train = np.concatenate([rows[:cut] for rows in members])
    return np.sort(train), np.sort(np.concatenate([rows[cut:end] for rows in members]))


def deal(y: np.ndarray, groups: np.ndarray, shares: Sequence[float], seed: int) -> np.ndarray:
    """The part of each row. A class reaches every part if it has groups enough, largest first.

    scikit-learn's StratifiedGroupKFold sorts the groups by their class counts before it deals them,
    so groups of unequal sizes get much the same split under every seed. Repeats would then agree
    too well, and their intervals be too narrow. Here the order is random.
    """
    random, target = np.random.default_rng(seed), np.divide(shares, sum(shares))
    _, codes, counts = np.unique(y, return_inverse=True, return_counts=True)
    groups, weights = np.unique(groups, return_inverse=True)[1], 1 / counts[codes]

    # Of very many groups the light ones fall at random, and the others even out what they leave.
    heft = np.bincount(groups, weights)
    parts = random.choice(len(target), len(heft), p=target)
    shuffled = random.permutation(len(heft))
    careful = shuffled[np.sort(np.argsort(-heft[shuffled], kind="stable")[:_DEALT_WITH_CARE])]
    parts[careful] = len(target) + np.arange(len(careful))
    held = np.zeros((len(target) + len(careful), len(counts)))
    np.add.at(held, (parts[groups], codes), weights)

    # Each row of these is the share of every class that a part, or a group, holds.
    filled, waiting = held[: len(target)], held[len(target) :]
    for group, own in zip(careful, waiting, strict=True):
        crowding = np.where(filled > 0, filled + own / 2, 0) @ own / target
        parts[group] = np.lexsort((filled.sum(axis=1), -target, crowding.round(12)))[0]
        filled[parts[group]] += own
    return parts[groups]
