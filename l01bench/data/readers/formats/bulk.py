"""A delimited file of any size. Its top decides the layout, and pandas parses the rest.

pandas pads short rows and names no lines, so its result is taken only for a block in which every
line is provably a plain row. Any other block is first split and cleaned row by row.
"""

import io
import re
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np

from l01bench.data.readers.cells import Notation, is_error
from l01bench.data.readers.column import THREADS, Cells, Column, ColumnTable, Parsed, check_size
from l01bench.data.readers.formats.delimited import WHITESPACE, find_delimiter, split
from l01bench.data.readers.formats.grid import COMMENT_MARKS, TextGrid
from l01bench.data.readers.formats.table_bounds import Layout
from l01bench.data.readers.formats.text_blocks import Block, TextFile, occurrences
from l01bench.data.readers.options import ReadOptions
from l01bench.errors import InputError

_LARGER_SAMPLE = 32
_ROWS_KEPT_AS_TEXT = 200
_COMMENTED = re.compile(f"\n((?:{'|'.join(COMMENT_MARKS)}).*)")


def read_delimited(file: TextFile, options: ReadOptions) -> ColumnTable:
    try:
        sample = _Sample.of(file, options, 1)
    except InputError:  # what is in doubt at the top may be settled further down
        sample = _Sample.of(file, options, _LARGER_SAMPLE)
    if sample.block.is_last:
        columns = sample.body.columns(sample.layout.names)
    else:
        first_cells = chain.from_iterable(sample.body.rows[:_ROWS_KEPT_AS_TEXT])
        notation = options.notation() or Notation.infer(first_cells, options.gaps) or Notation()
        columns = _Parser(file, sample, replace(notation, missing=options.gaps)).columns()
    table = sample.layout.table(columns)
    return replace(table, notes=table.notes + _long_cells(table.columns))


def parse_with_pandas(data: bytes, **options: Any) -> Any:
    """A frame with numbered columns, whose numbers are those that `float` gives."""
    import pandas as pd

    if tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1):  # rounded exactly from then on
        options["float_precision"] = "round_trip"
    return pd.read_csv(
        io.BytesIO(data), header=None, keep_default_na=False, low_memory=False, **options
    )


class _Sample(NamedTuple):
    block: Block
    size: tuple[int, int]
    """The arguments of `TextFile.blocks` that make it the first block."""
    delimiter: str
    layout: Layout
    body: TextGrid

    @classmethod
    def of(cls, file: TextFile, options: ReadOptions, scale: int) -> "_Sample":
        size = scale, int(options.header or 0)
        block = next(file.blocks(*size))
        delimiter = find_delimiter(block.text, file.source, options.delimiter)
        grid = split(block.text, file.source, delimiter)
        layout = Layout.of(grid, options)
        body = layout.body(grid, block.is_last)
        if not body.rows:
            raise InputError(f"{file.source}: has no rows of data")
        return cls(block, size, delimiter, layout, body)


class _Part(NamedTuple):
    """The rows of one block, by column: numbers, or else objects."""

    columns: list[np.ndarray]
    lines: np.ndarray

    @property
    def textual(self) -> set[int]:
        return {i for i, column in enumerate(self.columns) if column.dtype == object}


@dataclass
class _Parser:
    file: TextFile
    sample: _Sample
    notation: Notation

    def columns(self) -> list[Column]:
        names, textual = self.sample.layout.names, set[int]()
        self.sample.body.require_width(len(names))
        textual |= self._cleaned(self.sample.body, textual).textual
        # A column with nothing at the top has no sample to show, unless it is held as text.
        first_rows = self.sample.body.rows[:_ROWS_KEPT_AS_TEXT]
        first_cells = [[row[i].strip() for row in first_rows] for i in range(len(names))]
        textual |= {i for i, cells in enumerate(first_cells) if not any(cells) and not names[i]}
        known = -1
        while len(textual) > known:  # twice, if text turns up further down a column of numbers
            known = len(textual)
            pieces, lines = self._gathered(textual)

        columns = []
        for i, name in enumerate(names):
            joined = np.concatenate(pieces[i], dtype=object if i in textual else float)
            pieces[i].clear()
            if i in textual:
                columns.append(
                    Column(self.file.source, name, lines, partial(_same, _coded(joined)))
                )
            else:
                parsed = Parsed(joined, self.notation.decimal, first_cells[i])
                as_text = partial(self._text_of, i, textual)
                columns.append(Column(self.file.source, name, lines, as_text, parsed))
        return columns

    def _gathered(self, textual: set[int]) -> tuple[list[list[np.ndarray]], np.ndarray]:
        parts, rows = [], 0
        for part in self._parts(textual):
            check_size(self.file.source, rows := rows + len(part.lines), len(part.columns))
            parts.append(part)
        pieces = [list(each) for each in zip(*(part.columns for part in parts), strict=True)]
        return pieces, np.concatenate([part.lines for part in parts])

    def _text_of(self, position: int, textual: set[int]) -> Cells:
        parts = self._parts(textual | {position})
        return _coded(np.concatenate([part.columns[position] for part in parts]))

    def _parts(self, textual: set[int]) -> Iterator[_Part]:
        """`textual` holds the columns to keep as text, and gains those that turn out to be."""
        waiting: deque[Future[_Part | None]] = deque()
        with ThreadPoolExecutor(THREADS) as threads:
            for block in self.file.blocks(*self.sample.size):
                waiting.append(threads.submit(self._part, block, set(textual)))
                while waiting and (block.is_last or len(waiting) > THREADS):
                    if part := waiting.popleft().result():
                        textual |= part.textual
                        yield part

    def _part(self, block: Block, textual: set[int]) -> _Part | None:
        if block.lines.start == 1:
            return self._cleaned(self.sample.body, textual)
        if not block.is_last and (part := self._plain(block, textual)):
            return part
        grid = split(block.text, self.file.source, self.sample.delimiter, block.lines.start)
        body = self.sample.layout.body(grid, block.is_last)
        body.require_width(len(self.sample.layout.names))
        return self._cleaned(body, textual) if body.rows else None

    def _cleaned(self, body: TextGrid, textual: set[int]) -> _Part:
        columns = []
        for i, cells in enumerate(zip(*body.rows, strict=True)):
            numbers = None if i in textual else self._numbers(cells)
            columns.append(np.array(cells, object) if numbers is None else numbers)
        return _Part(columns, np.array(body.lines, np.int32))

    def _numbers(self, cells: Iterable[str]) -> np.ndarray | None:
        """What pandas would make of them, or None if it would keep them as text."""
        texts = ["" if cell in self._gaps else cell for cell in map(str.strip, cells)]
        if (
            "".join(texts)
            .encode()
            .translate(None, f"0123456789+-eE{self.notation.decimal}".encode())
        ):
            return None
        try:
            numbers = np.array([float(text.replace(",", ".") or "nan") for text in texts])
        except ValueError:
            return None
        if self.notation.sentinels:
            numbers[np.isin(numbers, list(self.notation.sentinels))] = np.nan
        return None if np.isinf(numbers).any() else numbers

    @cached_property
    def _gaps(self) -> set[str]:
        return self.notation.gap_spellings()

    def _plain(self, block: Block, textual: set[int]) -> _Part | None:
        """None unless each line is a row of data with the table's width."""
        delimiter, data = self.sample.delimiter, block.data
        is_escaped = delimiter == WHITESPACE and b"\\" in data
        if is_escaped or not delimiter.isascii():
            return None
        try:
            columns = self._parsed(data, textual)
        except ValueError:  # a long row, or an open quote
            return None
        if len(columns) != len(self.sample.layout.names):
            return None
        quoted = [_joined(c) for c in columns if c.dtype == object] if b'"' in data else []
        if delimiter == WHITESPACE:
            is_full = columns[-1].dtype != object or "" not in columns[-1]
        else:
            inside = sum(text.count(delimiter) for text in quoted)
            is_full = occurrences(data, delimiter) - inside == len(columns[0]) * (len(columns) - 1)
        if not is_full or len(columns[0]) != len(block.lines) or self._has_odd_row(columns, block):
            return None
        return _Part(columns, np.arange(block.lines.start, block.lines.stop, dtype=np.int32))

    def _parsed(self, data: bytes, textual: set[int]) -> list[np.ndarray]:
        delimiter = self.sample.delimiter
        gaps = self._gaps - ({""} if delimiter == WHITESPACE else set())
        frame = parse_with_pandas(
            data,
            sep=r"\s+" if delimiter == WHITESPACE else delimiter,
            decimal=self.notation.decimal if self.notation.decimal != delimiter else "\x01",
            skipinitialspace=True,
            skip_blank_lines=False,
            dtype=dict.fromkeys(textual, object),
            na_values=gaps,
        )
        return [_numbers_or_objects(column.to_numpy()) for _, column in frame.items()]

    def _has_odd_row(self, columns: list[np.ndarray], block: Block) -> bool:
        """A comment, a repeated header or a row of empty cells."""
        first, heading = columns[0], self.sample.layout.heading
        if first.dtype == object and any(mark[0].encode() in block.data for mark in COMMENT_MARKS):
            starts = "\n" + _joined(first, "\n")
            if not all(map(is_error, _COMMENTED.findall(starts))):
                return True
        texts = (i for i, column in enumerate(columns) if column.dtype == object)
        if heading and any(heading[i] in columns[i] for i in islice(texts, 2)):
            return True
        blank = np.arange(len(first))
        for column in sorted(columns, key=lambda column: column.dtype == object):
            cells = column[blank]
            is_blank = np.isnan(cells) if column.dtype != object else [_is_blank(c) for c in cells]
            if not len(blank := blank[is_blank]):
                return False
        return True


def _numbers_or_objects(column: np.ndarray) -> np.ndarray:
    """pandas also takes `inf` for a number and `True` for a flag, and we do neither."""
    if column.dtype.kind in "iu" or (column.dtype.kind == "f" and not np.isinf(column).any()):
        return column
    return column.astype(object, copy=False)


def _is_blank(cell: object) -> bool:
    return not isinstance(cell, str) or not cell.strip()


def _joined(column: np.ndarray, between: str = "") -> str:
    try:
        return between.join(column.tolist())
    except TypeError:  # a gap is NaN
        return between.join(map(str, column.tolist()))


def _coded(texts: np.ndarray) -> Cells:
    import pandas as pd

    codes, values = pd.factorize(texts)
    raw = values.tolist()
    if codes.min() < 0:  # pandas has made NaN of a gap
        codes[codes < 0] = len(raw)
        raw.append("")
    stripped = list(map(str.strip, raw))
    if stripped == raw and raw.count("") < 2:
        return Cells(raw, codes.astype(np.int32))
    merged = Cells.of(stripped)
    return Cells(merged.values, merged.codes[codes])


def _same(cells: Cells) -> Cells:
    return cells


def _long_cells(columns: list[Column]) -> list[str]:
    """Said because two stray quotes can look just like a cell of several lines."""
    found = []
    for column in columns:
        if column.parsed is None and "\n" in "".join(column.cells.values):
            is_long = np.array(["\n" in value for value in column.cells.values])
            found += column.lines[is_long[column.cells.codes]].tolist()
    if not found:
        return []
    return [f"Quoted cells of several lines: {len(found):,}, the first on line {min(found)}."]
