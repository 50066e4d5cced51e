"""A run's results without its trials: the values of table.csv and the record in run.json."""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from math import isfinite
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

from pydantic import ValidationError

from l01bench.config.metrics import METRICS
from l01bench.config.papers import PROBES, PUBLISHED, STUDIES, bundled_papers
from l01bench.config.schema import Config, Selection, Table
from l01bench.data.files import read_bytes
from l01bench.data.text import read_text
from l01bench.errors import InputError, nearest
from l01bench.resources import bundled
from l01bench.trial_rows import check_format

COLUMNS = ("table", "dataset", "setting", "method", "metric", "value", "spread")
NO_TABLE = "none"
"""In table.csv, the table of a value that only a figure, a statistic or a claim uses."""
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
CellNames = tuple[str, str, str]
"""A data set, a setting and a method."""


@dataclass(frozen=True)
class Results:
    config: Config
    record: dict[str, Any]
    values: Values
    own_figures: Values | None = None
    """The published ones, of a paper that is not bundled."""

    @property
    def paper_figures(self) -> Values:
        if self.own_figures is not None or self.config.paper is None:
            return self.own_figures or {}
        return published(self.config.paper.id)

    @cached_property
    def printed(self) -> dict[tuple[str, ...], Value]:
        """The paper's figures, whichever table has them."""
        return {key[1:]: value for key, value in self.paper_figures.items()}

    def clocks(self, names: CellNames) -> tuple[str, ...]:
        """What timed this cell, if it was not the run's own processor alone."""
        cell = self.cells.get(names, {})
        return ("the stored run's",) if "borrowed" in cell else tuple(cell.get("cpus", ()))

    def is_foreign(self, names: CellNames, metric: str) -> bool:
        """Whether this value is a time from another machine, in whole or in part."""
        return METRICS[metric].is_clocked and bool(self.clocks(names))

    def on_one_clock(self, cells: Iterable[CellNames], metric: str) -> bool:
        """Whether these cells' values may be compared."""
        if not METRICS[metric].is_clocked:
            return True
        found = {self.clocks(each) for each in cells if each in self.cells}
        return len(found) < 2 and all(len(each) < 2 for each in found)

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
        figures = self.paper_figures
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
        return [Table(id="1", metrics=[*config.scores, "cpu_s"])]
    scores = ["min_pct", "max_pct", "mean_pct", *["var"] * (config.protocol.repeats > 1)]
    metrics = ["train_pct"] if config.protocol.kind == "whole" else scores
    metrics = [*config.scores] if config.is_regression else metrics
    tuned = ["tuning_s"] * any(method.tune for method in config.methods)
    beside = [*{"mean_pct", "train_pct"} & {*metrics}] * bool(
        config.paper and config.paper.published
    )
    return [Table(id="1", metrics=[*metrics, "cpu_s", *tuned, "converged_pct"], beside=beside)]


def wanted_values(config: Config) -> list[tuple[str, Selection, list[str]]]:
    """What table.csv holds: each table's id, cells and metrics."""
    wanted: list[tuple[str, Selection, list[str]]] = [
        (table.id, table, table.metrics) for table in tables_of(config)
    ]
    others: list[Any] = [*config.figures, *(config.statistics or ())]
    wanted += [(NO_TABLE, item, [item.metric]) for item in others if item.metric]
    for each in (each for each in config.statistics or () if each.method and each.methods):
        wanted.append((NO_TABLE, each.model_copy(update={"methods": [each.method]}), [each.metric]))
    wanted += [(NO_TABLE, each, ["cpu_s"]) for each in config.figures if each.kind == "effort"]
    needed = config.paired_metrics() + ["mean_pct"] * ("var" in config.paired_metrics())
    wanted += [(NO_TABLE, Selection(), [metric]) for metric in needed]
    return wanted + [(NO_TABLE, Selection(), [*config.scores, "cpu_s"])] * bool(config.rank_by)


def kept_by_split(config: Config) -> list[str]:
    """Every mean score that a table shows, too, so that a later method can be paired with it."""
    shown = [metric for table in tables_of(config) for metric in table.metrics]
    scores = [m for m in shown if METRICS[m].kind in ("accuracy", "error") and METRICS[m].is_mean]
    paired = ["mean_pct" if METRICS[m].is_spread else m for m in config.paired_metrics()]
    return list(dict.fromkeys([*paired, *scores]))


@cache
def published(paper: str) -> Values:
    path = bundled("results") / "published" / f"{paper}.csv"
    return read_values(path) if path.is_file() else {}


def figures_of(runs: Iterable[Results]) -> Values:
    """Of one paper. A run fills in its only setting, which the paper's other runs leave empty."""
    figures = {key: value for run in runs for key, value in run.paper_figures.items()}
    filled = {key._replace(setting="") for key in figures if key.setting}
    return {key: value for key, value in figures.items() if key not in filled}


def read_results(folder: Path) -> Results:
    path = folder / "run.json"
    try:
        record = json.loads(read_text(path))
        check_format(record["format"], path)
        config = Config.model_validate(record["config"])
        own = read_values(folder / PUBLISHED) if config.paper and config.paper.published else None
        results = Results(config, record, read_values(folder / "table.csv"), own)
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
    """The runs in a folder, by name; or the folder itself if it is one.

    They lie directly in it, or where `place_by_paper` puts them.
    """
    if (folder / "run.json").is_file():
        return {folder.name: folder}
    papers = [folder / name for name in bundled_papers()]
    homes = [*papers, *(each / PROBES for each in papers), folder / STUDIES, folder]
    found = {path.parent.name: path.parent for home in homes for path in home.glob("*/run.json")}
    return dict(sorted(found.items()))


def place_by_paper(config: Config) -> Path:
    """Of a run, in a folder that is laid out as results/ is."""
    if config.paper is None or config.paper.id not in bundled_papers():
        return Path(STUDIES, config.name)
    return Path(config.paper.id, PROBES * (not config.paper.scored), config.name)


def read_values(path: Path) -> Values:
    values = {}
    for line, key, value in numbered_values(path, is_typed=False):
        if key in values:
            raise InputError(f"{path}, line {line}: {key} appears twice")
        values[key] = value
    return values


def numbered_values(path: Path, is_typed: bool = True) -> Iterator[tuple[int, Key, Value]]:
    """Each with its line. One that a person typed may have more columns, or another delimiter."""
    text = read_text(path) if is_typed else _as_written(path)
    first = text.lstrip().partition("\n")[0]
    delimiter = max(",;\t", key=first.count) if is_typed else ","
    reader = csv.reader(
        io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=is_typed
    )
    rows = filter(any, ([cell.strip() for cell in row] if is_typed else row for row in reader))
    try:
        header = [name.lower() for name in next(rows, ())]
        if any(header.count(name) != 1 for name in COLUMNS):
            raise ValueError(f"the header must be {','.join(COLUMNS)}")
        for cells in rows:
            if len(cells) != len(header):
                raise ValueError(f"{len(cells)} fields, and there must be {len(header)}")
            fields = [cells[header.index(name)] for name in COLUMNS]
            key = Key(*(text[1:] if _is_guarded(text) else text for text in fields[:5]))
            if key.metric not in METRICS:
                raise ValueError(f"unknown metric {key.metric!r}; {nearest(key.metric, METRICS)}")
            if delimiter == ";":
                fields = [text.replace(",", ".") for text in fields]
            value = Value(_number(fields[5]), _number(fields[6]) if fields[6] else None)
            if is_typed and not (isfinite(value.value) and 0 <= (value.spread or 0) < float("inf")):
                raise ValueError("a value must be finite, and a spread from 0 up")
            yield reader.line_num, key, value
    except (ValueError, csv.Error) as error:
        raise InputError(f"{path}, line {max(reader.line_num, 1)}: {error}") from None


def _as_written(path: Path) -> str:
    """A name keeps its line ends and control characters, unless an editor changed the encoding."""
    content = read_bytes(path)
    if b"\0" not in content:
        with suppress(UnicodeDecodeError):
            return content.decode("utf-8-sig")
    return read_text(path)


def _is_guarded(text: str) -> bool:
    return text.startswith("'") and bool(_FORMULA.match(text))


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise ValueError(f"{text!r} is not a number") from None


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

    lines: list[str] = []
    # The writer quotes only what is in its line's end, so that must hold a carriage return.
    writer = csv.writer(SimpleNamespace(write=lines.append), lineterminator="\r\n")
    writer.writerows(map(spelt, row) for row in (header, *rows))
    return "".join(f"{line[:-2]}\n" for line in lines)
