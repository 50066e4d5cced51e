"""A fitted method, with the reading and scaling that its rows need."""

import warnings
from dataclasses import dataclass, replace
from os import PathLike
from typing import Any

import numpy as np
from scipy import sparse

from l01bench.data.dataset import WARNING
from l01bench.data.preparation import Matrix, Scaler
from l01bench.data.readers.encoder import TableEncoder
from l01bench.data.readers.formats.frame import SOURCE, table_of
from l01bench.data.readers.reading import Reader
from l01bench.errors import InputError
from l01bench.trial.scores import leanings, predicted

Rows = Any
"""A DataFrame, the path of a file, or a sparse matrix if the training file was LIBSVM text."""


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """What `load_model` returns. Its methods take a DataFrame, or the path of a file."""

    method: str
    params: dict[str, Any]
    """Those that tuning chose."""
    label: str
    spellings: list[str]
    """Each class as the training file writes it. There are none for regression."""
    reader: Reader
    scaler: Scaler
    predictor: Any
    """A `Predictor`, or else an estimator that has no such form, and so cannot be stored."""
    classes: np.ndarray
    """As the predictor knows them."""
    positive: list[Any]
    """The file's classes that became +1, if a config set some against the rest."""
    constant: Any
    """The largest class, or the mean, of the training rows."""
    row_keys: np.ndarray
    """A hash of each training row, by which duplicates are known."""
    digest: str
    """Of all that decided the fit."""

    @property
    def is_regression(self) -> bool:
        return not len(self.classes)

    @property
    def classes_(self) -> np.ndarray:
        """What `predict` can answer, in the order of `predict_proba`'s columns."""
        return np.array(self.spellings) if self.positive else self.classes

    def predict(self, rows: Rows) -> np.ndarray:
        """A class, or an amount, for each row."""
        answers = predicted(self.predictor, self.scaler(self.encode(rows)))
        return self.classes_[self.classes.searchsorted(answers)] if self.positive else answers

    def decision_function(self, rows: Rows) -> np.ndarray:
        """How far it leans to each class or, of two, to the second."""
        if self.is_regression:
            raise InputError(f"{self.method} predicts an amount, and has no classes to lean to")
        values = leanings(self.predictor, self.scaler(self.encode(rows)), self.classes)
        return values[:, 1] if len(self.classes) == 2 else values

    def predict_proba(self, rows: Rows) -> np.ndarray:
        if not hasattr(self.predictor, "predict_proba"):
            raise InputError(f"{self.method} gives no probabilities; logistic and boosting do")
        return self.predictor.predict_proba(self.scaler(self.encode(rows)))

    def encode(self, rows: Rows) -> Matrix:
        """The features, unscaled and with NaN for a gap, as the exported ONNX model takes them."""
        encoder, notes = self.reader.encoder, list[str]()
        if isinstance(rows, str | PathLike):
            found, notes = self.reader.read_alike(rows, {})
        elif isinstance(encoder, TableEncoder):
            options = replace(encoder.options, labelled=False)
            found = self.reader.encode(table_of(rows, options), SOURCE, options, notes)
        elif sparse.issparse(rows):
            X = sparse.csr_matrix(rows, dtype=float, copy=True)
            X.resize(X.shape[0], encoder.width)
            return encoder.narrowed(X)
        else:
            raise InputError("a model of LIBSVM text takes the path of such a file, or sparse rows")
        for note in notes:
            if note.startswith(WARNING):
                warnings.warn(note.removeprefix(WARNING), UserWarning, stacklevel=3)
        return found.X

    def __repr__(self) -> str:
        return f"<Model of {self.label!r}: {self.method}, from {len(self.row_keys):,} rows>"
