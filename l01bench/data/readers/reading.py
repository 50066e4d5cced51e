"""The one reader of a user's own data files."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from l01bench.data.dataset import Dataset
from l01bench.data.files import FilePath, read_bytes
from l01bench.data.readers.arff import is_arff, parse_arff
from l01bench.data.readers.cells import Notation
from l01bench.data.readers.column_roles import assemble, labelled_rows
from l01bench.data.readers.delimited import split
from l01bench.data.readers.features import Encoder
from l01bench.data.readers.options import READ_OPTIONS, ReadOptions
from l01bench.data.readers.svmlight import SparseRows, is_svmlight, parse_svmlight
from l01bench.data.readers.table import Table, find_table
from l01bench.data.readers.workbook import parse_workbook
from l01bench.data.text import decode
from l01bench.errors import InputError

__all__ = ["READ_OPTIONS", "read_dataset"]

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file",
    b"PAR1": "a Parquet file",
    b"\x93NUMPY": "a NumPy file",
    b"MATLAB 5": "a MATLAB file",
    b"%PDF": "a PDF",
    b"<!doctype": "a web page",
    b"<!DOCTYPE": "a web page",
    b"<html": "a web page",
    b"<?xml": "XML",
    b'{"': "JSON",
    b"[{": "JSON",
    b"[\n": "JSON",
    b"{\n": "JSON",
}


def read_dataset(
    path: FilePath, label: str | int | None = None, *, test: FilePath | None = None, **options: Any
) -> Dataset:
    """Read CSV, TSV, a whitespace table, xlsx, ARFF or LIBSVM text, packed or not.

    ``label`` is the name of a column or its index from 0; by default it is the column that is
    named like a label, or else the last. ``test`` is a second file with the same columns.
    ``options`` (see ``READ_OPTIONS``) settle what the file leaves ambiguous. The result's
    ``notes`` say what was encoded, merged or dropped. Any fault raises ``InputError``.
    """
    settings = ReadOptions.checked(options, str(path))
    notes: list[str] = []
    files = [_parse(file, settings, notes) for file in ([path] if test is None else [path, test])]
    tables = [file for file in files if isinstance(file, Table)]
    sparse_files = [file for file in files if isinstance(file, SparseRows)]
    if tables and sparse_files:
        raise InputError(f"{test}: only one of this file and {path} is LIBSVM text")
    if tables:
        data = assemble(tables, label, settings)
    elif label not in (None, 0, "0", "label") or settings.drop or settings.categorical:
        raise InputError(
            f"{path}: LIBSVM text has its label first and no named columns; "
            "leave out `label`, `drop` and `categorical`"
        )
    else:
        data = _assemble_sparse(sparse_files, settings)
    return replace(data, notes=list(dict.fromkeys([*notes, *data.notes])))


def _parse(path: FilePath, options: ReadOptions, notes: list[str]) -> Table | SparseRows:
    source, kind = str(path), options.format
    data = read_bytes(path, member=options.member)
    for signature, name in _OTHER_FORMATS.items():
        if data.startswith(signature) and not kind:
            raise InputError(f"{source}: is {name}, which is not read; save it as CSV or xlsx")
    if kind == "xlsx" or (not kind and data.startswith(b"PK\x03\x04")):
        grid, remarks = parse_workbook(data, source, options.sheet)
        notes += remarks
    else:
        text, remarks = decode(data, source, options.encoding)
        notes += remarks
        if kind == "arff" or (not kind and is_arff(text)):
            return Table(parse_arff(text, source), named=True, notes=[])
        if kind == "libsvm" or (not kind and not options.delimiter and is_svmlight(text)):
            return parse_svmlight(text, source)
        grid = split(text, source, options.delimiter)
    return find_table(grid, options.header, options.gaps)


def _assemble_sparse(files: Sequence[SparseRows], options: ReadOptions) -> Dataset:
    # Decided over both files: one that happens to lack index 0 must not shift its columns.
    base = 0 if any(file.uses_zero for file in files) else 1
    width = max(file.matrix.shape[1] for file in files) - base
    encoder = Encoder(Notation(missing=options.gaps))
    if base == 0:
        encoder.notes.append("Feature indices count from 0.")
    X, labels = [], []
    for file in files:
        (column,), keep = labelled_rows([file.labels], 0, encoder.notation, encoder.notes)
        X.append(file.features(base, width)[keep])
        labels.append(column)
    y = encoder.labels(labels)
    X_test, y_test = (X[1], y[1]) if len(X) > 1 else (None, None)
    names = [f"x{i}" for i in range(base, base + width)]
    return Dataset(X[0], y[0], names, "label", X_test, y_test, encoder.notes)
