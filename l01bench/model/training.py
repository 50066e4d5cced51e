"""A cell's method, tuned and fitted on all the rows of a user's file."""

import warnings
from dataclasses import replace
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from l01bench.config.schema import Data
from l01bench.data import subsets
from l01bench.data.dataset import Dataset
from l01bench.data.preparation import Scaler
from l01bench.data.readers.reading import Training
from l01bench.errors import InputError
from l01bench.model.from_estimator import predictor_of
from l01bench.model.model import Model
from l01bench.trial.cell import Cell
from l01bench.trial.grid_search import Params
from l01bench.trial.model import ModelBuilder


def trained(cell: Cell, spec: Data, file: Training, data: Dataset) -> tuple[Model, list[str]]:
    """With the warnings of its last fit. `data` is the part of the file that the config uses."""
    scaler = Scaler.fit(data.X, cell.split.scale)
    X, builder = scaler(data.X), ModelBuilder(cell, replace(cell.split, kind="whole"))
    messages: list[str] = []

    def refit(params: Params) -> Any:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("default")
            model = builder.build(params)
            model.fit(*builder.weighted(X, data.y))
        messages[:] = dict.fromkeys(str(warning.message) for warning in caught)
        return model

    try:
        # As in a trial. Boosting's threads take a hundred times as long if a core is busy.
        with warnings.catch_warnings(action="ignore"), threadpool_limits(1):
            pick = builder.tune(X, data.y, data.groups, refit)
            predictor = predictor_of(pick.model, X) or pick.model
    except Exception as error:  # a user's estimator can raise anything
        raise InputError(f"{cell.method} failed: {type(error).__name__}: {error}") from None

    if data.is_regression:
        classes, constant = np.array([]), float(data.y.mean())
    else:
        classes, counts = np.unique(data.y, return_counts=True)
        constant = classes.tolist()[counts.argmax()]
    positive = subsets.labels_named(file.data, spec.positive) if spec.positive else []
    spelt = _spellings(file, spec, positive)
    model = Model(
        cell.method, pick.params, data.label_name,
        [spelt.get(each, str(each)) for each in classes.tolist()], file.reader, scaler, predictor,
        classes, positive, constant, subsets.row_keys(data.X, data.y), digest_of(cell, file),
    )  # fmt: skip
    return model, messages


def digest_of(cell: Cell, file: Training) -> str:
    return f"{cell.digest()}-{subsets.names_digest(file.data)}"


def _spellings(file: Training, spec: Data, positive: list[Any]) -> dict[object, str]:
    spelt = file.reader.encoder.spellings()
    if not positive:
        return spelt
    used = subsets.labels_named(file.data, spec.classes) if spec.classes else spelt
    rest = [spelt[label] for label in used if label not in positive]
    named = " or ".join(spelt[label] for label in positive)
    return {1: named, -1: rest[0] if len(rest) == 1 else f"not {named}"}
