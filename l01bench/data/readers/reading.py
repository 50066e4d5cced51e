"""The one reader of a user's own data files."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from l01bench.data.dataset import Dataset
from l01bench.data.files import FilePath, opener
from l01bench.data.readers.column import ColumnTable
from l01bench.data.readers.encoder import ColumnsError, NewRows, TableEncoder
from l01bench.data.readers.formats.opening import open_file
from l01bench.data.readers.formats.svmlight import SvmlightRows
from l01bench.data.readers.options import ReadOptions
from l01bench.data.readers.published import Roles, open_published
from l01bench.data.readers.sparse_encoder import SparseEncoder
from l01bench.errors import InputError
from l01bench.system.paths import expanded


def read_dataset(
    path: FilePath, label: str | int | None = None, *, test: FilePath | None = None, **options: Any
) -> Dataset:
    """Read CSV, TSV, a whitespace table, xlsx, ARFF or LIBSVM text, packed or not.

    ``label`` is the name of a column or its index from 0; by default it is the column that is
    named like a label, or else the last. ``test`` is a second file with the same columns.
    ``options`` (see ``READ_OPTIONS``) settle what the file leaves ambiguous. The result's
    ``notes`` say what was encoded, merged or dropped. Any fault raises ``InputError``.
    """
    return read_training(path, label, test, options).data


@dataclass(frozen=True)
class Reader:
    """Reads other files in the way in which a training file was encoded."""

    source: str
    encoder: TableEncoder | SparseEncoder

    def read_alike(self, path: FilePath, given: dict[str, Any]) -> tuple[NewRows, list[str]]:
        """Rows to be labelled, with notes. `given` are options for this file alone.

        It may have been saved as the training file was or in another way, so both are tried.
        """
        own = ReadOptions.checked(given, str(path))
        errors: list[InputError] = []
        for options in self._ways_to_read(path):
            options = replace(
                options, labelled=False, **{name: getattr(own, name) for name in given}
            )
            notes: list[str] = []
            try:
                file = open_file(path, options, notes)
            except InputError as error:
                errors.append(error)
                continue
            try:
                return self.encode(file, path, options, notes), list(dict.fromkeys(notes))
            except InputError as error:
                errors.insert(len(errors) if isinstance(error, ColumnsError) else 0, error)
        raise errors[0]

    def _ways_to_read(self, path: FilePath) -> list[ReadOptions]:
        same = self.encoder.options
        if same.encoding and _is_utf8(path):
            same = replace(same, encoding=None)
        detected = ReadOptions(missing=same.missing, dates=same.dates)
        if isinstance(self.encoder, SparseEncoder):
            return [replace(options, format="libsvm") for options in (same, detected)]
        ways = [same, detected]
        if not self.encoder.has_header:  # a few rows of text could pass for a header and data
            ways.insert(0, replace(same, header=False))
        else:  # the names, if they are found, prove that the first row is a header
            ways.insert(0, replace(same, header=same.header or True))
        if (
            self.encoder.has_header and len(self.encoder.codings) == 1
        ):  # one column has no delimiter to detect
            ways.append(replace(detected, delimiter="\t"))
        return list(dict.fromkeys(ways))

    def encode(
        self,
        file: ColumnTable | SvmlightRows,
        path: FilePath,
        options: ReadOptions,
        notes: list[str],
    ) -> NewRows:
        if isinstance(file, ColumnTable) and isinstance(self.encoder, TableEncoder):
            return self.encoder.encode(file, options, notes)
        if isinstance(file, SvmlightRows) and isinstance(self.encoder, SparseEncoder):
            return self.encoder.encode(file, options, notes)
        raise InputError(f"{path}: only one of this file and {self.source} is LIBSVM text")


@dataclass(frozen=True)
class Training:
    data: Dataset
    reader: Reader


def read_training(
    path: FilePath,
    label: str | int | None,
    test: FilePath | None,
    options: dict[str, Any],
    sure: bool = False,
    roles: Roles | None = None,
) -> Training:
    """With `sure`, the file settles the options `task` and `drop_empty`, which the encoder then
    has, and doubt raises `DoubtfulLabelError` or `DoubtfulTaskError`.
    """
    settings = ReadOptions.checked(options, str(path))
    notes: list[str] = []
    if roles is None:
        first = open_file(path, settings, notes)
    else:
        first, label, settings = open_published(path, roles, label, settings, notes)
    files = [first] if test is None else [first, open_file(test, settings, notes)]
    encoder: TableEncoder | SparseEncoder
    if isinstance(files[0], ColumnTable):
        tables = [file for file in files if isinstance(file, ColumnTable)]
        encoder, data = TableEncoder.fit(tables, label, settings, sure)
    else:
        sparse_files = [file for file in files if isinstance(file, SvmlightRows)]
        encoder, data = SparseEncoder.fit(sparse_files, label, settings, sure)
    reader, notes = Reader(str(path), encoder), [*notes, *data.notes]
    if test is not None:
        rows = reader.encode(files[1], test, settings, notes)
        data = replace(data, X_test=rows.X[rows.labelled], y_test=rows.y)
    return Training(replace(data, notes=list(dict.fromkeys(notes))), reader)


class Files:
    """Keeps the file that was read last, so that one command reads it once."""

    def __init__(self) -> None:
        self._last: tuple[str, Training] | None = None

    def read(
        self, path: Path, label: str | int | None, test: Path | None, options: dict[str, Any],
        sure: bool = False, roles: Roles | None = None,
    ) -> Training:  # fmt: skip
        places = [file and os.path.realpath(expanded(file)) for file in (path, test)]
        asked = ReadOptions.checked(options, str(path))
        if self._last is None or self._last[0] != repr((places, label, asked, roles)):
            found = read_training(path, label, test, options, sure, roles)
            settled = found.reader.encoder.options if sure else asked
            self._last = repr((places, label, settled, roles)), found
        return self._last[1]


def _is_utf8(path: FilePath) -> bool:
    """Text in another code page is almost never valid UTF-8 as well."""
    try:
        with opener(path)() as stream:
            return not stream.read().decode().isascii()
    except (InputError, UnicodeDecodeError):
        return False
