"""From a config and its data to the list of trials."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, NamedTuple

from l01bench.config.load import Experiment
from l01bench.config.schema import Config, Method
from l01bench.config.settings import Setting, capped, is_pick, settings_of
from l01bench.fingerprint import outside_imports, source_digest
from l01bench.methods.factory import Factory
from l01bench.methods.packages import forget_versions, versions
from l01bench.runner.datasets import LoadedData
from l01bench.trial.grid_search import Effort
from l01bench.trial.sanity_checks import Score
from l01bench.trial.splits import SplitSpec

_TRIAL = "l01bench.trial.run"


@dataclass(frozen=True, eq=False)
class Cell:
    """One method on one data set in one setting: what its trials have in common."""

    dataset: str
    setting: str
    method: str
    data_fingerprint: str
    classes: list[Any]
    split: SplitSpec
    factory: Factory
    params: dict[str, Any]
    grid: dict[str, list[Any]]
    effort: Effort
    repeats: int
    time_limit: float | None
    may_time_out: bool
    refit_seconds: float
    curves: bool
    picture: bool
    in_detail: bool
    """Whether to find the AUC and the confusion of classes, which takes another pass."""
    repeats_rare_rows: bool
    tuner: "Cell | None" = None
    """The cell whose picks it takes, in place of a search of its own."""
    only_tunes: bool = False
    promise: Score | None = None
    """What the parameters scored in a pooled search."""

    @property
    def names(self) -> tuple[str, str, str]:
        return self.dataset, self.setting, self.method

    @property
    def runs_users_code(self) -> bool:
        known = self.factory.code is None and self.factory.target.startswith(
            ("l01bench.", "sklearn.")
        )
        return not known or bool(self.tuner and self.tuner.runs_users_code)

    def digest(self) -> str:
        """A hash of everything that decides a trial's result."""
        parts = [
            self.dataset, self.setting, self.method, self.data_fingerprint, repr(self.split),
            self.factory.target, self.factory.digest(),
            source_digest(_TRIAL), versions(outside_imports(_TRIAL)),
            self.params, list(self.grid.items()), self.effort if self.grid else None,
            self.refit_seconds, self.curves, self.picture, self.in_detail, self.repeats_rare_rows,
            self.only_tunes, *([self.promise, self.effort.metric] if self.promise else ()),
            self.tuner and self.tuner.digest(),
        ]  # fmt: skip
        return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:20]

    def pooled_search(self) -> "Cell":
        """The one trial that picks this cell's parameters on all rows."""
        split = replace(self.split, kind="whole", folds=1)
        return replace(self, split=split, repeats=1, only_tunes=True, curves=False, picture=False)

    def after_search(self, search: dict[str, Any]) -> "Cell":
        """With the pick in this row of a pooled search."""
        promise = search["promise"] and Score(*search["promise"])
        params = self.params | {
            name: next(value for value in self.grid[name] if is_pick(value, stored))
            for name, stored in search["chosen"].items()
        }
        return replace(self, params=params, grid={}, tuner=None, promise=promise)


class Trial(NamedTuple):
    key: str
    cell: Cell
    repeat: int
    fold: int

    def labels(self) -> dict[str, Any]:
        cell = self.cell
        return {
            "key": self.key, "dataset": cell.dataset, "setting": cell.setting,
            "method": cell.method, "repeat": self.repeat, "fold": self.fold,
        }  # fmt: skip


def cells_of(experiment: Experiment, datasets: list[LoadedData]) -> list[Cell]:
    config = experiment.config
    cells = []
    forget_versions()
    for loaded, setting in product(datasets, settings_of(config)):
        own = {
            method.name: _cell(config, loaded, setting, method, *experiment.factories[method.name])
            for method in config.methods
        }
        for method in config.methods:
            cell, tuner = own[method.name], None if method.tune else own.get(method.tuned_as or "")
            cells.append(replace(cell, tuner=tuner, grid=tuner.grid) if tuner else cell)
    return [cell for cell in cells if cell.repeats]


def _cell(
    config: Config, loaded: LoadedData, setting: Setting, method: Method, factory: Factory,
    implied: dict[str, Any],
) -> Cell:  # fmt: skip
    names = loaded.spec.title, setting.label, method.name
    drawn = {figure.kind for figure in config.figures if figure.covers(*names)}
    split = loaded.split(config, setting)
    has_weights = method.balance and "class_weight" in (factory.parameter_names() or ())
    weights = {"class_weight": "balanced"} if has_weights else {}
    repeats, tuning = capped(config, loaded.spec, *names[1:])
    swept = {name: value for name, value in setting.params.items() if name not in method.ignores}
    return Cell(
        *names,
        data_fingerprint=loaded.fingerprint,
        classes=loaded.classes,
        split=split,
        factory=factory,
        params=implied | weights | method.params | swept,
        grid={name: values for name, values in method.tune.items() if name not in swept},
        effort=Effort(tuning.folds, tuning.max_rows, tuning.budget, tuning.metric, tuning.ties),
        repeats=min(repeats, 1) if split.kind == "given" else repeats,
        time_limit=method.time_limit or config.time_limit,
        may_time_out=loaded.spec.title in method.may_time_out,
        refit_seconds=config.refit_seconds,
        curves=bool(drawn & {"curves", "gaps"}),
        picture=bool(drawn & {"points", "surfaces"}),
        in_detail=config.shows("auc"),
        repeats_rare_rows=method.balance and not has_weights,
    )


def trials_of(cells: list[Cell]) -> Iterator[Trial]:
    """Trials on the same rows are adjacent, so that a worker prepares those rows once."""
    groups: dict[tuple[str, SplitSpec], list[tuple[str, Cell]]] = {}
    for cell in cells:
        groups.setdefault((cell.dataset, cell.split), []).append((cell.digest(), cell))
    for (_, split), members in groups.items():
        for repeat in range(max(cell.repeats for _, cell in members)):
            for fold in range(split.folds):
                for digest, cell in members:
                    if repeat < cell.repeats:
                        yield Trial(f"{digest}-{repeat}-{fold}", cell, repeat, fold)
