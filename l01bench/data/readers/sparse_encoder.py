"""LIBSVM text to features and labels, in a way that other files can then follow."""

from dataclasses import dataclass

import numpy as np

from l01bench.data.dataset import Dataset
from l01bench.data.readers.cells import Notation
from l01bench.data.readers.column import Column
from l01bench.data.readers.columns.codings import Context
from l01bench.data.readers.columns.labels import Labels, has_value, labelled_rows
from l01bench.data.readers.encoder import NewRows
from l01bench.data.readers.formats.svmlight import SvmlightRows
from l01bench.data.readers.options import ReadOptions
from l01bench.errors import InputError


@dataclass(frozen=True)
class SparseEncoder:
    base: int
    width: int
    label: Column
    labels: Labels
    context: Context

    @classmethod
    def fit(
        cls, files: list[SvmlightRows], label: str | int | None, options: ReadOptions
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
        labels = Labels.of(column, context)
        names = [f"x{i}" for i in range(base, base + width)]
        data = Dataset(X, labels.encode(column, context), names, notes=context.notes)
        return cls(base, width, column, labels, context), data

    def spellings(self) -> dict[object, str]:
        return self.labels.spellings(self.label, self.context)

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
        return NewRows(file.features(self.base, self.width), labelled, y, column.lines, [])
