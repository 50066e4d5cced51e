"""From a config and its data to the list of trials."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

from l01bench.config.load import Experiment
from l01bench.config.schema import Config, Method
from l01bench.config.settings import Setting, capped, settings_of
from l01bench.methods.factory import Factory
from l01bench.methods.packages import forget_versions
from l01bench.runner.datasets import LoadedData
from l01bench.trial.cell import Cell, Trial
from l01bench.trial.grid_search import Effort
from l01bench.trial.splits import SplitSpec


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
