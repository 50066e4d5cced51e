"""Running an experiment: reuse the trials that are stored, and run the rest."""

from collections import Counter
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field, replace
from queue import Empty, SimpleQueue
from typing import Any

from l01bench.config.curve_names import check_recorded
from l01bench.config.load import Experiment
from l01bench.methods import user_imports
from l01bench.progress import Progress
from l01bench.runner.datasets import LoadedData
from l01bench.runner.eta import Eta
from l01bench.runner.executors import Executor
from l01bench.runner.plan import cells_of, trials_of
from l01bench.runner.store import Store
from l01bench.trial.cell import Cell, Trial
from l01bench.trial_rows import Row


@dataclass
class Outcome:
    rows: list[Row]
    """In the order of the plan. Those of pooled grid searches have "search": true."""
    reused: int
    failures: list[Row]
    """Trials that failed, except for time-outs that the config allows."""
    costs: list[dict[str, Any]] = field(default_factory=list)


def run_experiment(
    experiment: Experiment, datasets: list[LoadedData], store: Store, executor: Executor,
    progress: Progress, skipped: Collection[tuple[str, str, str]] = (),
) -> Outcome:  # fmt: skip
    """The `skipped` cells, given by their names, are not run."""
    sources = {loaded.fingerprint: loaded.source for loaded in datasets}
    cells = [cell for cell in cells_of(experiment, datasets) if cell.names not in skipped]
    outcome = Outcome([], 0, [])
    eta, watch = Eta(datasets, store.folder), _CurveWatch(experiment, cells).see
    user_imports.forget()  # so that no worker inherits a method's folder in its path
    run = _Run(sources, store, executor, progress, outcome, watch, eta)
    if experiment.config.tuning.selection == "pooled":
        later = Counter(trial.cell for trial in trials_of(_before_searches(cells)))
        cells = _after_searches(cells, run.execute(_searches(cells), later))
    run.execute(cells, Counter())
    store.settle(outcome.rows)
    outcome.costs = eta.costs(run.done)
    return outcome


def trials_left(
    experiment: Experiment, datasets: list[LoadedData], stored: dict[str, Row],
    skipped: Collection[tuple[str, str, str]] = (),
) -> tuple[Counter[Cell], int]:  # fmt: skip
    """The trials that a run would do, by cell, and how many it would reuse."""
    cells, trials = (
        [cell for cell in cells_of(experiment, datasets) if cell.names not in skipped],
        [],
    )
    if experiment.config.tuning.selection == "pooled":
        trials = list(trials_of(_searches(cells)))
        found = [stored[trial.key] for trial in trials if trial.key in stored]
        picked = {_names(row) for row in found}
        unpicked = [cell for cell in cells if cell.grid and _searcher(cell) not in picked]
        cells = _after_searches(cells, found) + _before_searches(unpicked)
    trials += trials_of(cells)
    left = Counter(trial.cell for trial in trials if trial.key not in stored)
    return left, len(trials) - left.total()


def _names(row: Row) -> tuple[str, str, str]:
    return row["dataset"], row["setting"], row["method"]


def _searcher(cell: Cell) -> tuple[str, str, str]:
    return cell.dataset, cell.setting, (cell.tuner or cell).method


def _searches(cells: list[Cell]) -> list[Cell]:
    tuners = {_searcher(cell): cell.tuner or cell for cell in cells if cell.grid}
    return [cell.pooled_search() for cell in tuners.values()]


def _before_searches(cells: list[Cell]) -> list[Cell]:
    """Stand-ins, to count and to time, for cells whose parameters are not picked yet."""
    return [replace(cell, grid={}) for cell in cells]


def _after_searches(cells: list[Cell], searches: list[Row]) -> list[Cell]:
    found = {_names(row): row for row in searches if row["status"] == "ok"}
    picked = (cell for cell in cells if cell.grid and _searcher(cell) in found)
    untuned = [cell for cell in cells if not cell.grid]
    return untuned + [cell.after_search(found[_searcher(cell)]) for cell in picked]


class _CurveWatch:
    """Refuses a curve that nothing records, once a figure's methods have each made a fit."""

    def __init__(self, experiment: Experiment, cells: list[Cell]) -> None:
        self.experiment, figures = experiment, experiment.config.figures
        drawn = [cell.names for cell in cells if cell.curves]
        self.awaited = {
            i: {names[1:] for names in drawn if figure.covers(*names)}
            for i, figure in enumerate(figures)
            if figure.curves and figure.kind in ("curves", "gaps")
        }
        self.recorded: dict[int, set[str]] = {i: set() for i in self.awaited}

    def see(self, row: Row) -> None:
        config, names = self.experiment.config, _names(row)
        for i, awaited in self.awaited.items() if "curves" in row else ():
            if config.figures[i].covers(*names):
                self.recorded[i].update(row["curves"])
                awaited.discard(names[1:])
                if not awaited:
                    check_recorded(config, self.experiment.document, i, self.recorded[i])


def _next_of(ended: SimpleQueue[Any]) -> Any:
    """On Windows, Ctrl-C ends no wait, so each is short."""
    while True:
        with suppress(Empty):
            return ended.get(timeout=0.2)


@dataclass
class _Run:
    sources: dict[str, Any]
    store: Store
    executor: Executor
    progress: Progress
    outcome: Outcome
    watch: Callable[[Row], None]
    eta: Eta
    done: list[tuple[Cell, Row]] = field(default_factory=list)

    def execute(self, cells: list[Cell], later: Counter[Cell]) -> list[Row]:
        """The `later` trials count towards the time that is left."""
        trials = list(trials_of(cells))
        rows = {trial.key: found for trial in trials if (found := self.store.get(trial.key))}
        self.outcome.reused += len(rows)
        for stored in rows.values():
            self.watch(stored)
        waiting = [trial for trial in reversed(trials) if trial.key not in rows]
        ended: SimpleQueue[tuple[Trial, Row | BaseException]] = SimpleQueue()
        over_limit: dict[Cell, Row] = {}
        running, left = 0, later + Counter(trial.cell for trial in waiting)

        def seconds_left() -> float:
            return self.eta.seconds_left(left) / self.executor.workers()

        while waiting or running:
            self.progress(len(rows), len(trials), seconds_left)
            while waiting and running < self.executor.window():
                trial, running = waiting.pop(), running + 1
                if trial.cell in over_limit:  # its cell is already lost, so the time is saved
                    ended.put((trial, over_limit[trial.cell] | trial.labels()))
                else:
                    source = self.sources[trial.cell.data_fingerprint]
                    self.executor.submit(trial, source, lambda *result: ended.put(result))
            (trial, row), running = _next_of(ended), running - 1
            if isinstance(row, BaseException):
                raise row
            rows[trial.key] = row = row | ({"search": True} if trial.cell.only_tunes else {})
            self.store.add(row)
            self.eta.see(trial.cell, row)
            left[trial.cell] -= 1
            self.watch(row)
            if row["status"] == "timeout" and trial.cell.may_time_out:
                over_limit[trial.cell] = row
            elif row["status"] != "ok":
                self.outcome.failures.append(row)

        self.progress(len(rows), len(trials))
        ordered = [rows[trial.key] for trial in trials]
        self.outcome.rows += ordered
        self.done += zip((trial.cell for trial in trials), ordered, strict=True)
        return ordered
