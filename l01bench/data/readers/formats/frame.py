"""Rows that are already in memory, as the columns that a file would give."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from l01bench.data.readers.cells import Notation
from l01bench.data.readers.column import Cells, Column, ColumnTable, Parsed
from l01bench.data.readers.options import ReadOptions
from l01bench.errors import InputError

SOURCE = "the DataFrame"


def table_of(rows: Any, options: ReadOptions) -> ColumnTable:
    """Of a DataFrame, or of what pandas makes one from. Its first row counts as line 1."""
    try:
        frame = pd.DataFrame(rows)
    except (TypeError, ValueError) as error:
        raise InputError(f"the rows must be a DataFrame or a file's path ({error})") from None
    if frame.empty:
        raise InputError(f"{SOURCE} is empty")
    has_names = any(isinstance(name, str) for name in frame.columns)
    lines, sentinels = np.arange(1, len(frame) + 1), list(Notation(missing=options.gaps).sentinels)
    columns = []
    for k, (name, values) in enumerate(frame.items()):
        parsed = None
        if values.dtype.kind in "iuf":
            numbers = values.to_numpy(float, na_value=np.nan)
            numbers = np.where(np.isin(numbers, sentinels), np.nan, numbers)
            parsed = None if np.isinf(numbers).any() else Parsed(numbers, "", [""])
        heading = str(name).strip() if has_names else f"column {k}"
        columns.append(Column(SOURCE, heading, lines, partial(_cells, values), parsed))
    return ColumnTable(columns, has_names)


def _cells(values: pd.Series) -> Cells:
    pairs = zip(values.tolist(), values.isna().tolist(), strict=True)
    return Cells.of("" if is_gap else _text(value) for value, is_gap in pairs)


def _text(value: Any) -> str:
    is_whole = isinstance(value, float) and value.is_integer()
    return str(int(value) if is_whole else value).strip()
