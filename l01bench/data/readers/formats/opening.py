"""Which format a file has, by its content."""

from dataclasses import replace

from l01bench.data.files import ZIP, FilePath, opener
from l01bench.data.readers.column import ColumnTable
from l01bench.data.readers.formats.arff import Arff, is_arff
from l01bench.data.readers.formats.bulk import read_delimited
from l01bench.data.readers.formats.svmlight import SvmlightRows, is_svmlight, parse_svmlight
from l01bench.data.readers.formats.table_bounds import find_table
from l01bench.data.readers.formats.text_blocks import TextFile
from l01bench.data.readers.formats.workbook import parse_workbook
from l01bench.data.readers.options import ReadOptions
from l01bench.errors import InputError

_LONG_HEAD = 32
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


def open_file(path: FilePath, options: ReadOptions, notes: list[str]) -> ColumnTable | SvmlightRows:
    source, kind, open_ = str(path), options.format, opener(path, options.member)
    with open_() as stream:
        head = stream.read(16)
        for signature, name in _OTHER_FORMATS.items():
            if head.startswith(signature) and not kind:
                raise InputError(f"{source}: is {name}, which is not read; save it as CSV or xlsx")
        if kind == "xlsx" or (not kind and head.startswith(ZIP)):
            grid, remarks = parse_workbook(head + stream.read(), source, options.sheet)
            return _noted(find_table(grid, options), remarks, notes)

    file = TextFile(open_, source, options.encoding)
    text = "" if kind else file.head()
    if text.lstrip().startswith("%"):  # ARFF's opening remarks can be long
        text = file.head(_LONG_HEAD)
    if kind == "arff" or is_arff(text):
        return _noted(Arff(file.whole(), source).table(options.own_gaps), file.notes, notes)
    if kind == "libsvm" or (not options.delimiter and is_svmlight(text)):
        rows = parse_svmlight(file.blocks(), source, options.labelled)
        notes += file.notes
        return rows
    return _noted(read_delimited(file, options), file.notes, notes)


def _noted(table: ColumnTable, remarks: list[str], notes: list[str]) -> ColumnTable:
    notes += [*remarks, *table.notes]
    return replace(table, notes=[])
