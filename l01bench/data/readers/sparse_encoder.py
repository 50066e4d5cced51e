"""LIBSVM text to features and labels, in a way that other files can then follow."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy import sparse

from l01bench.data.dataset import Dataset
from l01bench.data.readers.cells import Notation
from l01bench.data.readers.columns.codings import Context
from l01bench.data.readers.columns.labels import Labels, has_value, labelled_rows
from l01bench.data.readers.columns.task import task_of
from l01bench.data.readers.encoder import NewRows
from l01bench.data.readers.formats.svmlight import SvmlightRows
from l01bench.data.readers.options import REGRESSION, ReadOptions
from l01bench.errors import InputError


@dataclass(frozen=True, eq=False)
class SparseEncoder:
    options: ReadOptions
    base: int
    width: int
    used: np.ndarray | None
    """The columns that are features, from 0, unless all are."""
    labels: Labels
    context: Context
    spellings: Callable[[], dict[object, str]] = dict

    @classmethod
    def fit(
        cls, files: list[SvmlightRows], label: str | int | None, options: ReadOptions, sure: bool
    ) -> tuple["SparseEncoder", Dataset]:
        column = files[0].labels
        names_columns = options.drop or options.categorical or options.has_group
        if label not in (None, 0, "0", "label") or names_columns:
            raise InputError(
                f"{column.source}: LIBSVM text has its label first and no named columns; "
                "leave out `label`, `group`, `drop` and `categorical`"
            )
        # Decided over all files: one that happens to lack index 0 must not shift its columns.
        base = 0 if any(file.uses_zero for file in files) else 1
        width = max(file.matrix.shape[1] for file in files) - base
        context = Context(Notation(missing=options.gaps))
        if base == 0:
            context.notes.append("Feature indices count from 0.")
        X = files[0].features(base, width)
        if (rows := labelled_rows(column, context)) is not None:
            X, column = X[rows], column.take(rows)
        used = None
        if options.drop_empty or (sure and options.drop_empty is None):
            used = np.flatnonzero(np.bincount(X.indices[X.data != 0]))
            used = used if 0 < len(used) < width else None
        if sure:
            options = replace(options, task=options.task or task_of(column, context))
        if used is not None:
            options = replace(options, drop_empty=True)
            context.notes.append(f"Dropped the {width - len(used):,} columns that are all zeros.")
        labels = Labels.of(column, context, task=options.task)
        spellings = partial(labels.spellings, column, context)
        encoder = cls(options, base, width, used, labels, context, spellings)
        names = [f"x{index}" for index in encoder.indices()]
        return encoder, Dataset(
            encoder.narrowed(X), labels.encode(column, context), names, notes=context.notes,
            is_regression=options.task == REGRESSION,
        )  # fmt: skip

    def indices(self) -> list[int]:
        """Of the features, as the file numbers them."""
        return ((np.arange(self.width) if self.used is None else self.used) + self.base).tolist()

    def narrowed(self, X: sparse.csr_matrix) -> sparse.csr_matrix:
        return X if self.used is None else X[:, self.used]

    def encode(self, file: SvmlightRows, options: ReadOptions, notes: list[str]) -> NewRows:
        column, end = file.labels, self.base + self.width
        if file.uses_zero and self.base:
            raise InputError(f"{column.source}: has the index 0, and training's start at 1")
        if file.matrix.shape[1] > end:
            notes.append(f"Left out the indices above {end - 1:,}, which the training file lacks.")
            file = SvmlightRows(column, file.matrix[:, :end], file.uses_zero)
        context = Context(self.context.notation, notes=notes)
        if options.labelled:
            labelled_rows(column, context)  # for its note, and its error if there are none
        labelled = np.flatnonzero(has_value(column, context))
        y = self.labels.encode(column.take(labelled), context)
        X = self.narrowed(file.features(self.base, self.width))
        return NewRows(X, labelled, y, column.lines, [])
