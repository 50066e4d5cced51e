"""From a config and its data to the list of trials, and which of those are done already.

With pooled tuning a run has two stages: a search for each tuned cell, and then the trials that use
its pick. Otherwise each trial holds its own search.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

from l01bench.config.load import Experiment
from l01bench.config.schema import Config, Method
from l01bench.config.settings import Setting, capped, settings_of
from l01bench.methods.factory import Factory
from l01bench.methods.packages import forget_versions
from l01bench.reports.results import CellNames, Values
from l01bench.runner.datasets import LoadedData
from l01bench.runner.reuse_stored import StoredRivals, stored_rivals
from l01bench.runner.store import Store
from l01bench.trial.cell import Cell, Trial
from l01bench.trial.grid_search import Effort
from l01bench.trial.splits import SplitSpec
from l01bench.trial_rows import Row, names_of


@dataclass
class Plan:
    """An experiment with all that it needs, before any training."""

    experiment: Experiment
    store: Store
    datasets: list[LoadedData]
    missing: dict[str, str]
    """How to get each data set that could not be had."""
    own_figures: Values | None = None
    inherited: dict[str, Row] = field(default_factory=dict)
    """The trials that this machine has run for a config that it extends."""
    stored_rivals: StoredRivals = field(default_factory=StoredRivals)
    retrial: tuple[CellNames, int] | None = None
    """One cell to run alone, and the seed with which its rows are rounded otherwise."""

    def __post_init__(self) -> None:
        self.cells = cells_of(self.experiment, self.datasets)
        if self.retrial:
            names, seed = self.retrial
            self.cells = [_rounded(cell, seed) for cell in self.cells if cell.names == names]
        is_pooled = self.experiment.config.tuning.selection == "pooled"
        tuners = {
            _tuner(cell).names: _tuner(cell) for cell in self.cells if cell.grid and is_pooled
        }
        self.searches = list(trials_of([cell.pooled_search() for cell in tuners.values()]))
        self.list_trials([row for each in self.searches if (row := self.done(each))])

    def done(self, trial: Trial) -> Row | None:
        return self.store.results.get(trial.key) or self.inherited.get(trial.key)

    def list_trials(self, searched: list[Row]) -> None:
        """A cell whose search has not run has stand-ins, to count and to time."""
        cells, self.awaits_searches = self.cells, len(searched) < len(self.searches)
        if self.searches:
            found = {names_of(row): row for row in searched}
            cells = [cell for cell in self.cells if not cell.grid]
            for cell in (cell for cell in self.cells if cell.grid):
                if not (row := found.get(_tuner(cell).names)):
                    cells.append(replace(cell, grid={}))
                elif row["status"] == "ok":
                    cells.append(cell.after_search(row))
        self.trials = list(trials_of(cells))

    def to_do(self) -> Counter[Cell]:
        return Counter(each.cell for each in (*self.searches, *self.trials) if not self.done(each))

    def take_stored_rivals(self) -> None:
        """Leave out the untrained cells for which the bundled results can stand."""
        untrained = dict.fromkeys(cell.names for cell in self.to_do())
        self.stored_rivals = stored_rivals(self.experiment, self.datasets, untrained)
        self._leave_out(self.stored_rivals.cells)

    def _leave_out(self, names: Collection[CellNames]) -> None:
        self.cells = [cell for cell in self.cells if cell.names not in names]
        needed = {_tuner(cell).names for cell in self.cells if cell.grid}
        self.searches = [each for each in self.searches if each.cell.names in needed]
        self.trials = [each for each in self.trials if each.cell.names not in names]


def _tuner(cell: Cell) -> Cell:
    return cell.tuner or cell


def _rounded(cell: Cell, seed: int) -> Cell:
    tuner = cell.tuner and _rounded(cell.tuner, seed)
    return replace(cell, split=replace(cell.split, rounding=seed), tuner=tuner)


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
