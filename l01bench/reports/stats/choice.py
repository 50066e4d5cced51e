"""The cell of a stored run that `predict` should train."""

from contextlib import suppress
from pathlib import Path

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Data
from l01bench.config.settings import settings_of
from l01bench.errors import InputError, nearest
from l01bench.reports.results import CellNames, Results
from l01bench.reports.stats.standings import is_majority
from l01bench.trial_rows import Row, read_rows


def chosen_file(results: Results, folder: Path, title: str | None) -> Data:
    files = {data.title: data for data in results.config.data if data.is_file}
    if not files:
        raise InputError(f"{folder} is a run on catalogued or generated data, and not on a file")
    if title is None and len(files) > 1:
        raise InputError(f"{folder} is a run on {', '.join(files)}; name one with --data")
    if title is not None and title not in files:
        raise InputError(f"{folder} has no file {title!r}; {nearest(title, files)}")
    return files[title or next(iter(files))]


def chosen_cell(results: Results, folder: Path, dataset: str, method: str | None) -> CellNames:
    """The best-scoring one, of those with clean labels and this method if it is named."""
    config = results.config
    methods = sorted(config.methods, key=lambda each: not is_majority(each))  # it wins exact ties
    names = [each.name for each in methods]
    if method is not None and method not in names:
        raise InputError(f"{folder} has no method {method!r}; {nearest(method, names)}")
    settings = [each for each in settings_of(config) if not each.flips] or settings_of(config)
    cells = [(dataset, s.label, name) for s in settings for name in ([method] if method else names)]
    metric, rows = config.rank_by or config.tuning.metric, _trials(folder)

    def score(cell: CellNames) -> float | None:
        if not results.cells.get(cell, {}).get("fits"):
            return None
        found = results.value(*cell, metric) or METRICS[metric].of(rows.get(cell, ()))
        return found[0] if found else None

    scores = {cell: value for cell in cells if (value := score(cell)) is not None}
    if not scores and len({cell[2] for cell in cells}) > 1:
        raise InputError(f"{folder} has no test scores to choose by; name a method with --method")
    return max(scores, key=scores.__getitem__, default=cells[0])


def _trials(folder: Path) -> dict[CellNames, list[Row]]:
    """For a run whose tables do not show the metric."""
    rows: dict[CellNames, list[Row]] = {}
    for row in read_rows(folder / "trials.jsonl"):
        with suppress(KeyError):
            rows.setdefault((row["dataset"], row["setting"], row["method"]), []).append(row)
    return rows
