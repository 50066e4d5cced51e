"""Getting the data that a config names."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from l01bench.data import subsets
from l01bench.data.catalogue.entries import entry
from l01bench.data.catalogue.loading import Sources, load
from l01bench.data.dataset import Dataset
from l01bench.data.readers import read_dataset
from l01bench.errors import DataUnavailableError, InputError
from l01bench.experiments.config.experiment import Experiment
from l01bench.experiments.config.schema import Config, Data
from l01bench.experiments.config.settings import Setting, settings_of
from l01bench.experiments.trials.splits import Draw, Split, drawn, indices, rows_of

MOST_CLASSES = 100


@dataclass(frozen=True, eq=False)
class Task:
    spec: Data
    source: Dataset | Draw
    fingerprint: str
    has_test_file: bool

    def split(self, config: Config, setting: Setting) -> Split:
        protocol = config.protocol
        kind: str = protocol.kind
        if kind == "official":
            kind = "given" if self.has_test_file else "holdout"
        folds = protocol.folds if kind == "kfold" else 1
        return Split(kind, setting.size, folds, config.scale, protocol.seed, flips=setting.flips)

    def describe(self, config: Config) -> dict[str, Any]:
        data = drawn(self.source, self.split(config, settings_of(config)[0]))
        counts = np.unique(data.y, return_counts=True)[1]
        nonzero = np.count_nonzero(data.X if isinstance(data.X, np.ndarray) else data.X.data)
        return {
            "fingerprint": self.fingerprint,
            "generated": isinstance(self.source, Draw),
            "rows": len(data.y),
            "test_file_rows": None if data.y_test is None else len(data.y_test),
            "features": data.X.shape[1],
            "classes": len(counts),
            "smallest_class": int(counts.min()),
            "density": nonzero / (len(data.y) * data.X.shape[1]),
            "notes": data.notes,
        }


def load_tasks(experiment: Experiment, sources: Sources) -> tuple[list[Task], dict[str, str]]:
    """The data sets that can be had, and for each of the others how to get it."""
    found, missing = [], {}
    for i, spec in enumerate(experiment.config.data):
        try:
            task = _load(spec, experiment, sources)
            _check_splits(task, experiment.config)
            found.append(task)
        except DataUnavailableError as error:
            missing[spec.title] = str(error)
        except InputError as error:
            raise experiment.document.error(("data", i), str(error)) from None
    return found, missing


def _load(spec: Data, experiment: Experiment, sources: Sources) -> Task:
    if spec.generate:
        draw = Draw(spec.generate, spec.rows, spec.features, spec.outliers, spec.flipped)
        return Task(spec, draw, repr(draw), False)
    official = experiment.config.protocol.kind == "official"
    if spec.name:
        has_test = official and bool(spec.test) and entry(spec.name).test is not None
        label = None if spec.label is None else str(spec.label)
        data = load(spec.name, sources, label=label, first_rows=spec.first_rows, test=has_test)
        if has_test and data.X_test is None:  # the loader's own note names this machine's folders
            note = f"The test file could not be had; `l01bench data fetch {spec.name}` says why."
            data = replace(data, notes=[*entry(spec.name).notes, note])
    else:
        assert spec.path is not None
        has_test = isinstance(spec.test, str)
        if has_test and not official:
            raise InputError("a test file needs protocol: {kind: official}")
        test = _beside(experiment, spec.test) if isinstance(spec.test, str) else None
        path = _beside(experiment, spec.path)
        data = read_dataset(path, spec.label, test=test, **(spec.model_extra or {}))
        data = replace(data, X=data.X[: spec.first_rows], y=data.y[: spec.first_rows])
    if spec.classes:
        data = subsets.keep_classes(data, spec.classes)
    if spec.positive:
        data = subsets.against_the_rest(data, spec.positive)
    if spec.unique:
        data = subsets.without_duplicates(data)
    return Task(spec, data, subsets.fingerprint(data), has_test)


def _beside(experiment: Experiment, path: str) -> Path:
    return experiment.folder / Path(path).expanduser()


def _check_splits(task: Task, config: Config) -> None:
    """Refuse now what would make every trial fail."""
    name = task.spec.title
    for setting in {(each.size, each.flips): each for each in settings_of(config)}.values():
        split = task.split(config, setting)
        data = drawn(task.source, split)
        classes, counts = np.unique(data.y, return_counts=True)
        if len(classes) < 2:
            raise InputError(f"{name} has only one class ({classes.tolist()[0]!r})")
        if len(classes) > MOST_CLASSES or (data.y.dtype.kind == "f" and (data.y % 1).any()):
            raise InputError(
                f"the label of {name}, {data.label_name!r}, has {len(classes):,} different values "
                f"and looks like a measurement; name a column of at most {MOST_CLASSES} classes"
            )
        if split.kind in ("holdout", "kfold") and counts.min() < 2:
            raise InputError(
                f"class {classes.tolist()[counts.argmin()]!r} of {name} has one row, so it cannot "
                "be split; list the others under classes"
            )
        if split.folds > counts.max():
            raise InputError(f"{name} has too few rows of each class for {split.folds} folds")
        if split.kind in ("holdout", "sample"):
            indices(data.y, split)
        if split.flips and split.flips.kind == "one-class":
            rows_of(task.source, split)
        if any(f.kind in ("points", "surfaces") and (not f.datasets or name in f.datasets)
               for f in config.figures) and (data.X.shape[1], len(classes)) != (2, 2):  # fmt: skip
            raise InputError(f"a figure of {name}'s points needs two features and two classes")
