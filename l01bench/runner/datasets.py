"""Getting the data that a config names."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, product
from pathlib import Path
from typing import Any

import numpy as np

from l01bench.config.class_weights import by_class, is_class_weight
from l01bench.config.load import Experiment
from l01bench.config.schema import Config, Data
from l01bench.config.settings import (
    Setting,
    groups_of_each_class,
    repeats_of,
    settings_of,
)
from l01bench.config.validation import given_values
from l01bench.data import subsets
from l01bench.data.catalogue.entries import entry
from l01bench.data.catalogue.loading import Sources, load
from l01bench.data.catalogue.openml import openml_set
from l01bench.data.catalogue.remote import file_at, is_url
from l01bench.data.dataset import Dataset
from l01bench.data.readers.columns.labels import MOST_CLASSES
from l01bench.data.readers.reading import Files, Training
from l01bench.errors import DataUnavailableError, InputError
from l01bench.system.paths import expanded
from l01bench.trial.grid_search import Effort, tuning_folds
from l01bench.trial.splits import TUNING, Draw, SplitSpec, drawn, indices, rows_of

_SPLITS_SEARCHED_FOR_TWINS = 10
_GROUPED_SPLITS_CHECKED = 20
_MANY_GROUPS = 500
_LEAST_AMOUNTS, _LARGEST_AMOUNT = 5, 1e100


@dataclass(frozen=True, eq=False)
class LoadedData:
    spec: Data
    source: Dataset | Draw
    fingerprint: str
    has_test_file: bool

    @cached_property
    def classes(self) -> list[Any]:
        if isinstance(self.source, Draw):
            return [-1, 1]
        return [] if self.source.is_regression else np.unique(self.source.y).tolist()

    @property
    def rows(self) -> int:
        return self.source.rows if isinstance(self.source, Draw) else len(self.source.y)

    def split(self, config: Config, setting: Setting) -> SplitSpec:
        protocol = config.protocol
        kind: str = protocol.kind
        if kind == "official":
            kind = "given" if self.has_test_file else "holdout"
        folds = protocol.folds if kind == "kfold" else 1
        split = SplitSpec(kind, setting.size, folds, config.scale, protocol.seed)
        return replace(split, flips=setting.flips, test_scale=protocol.test_scale)

    def describe(self, config: Config) -> dict[str, Any]:
        data = drawn(self.source, self.split(config, settings_of(config)[0]))
        nonzero = np.count_nonzero(data.X if isinstance(data.X, np.ndarray) else data.X.data)
        return {
            "fingerprint": self.fingerprint,
            "splits": self.splits_digest(config),
            "generated": isinstance(self.source, Draw),
            "one_split": self.has_test_file,
            "rows": len(data.y),
            "test_file_rows": None if data.y_test is None else len(data.y_test),
            "features": data.X.shape[1],
            **_about_the_label(data),
            "density": nonzero / (len(data.y) * data.X.shape[1]),
            "notes": data.notes,
            **self._without_test_file(),
            **_grouping(data),
            "twins": self._share_with_twins(config),
            **({"columns": subsets.names_digest(data)} if self.spec.is_file else {}),
        }

    def splits_digest(self, config: Config) -> str:
        """Of what the libraries' random numbers give for the seed, which a release may change."""
        split = SplitSpec("holdout", 0.5, 1, "none", config.protocol.seed)
        data = drawn(self.source, split)
        parts = [data.X.round(6) + 0.0] if isinstance(self.source, Draw) else []
        y = np.arange(len(data.y) + 4) % 2
        for each in (split, replace(split, kind="kfold", size=None, folds=2)):
            parts.append(indices(y, each)[1].astype(np.int64))
        return hashlib.sha256(b"".join(part.tobytes() for part in parts)).hexdigest()[:12]

    def _without_test_file(self) -> dict[str, str]:
        """So that `check` can compare with a run for which the test file could not be had."""
        if isinstance(self.source, Draw) or self.source.X_test is None:
            return {}
        alone = replace(self.source, X_test=None, y_test=None)
        return {"training_fingerprint": subsets.fingerprint(alone)}

    def _share_with_twins(self, config: Config) -> float:
        """Of test rows, those that equal a training row in their features and label."""
        data, split = self.source, self.split(config, settings_of(config)[0])
        if isinstance(data, Draw) or split.kind == "whole":
            return 0.0
        if split.kind == "given":
            if data.X_test is None or data.y_test is None:
                return 0.0
            keys = subsets.row_keys(data.X, data.y), subsets.row_keys(data.X_test, data.y_test)
            return round(float(np.isin(keys[1], keys[0]).mean()), 6)
        distinct, groups = np.unique(subsets.row_keys(data.X, data.y), return_inverse=True)
        if len(distinct) == len(groups):
            return 0.0
        places = product(range(repeats_of(config.protocol, self.spec)), range(split.folds))
        shares = []
        for repeat, fold in islice(places, _SPLITS_SEARCHED_FOR_TWINS):
            each = replace(split, repeat=repeat, fold=fold)
            train, test = indices(data.strata, each, data.groups)
            shares.append(np.isin(groups[test], groups[train]).mean())
        return round(float(np.mean(shares)), 6)


def _about_the_label(data: Dataset) -> dict[str, Any]:
    if data.is_regression:
        return {"label": data.label_name}
    counts = np.unique(data.y, return_counts=True)[1].tolist()
    return {"classes": len(counts), "smallest_class": min(counts), "largest_class": max(counts)}


def _grouping(data: Dataset) -> dict[str, Any]:
    if data.groups is None:
        return {}
    return {
        "group": data.group_name,
        "groups": len(np.unique(data.groups)),
    } | (
        {}
        if data.is_regression
        else {"smallest_class_groups": int(groups_of_each_class(data).min())}
    )


def load_datasets(
    experiment: Experiment, sources: Sources, files: Files | None = None
) -> tuple[list[LoadedData], dict[str, str]]:
    """The data sets that can be had, and for each of the others how to get it."""
    found, missing = [], {}
    for i, spec in enumerate(experiment.config.data):
        try:
            loaded = load_task(spec, experiment, sources, files or Files())
            _check_splits(loaded, experiment.config)
            found.append(loaded)
        except DataUnavailableError as error:
            missing[spec.title] = str(error)
        except InputError as error:
            raise experiment.document.error(("data", i), str(error)) from None
    for loaded in found:
        _check_class_weights(loaded, experiment)
    return found, missing


def load_task(spec: Data, experiment: Experiment, sources: Sources, files: Files) -> LoadedData:
    if spec.generate:
        draw = Draw(spec.generate, spec.rows, spec.features, spec.outliers, spec.flipped)
        return LoadedData(spec, draw, repr(draw), False)
    official = experiment.config.protocol.kind == "official"
    if spec.name:
        has_test = official and bool(spec.test) and entry(spec.name).test is not None
        label = None if spec.label is None else str(spec.label)
        data = load(spec.name, sources, label=label, first_rows=spec.first_rows, test=has_test)
        if has_test and data.X_test is None:  # the loader's own note names this machine's folders
            note = f"The test file could not be had; `l01bench data fetch {spec.name}` says why."
            data = replace(data, notes=[*entry(spec.name).notes, note])
    else:
        has_test = isinstance(spec.test, str)
        if has_test and not official:
            raise InputError("a test file needs protocol: {kind: official}")
        data = training_file(spec, experiment.folder, sources, files).data
    data = narrowed(data, spec)
    return LoadedData(spec, data, subsets.fingerprint(data), has_test)


def narrowed(data: Dataset, spec: Data) -> Dataset:
    """The rows and classes that the config asks for."""
    if spec.is_file:  # the catalogue takes the first rows itself, before it orders them
        data = subsets.take_rows(data, slice(spec.first_rows))
    if data.is_regression and (spec.classes or spec.positive or spec.leak_label):
        raise InputError("`classes`, `positive` and `leak_label` do not go with task: regression")
    if spec.leak_label:
        data = subsets.with_label_as_feature(data)
    if spec.classes:
        data = subsets.keep_classes(data, spec.classes)
    if spec.positive:
        data = subsets.against_the_rest(data, spec.positive)
    return subsets.without_duplicates(data) if spec.unique else data


def training_file(spec: Data, folder: Path, sources: Sources, files: Files) -> Training:
    """The file that a config in this folder names, by its path, its address or its OpenML id."""
    roles, notes, test = None, list[str](), None
    if spec.openml:
        path, roles, notes = openml_set(spec.openml, sources)
    elif spec.url:
        path = file_at(spec.url, spec.sha256, sources).absolute()
    else:
        path = folder / expanded(str(spec.path))
    if is_url(spec.test):
        test = file_at(str(spec.test), None, sources).absolute()
    elif isinstance(spec.test, str):
        test = folder / expanded(spec.test)
    found = files.read(path, spec.label, test, spec.model_extra or {}, roles=roles)
    return replace(found, data=replace(found.data, notes=[*notes, *found.data.notes]))


def _check_class_weights(loaded: LoadedData, experiment: Experiment) -> None:
    for i, method in enumerate(experiment.config.methods):
        for place, name, values in given_values(method, experiment.config, ("methods", i)):
            for value in values if is_class_weight(name) else ():
                try:
                    by_class(value if isinstance(value, dict) else {}, loaded.classes)
                except InputError as error:
                    message = f"{name} of {method.name}, on {loaded.spec.title}: {error}"
                    raise experiment.document.error(place, message) from None


def _check_splits(loaded: LoadedData, config: Config) -> None:
    """Refuse now what would make every trial fail."""
    name = loaded.spec.title
    for setting in {(each.size, each.flips): each for each in settings_of(config)}.values():
        split = loaded.split(config, setting)
        data = drawn(loaded.source, split)
        (_check_amounts if data.is_regression else _check_classes)(data, name, split, config)
        if data.groups is not None:
            _check_groups(data, name, split, config, repeats_of(config.protocol, loaded.spec))
        elif split.kind in ("holdout", "sample"):
            indices(data.strata, split)
        if split.flips and split.flips.kind == "one-class":
            rows_of(loaded.source, split)
        drawn_of = (f.kind for f in config.figures if not f.datasets or name in f.datasets)
        is_flat = (data.X.shape[1], len(loaded.classes)) == (2, 2)
        if {"points", "surfaces"} & set(drawn_of) and not is_flat:
            raise InputError(f"a figure of {name}'s points needs two features and two classes")


def _check_classes(data: Dataset, name: str, split: SplitSpec, config: Config) -> None:
    classes, counts = np.unique(data.y, return_counts=True)
    if len(classes) < 2:
        raise InputError(f"{name} has only one class ({classes.tolist()[0]!r})")
    if len(classes) > MOST_CLASSES or (data.y.dtype.kind == "f" and (data.y % 1).any()):
        advice = (
            f"name a column of at most {MOST_CLASSES} classes"
            if data.y.dtype.kind in "OU"
            else "to predict its amount, set `task` to regression"
        )
        raise InputError(
            f"the label of {name}, {data.label_name!r}, has {len(classes):,} different values "
            f"and looks like a measurement; {advice}"
        )
    if len(classes) > 2 and "auc" in (config.tuning.metric, config.rank_by):
        raise InputError(f"auc needs two classes, and {name} has {len(classes)}")
    if split.kind in ("holdout", "kfold") and counts.min() < 2:
        raise InputError(
            f"class {classes.tolist()[counts.argmin()]!r} of {name} has one row, so it cannot "
            "be split; list the others under classes"
        )
    if split.folds > counts.max():
        raise InputError(f"{name} has too few rows of each class for {split.folds} folds")


def _check_amounts(data: Dataset, name: str, split: SplitSpec, config: Config) -> None:
    if not np.ptp(data.y):
        raise InputError(f"the label of {name}, {data.label_name!r}, is {data.y[0]:g} in every row")
    if np.abs(data.y).max() > _LARGEST_AMOUNT:
        raise InputError(f"the label of {name}, {data.label_name!r}, is too large to be squared")
    if max(_LEAST_AMOUNTS, split.folds) > np.bincount(data.strata).min():
        raise InputError(f"{name} has too few rows to split ({len(data.y)})")


def _check_groups(data: Dataset, name: str, split: SplitSpec, config: Config, repeats: int) -> None:
    """Which groups fall together differs between splits, so the first few are all tried."""
    assert data.groups is not None
    count, spread = len(np.unique(data.groups)), groups_of_each_class(data)
    has = f"{name} has {count} group{'s' * (count > 1)} by {data.group_name!r}"
    advice = "use a column with more values, or set `group` to false"
    is_split = split.kind not in ("whole", "given")
    if is_split and count < max(2, split.folds):
        raise InputError(f"{has}, too few for {max(2, split.folds)} parts; {advice}")
    if is_split and spread.min() < 2 and not data.is_regression:
        raise InputError(
            f"{has}, and class {np.unique(data.y).tolist()[spread.argmin()]!r} is all in one of "
            f"them, so it cannot be split; list the others under classes, {advice}"
        )
    is_nested = is_split and config.tuning.selection == "nested"
    tunes = any(len(values) > 1 for method in config.methods for values in method.tune.values())
    places = product(range(repeats), range(split.folds))
    for repeat, fold in islice(places, _GROUPED_SPLITS_CHECKED if count < _MANY_GROUPS else 1):
        each = replace(split, repeat=repeat, fold=fold)
        train = indices(data.strata, each, data.groups)[0] if is_split else slice(None)
        if len(np.unique(data.y[train])) < 2:
            raise InputError(f"{has}, too few to leave two classes for training; {advice}")
        rows = train if is_nested else slice(None)
        effort, seed = Effort(config.tuning.folds, metric=config.tuning.metric), each.stream(TUNING)
        if tunes and not tuning_folds(data.y[rows], data.groups[rows], effort, seed)[1]:
            raise InputError(f"{has}, too few to hold any out for tuning; {advice}")
