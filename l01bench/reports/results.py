"""A run's results without its trials: the values of table.csv and the record in run.json."""

import csv
import io
import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from l01bench.data.text import read_text
from l01bench.errors import InputError
from l01bench.experiments.config.schema import Config, Table
from l01bench.experiments.execution.store import check_format
from l01bench.experiments.metrics import METRICS
from l01bench.resources import bundled

COLUMNS = ("table", "dataset", "setting", "method", "metric", "value", "spread")
NO_TABLE = "none"
"""In table.csv, the table of a value that only a figure, a statistic or a claim uses."""
STANDINGS = ["mean_pct", "balanced_pct", "auc", "cpu_s"]
"""The metrics in the table of a config that has `rank_by`."""
_SIGNED_NUMBER = re.compile(r"[-+]([0-9]+\.?[0-9]*)?")
_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")


class Key(NamedTuple):
    table: str
    dataset: str
    setting: str
    method: str
    metric: str

    def __str__(self) -> str:
        return ", ".join(filter(None, (f"table {self.table}", *self[1:])))


class Value(NamedTuple):
    value: float
    spread: float | None = None


Values = dict[Key, Value]


@dataclass(frozen=True)
class Results:
    config: Config
    record: dict[str, Any]
    values: Values

    @cached_property
    def cells(self) -> dict[tuple[str, str, str], dict[str, Any]]:
        """How each data set, setting and method fared: trials, failures and so on."""
        return {(c["dataset"], c["setting"], c["method"]): c for c in self.record["cells"]}

    @cached_property
    def _in_any_table(self) -> dict[tuple[str, ...], Value]:
        return {key[1:]: value for key, value in self.values.items()}

    def value(self, dataset: str, setting: str, method: str, metric: str) -> Value | None:
        return self._in_any_table.get((dataset, setting, method, metric))

    def published(self, key: Key) -> Value | None:
        if self.config.paper is None:
            return None
        figures = published(self.config.paper.id)
        key = key._replace(method=self.config.printed_name(key.method))
        if key.metric != "support_pct":
            return figures.get(key)
        # Wu, Yang and Ye's mNSV is N / 10 when every row is a support vector.
        count, data = figures.get(key._replace(metric="mnsv")), self.record["data"].get(key.dataset)
        return Value(1000 * count.value / data["rows"]) if count and data else None


def tables_of(config: Config) -> list[Table]:
    if config.tables:
        return config.tables
    if config.rank_by:
        return [Table(id="1", metrics=STANDINGS)]
    scores = ["min_pct", "max_pct", "mean_pct", *["var"] * (config.protocol.repeats > 1)]
    metrics = ["train_pct"] if config.protocol.kind == "whole" else scores
    tuned = ["tuning_s"] * any(method.tune for method in config.methods)
    return [Table(id="1", metrics=[*metrics, "cpu_s", *tuned, "converged_pct"])]


@cache
def published(paper: str) -> Values:
    return read_values(bundled("results") / "published" / f"{paper}.csv")


def read_results(folder: Path) -> Results:
    path = folder / "run.json"
    try:
        record = json.loads(read_text(path))
        check_format(record["format"], path)
        config = Config.model_validate(record["config"])
        results = Results(config, record, read_values(folder / "table.csv"))
        _ = record["data"], record["missing"], record["profile"]
        once = {names for names, cell in results.cells.items() if cell["repeats"] == 1}
        # Older runs stored a deviation of 0 for a single repeat.
        for key in [k for k in results.values if METRICS[k.metric].is_spread and k[1:4] in once]:
            del results.values[key]
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: damaged: {error.msg}") from None
    except (KeyError, TypeError, ValidationError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else "its contents are wrong"
        raise InputError(f"{path} is not the record of a run: {cause}") from None
    return results


def find_results(folder: Path) -> dict[str, Path]:
    """The runs directly under a folder, by name; or the folder itself if it is one."""
    if (folder / "run.json").is_file():
        return {folder.name: folder}
    return {path.parent.name: path.parent for path in sorted(folder.glob("*/run.json"))}


def read_values(path: Path) -> Values:
    reader, values = csv.reader(io.StringIO(read_text(path))), {}
    try:
        if tuple(next(reader, ())) != COLUMNS:
            raise ValueError(f"the header must be {','.join(COLUMNS)}")
        for fields in filter(any, reader):
            if len(fields) != len(COLUMNS):
                raise ValueError(f"{len(fields)} fields, and there must be {len(COLUMNS)}")
            key = Key(*(text[1:] if _FORMULA.match(text) else text for text in fields[:5]))
            if key.metric not in METRICS:
                raise ValueError(f"unknown metric {key.metric!r}")
            if key in values:
                raise ValueError(f"{key} appears twice")
            values[key] = Value(float(fields[5]), float(fields[6]) if fields[6] else None)
    except (ValueError, csv.Error) as error:
        raise InputError(f"{path}, line {reader.line_num}: {error}") from None
    return values


def values_as_csv(values: Values) -> str:
    return as_csv(COLUMNS, ((*key, *value) for key, value in values.items()))


def as_csv(
    header: Iterable[str], rows: Iterable[Iterable[Any]], plain_numbers: bool = False
) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front.

    With `plain_numbers`, text such as the label +1 is let through, since it is harmless.
    """

    def spelt(cell: Any) -> Any:
        if isinstance(cell, str):
            is_harmless = plain_numbers and _SIGNED_NUMBER.fullmatch(cell)
            return f"'{cell}" if _FORMULA.match(cell) and not is_harmless else cell
        return f"{cell:.8g}" if isinstance(cell, float) else cell

    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(spelt, row) for row in (header, *rows))
    return out.getvalue()
