"""Running an experiment from Python, and reading a run as DataFrames."""

from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from l01bench.config.document import Origin
from l01bench.config.extends import find_configs
from l01bench.config.load import load_experiment
from l01bench.config.metrics import METRICS
from l01bench.config.yaml_parser import as_yaml, parse_document
from l01bench.data.catalogue.loading import Sources
from l01bench.errors import InputError, nearest
from l01bench.methods import user_imports
from l01bench.reports.results import COLUMNS, Results, find_results, read_results
from l01bench.reports.stats.leaderboard import standings_of
from l01bench.reports.tables.formats import as_markdown
from l01bench.reports.tables.layout import sheets_of
from l01bench.resources import bundled
from l01bench.runner.session import Runner, executor_for
from l01bench.system.paths import expanded
from l01bench.trial_rows import Row, read_rows

_FIRST = ["dataset", "setting", "method", "repeat", "fold", "status", "borrowed"]
_STANDING = ["method", "rank", "rival", "metric", "difference", "low", "high", "outcome"]
_STANDING += ["p_value", "across_sets"]


@dataclass(frozen=True, repr=False)
class Run:
    """A run's folder, as it was when it was read. A notebook shows it as its tables."""

    folder: Path
    _results: Results
    _rows: list[Row]

    @cached_property
    def table(self) -> pd.DataFrame:
        """The lines of table.csv, with the `published` figure and whether each is `borrowed`."""
        results, lines = self._results, []
        for key, value in results.values.items():
            theirs, cell = results.published(key), results.cells.get(key[1:4], {})
            lines.append((*key, *value, theirs and theirs.value, "borrowed" in cell))
        frame = pd.DataFrame(lines, columns=[*COLUMNS, "published", "borrowed"])
        return frame.astype(dict.fromkeys(("value", "spread", "published"), float))

    @cached_property
    def trials(self) -> pd.DataFrame:
        """A row for each trial. A cell from the stored results has just its scores."""
        frame = pd.DataFrame([{"borrowed": False} | row for row in self._rows] + [*self._stored()])
        rest = [name for name in frame.columns if name not in (*_FIRST, "format")]
        return frame.reindex(columns=[*_FIRST, *rest])

    @cached_property
    def standing(self) -> pd.DataFrame:
        """Each added method against each rival, in points or as a ratio, with its interval.

        `outcome` is for these data. `p_value` and `across_sets` are from the signed-rank test.
        """
        lines = [
            (
                standing.method, standing.rank, each.name, standing.metric,
                *each.effect.with_ends(), str(each.outcome),
                each.across_sets.p_value, str(each.across_sets.outcome),
            )
            for standing in standings_of(self._results)
            for each in standing.rivals
        ]  # fmt: skip
        return pd.DataFrame(lines, columns=_STANDING)

    def _stored(self) -> Iterator[Row]:
        protocol = self._results.config.protocol
        folds = protocol.folds if protocol.kind == "kfold" else 1
        for names, cell in self._results.cells.items():
            splits = cell.get("splits", {}) if "borrowed" in cell or not self._rows else {}
            for k, values in enumerate(zip(*splits.values(), strict=True)):
                scores = {
                    (metric := METRICS[name]).field: (value - metric.offset) / metric.scale
                    for name, value in zip(splits, values, strict=True)
                    if value is not None
                }
                labels = *names, *divmod(k, folds), "ok", "borrowed" in cell
                yield dict(zip(_FIRST, labels, strict=True)) | scores

    def __repr__(self) -> str:
        return f"<Run in {self.folder}>"

    def _repr_markdown_(self) -> str:
        return "\n".join(map(as_markdown, sheets_of(self._results)))


def load_run(folder: str | PathLike[str]) -> Run:
    """A run's folder, or the name of a bundled experiment for its stored results. No code runs."""
    path, stored = expanded(folder), find_results(bundled("results"))
    if not (path / "run.json").is_file():
        if str(folder) not in stored:
            near = [
                *map(str, find_results(path).values()),
                *map(str, find_results(path.parent).values()),
            ]
            raise InputError(f"{folder} is not a finished run; {nearest(folder, near or stored)}")
        path = stored[str(folder)]
    return Run(path, read_results(path), list(read_rows(path / "trials.jsonl")))


def run_experiment(
    config: str | PathLike[str] | Mapping[str, Any], *, out: str | PathLike[str] = "runs",
    profile: str = "standard", overrides: Mapping[str, Any] | None = None, jobs: int | None = None,
    scheduler: str | None = None, fresh: bool = False, retime: bool = False, debug: bool = False,
    pdf: bool = False,
) -> Run:  # fmt: skip
    """Do what `l01bench run` does, for one config: a file, a bundled name, or a dict of its keys.

    `overrides` maps dotted keys to values. A mistake raises `InputError`. Trials that fail are
    reported and are in `trials`; with `debug`, the first raises `TrialError`.
    """
    changes = [f"{key}={as_yaml(value, (key,))}" for key, value in (overrides or {}).items()]
    try:
        if isinstance(config, Mapping):
            own = parse_document(as_yaml(config), "the config")
            own.origins = dict.fromkeys(own.origins, Origin(own.name))
            experiment = load_experiment(Path("experiment"), profile, changes, own)
        else:
            paths = find_configs([str(config)])
            if len(paths) > 1:
                raise InputError(f"{config} is {len(paths)} experiments; run them one at a time")
            experiment = load_experiment(paths[0], profile, changes)
        with closing(executor_for(jobs, scheduler, debug)) as executor:
            runner = Runner(executor, Sources.from_env(), False, fresh, retime, pdf)
            runner.run_all([experiment], Path(out))
            runner.finish()
    finally:
        user_imports.forget()
    return load_run(Path(out, experiment.config.name))
