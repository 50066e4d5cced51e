"""The training and test rows of one trial."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from sklearn.model_selection import StratifiedKFold, StratifiedShuffleSplit

from l01bench.data.dataset import Dataset
from l01bench.data.generators import generate
from l01bench.data.noise import Flips, flipped
from l01bench.data.preparation import Matrix, Scale, prepare
from l01bench.errors import InputError


@dataclass(frozen=True)
class Draw:
    """Generated data, drawn afresh for each repeat."""

    name: str
    rows: int
    features: int
    outliers: int
    flipped: int


@dataclass(frozen=True)
class Split:
    """It depends on nothing about the method, so all methods see the same rows."""

    kind: str
    size: float | tuple[int, int] | None
    folds: int
    scale: Scale
    seed: int
    repeat: int = 0
    fold: int = 0
    flips: Flips | None = None

    def stream(self, purpose: int) -> int:
        """A seed of its own for each purpose and repeat."""
        return int(np.random.SeedSequence([self.seed, self.repeat, purpose]).generate_state(1)[0])


DRAWING, SPLITTING, TUNING, STARTING, FLIPPING = range(5)


class Rows(NamedTuple):
    X: Matrix
    y: np.ndarray
    X_test: Matrix
    y_test: np.ndarray


def drawn(source: Dataset | Draw, split: Split) -> Dataset:
    if isinstance(source, Dataset):
        return source
    rows = sum(split.size) if isinstance(split.size, tuple) else source.rows
    return generate(
        source.name, rows, source.features, split.stream(DRAWING), source.outliers, source.flipped
    )


def rows_of(source: Dataset | Draw, split: Split) -> Rows:
    data = drawn(source, split)
    if split.kind == "given":
        X, y, X_test, y_test = data.X, data.y, data.X_test, data.y_test
        if X_test is None or y_test is None:
            X_test, y_test = X[:0], y[:0]
    else:
        train, test = indices(data.y, split)
        X, y, X_test, y_test = data.X[train], data.y[train], data.X[test], data.y[test]
    X, X_test = prepare(X, X_test, split.scale)
    if split.flips:
        y = flipped(X, y, split.flips, split.stream(FLIPPING) + split.fold)
    return Rows(X, y, X_test, y_test)


def indices(y: np.ndarray, split: Split) -> tuple[np.ndarray, np.ndarray]:
    """Holdout and k-fold splits keep the class shares; a sample takes equal classes."""
    seed = split.stream(SPLITTING)
    if split.kind == "whole":
        return np.arange(len(y)), np.arange(0)
    if split.kind == "kfold":
        return stratified_folds(y, split.folds, seed)[split.fold]
    if isinstance(split.size, tuple):
        return _balanced_sample(y, *split.size, np.random.default_rng(seed))
    assert split.size is not None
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


def stratified_folds(y: np.ndarray, folds: int, seed: int) -> list[tuple[np.ndarray, np.ndarray]]:
    return list(StratifiedKFold(folds, shuffle=True, random_state=seed).split(y, y))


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
