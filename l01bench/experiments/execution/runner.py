"""Running an experiment: reuse the trials that are stored, and run the rest."""

from collections.abc import Callable
from dataclasses import dataclass
from queue import SimpleQueue
from typing import Any

from l01bench.experiments.config.curves import check_recorded
from l01bench.experiments.config.experiment import Experiment
from l01bench.experiments.execution.executors import Executor
from l01bench.experiments.execution.store import Row, Store
from l01bench.experiments.trials.plan import Cell, Trial, cells_of, trials_of
from l01bench.experiments.trials.tasks import Task
from l01bench.progress import Progress


@dataclass
class Outcome:
    rows: list[Row]
    """In the order of the plan. Those of pooled grid searches have "search": true."""
    reused: int
    failures: list[Row]
    """Trials that failed, except for time-outs that the config allows."""


def run_experiment(
    experiment: Experiment, tasks: list[Task], store: Store, executor: Executor, progress: Progress
) -> Outcome:
    sources = {task.fingerprint: task.source for task in tasks}
    cells, outcome = cells_of(experiment, tasks), Outcome([], 0, [])
    run = _Run(sources, store, executor, progress, outcome, _CurveWatch(experiment, cells).see)
    if experiment.config.tuning.selection == "pooled":
        tuned = [cell for cell in cells if cell.grid]
        searches = run.execute([cell.pooled_search() for cell in tuned])
        found = {(row["dataset"], row["setting"], row["method"]): row for row in searches}
        cells = [cell for cell in cells if not cell.grid]
        for cell in tuned:
            search = found[cell.dataset, cell.setting, cell.method]
            if search["status"] == "ok":
                cells.append(cell.after_search(search))
    run.execute(cells)
    store.settle(outcome.rows)
    return outcome


class _CurveWatch:
    """Refuses a curve that nothing records, once a figure's methods have each made a fit."""

    def __init__(self, experiment: Experiment, cells: list[Cell]) -> None:
        self.experiment, figures = experiment, experiment.config.figures
        drawn = [(cell.dataset, cell.setting, cell.method) for cell in cells if cell.curves]
        self.awaited = {
            i: {names[1:] for names in drawn if figure.covers(*names)}
            for i, figure in enumerate(figures)
            if figure.curves and figure.kind in ("curves", "gaps")
        }
        self.recorded: dict[int, set[str]] = {i: set() for i in self.awaited}

    def see(self, row: Row) -> None:
        config, names = self.experiment.config, (row["dataset"], row["setting"], row["method"])
        for i, awaited in self.awaited.items() if "curves" in row else ():
            if config.figures[i].covers(*names):
                self.recorded[i].update(row["curves"])
                awaited.discard(names[1:])
                if not awaited:
                    check_recorded(config, self.experiment.document, i, self.recorded[i])


@dataclass
class _Run:
    sources: dict[str, Any]
    store: Store
    executor: Executor
    progress: Progress
    outcome: Outcome
    watch: Callable[[Row], None]

    def execute(self, cells: list[Cell]) -> list[Row]:
        trials = list(trials_of(cells))
        rows = {t.key: self.store.results[t.key] for t in trials if t.key in self.store.results}
        self.outcome.reused += len(rows)
        for stored in rows.values():
            self.watch(stored)
        waiting = [trial for trial in reversed(trials) if trial.key not in rows]
        ended: SimpleQueue[tuple[Trial, Row | BaseException]] = SimpleQueue()
        over_limit: dict[Cell, Row] = {}
        running = 0

        while waiting or running:
            self.progress(len(rows), len(trials))
            while waiting and running < self.executor.window():
                trial, running = waiting.pop(), running + 1
                if trial.cell in over_limit:  # its cell is already lost, so the time is saved
                    ended.put((trial, over_limit[trial.cell] | trial.labels()))
                else:
                    source = self.sources[trial.cell.data_fingerprint]
                    self.executor.submit(trial, source, lambda *result: ended.put(result))
            (trial, row), running = ended.get(), running - 1
            if isinstance(row, BaseException):
                raise row
            rows[trial.key] = row = row | ({"search": True} if trial.cell.only_tunes else {})
            self.store.add(row)
            self.watch(row)
            if row["status"] == "timeout" and trial.cell.may_time_out:
                over_limit[trial.cell] = row
            elif row["status"] != "ok":
                self.outcome.failures.append(row)

        self.progress(len(rows), len(trials))
        ordered = [rows[trial.key] for trial in trials]
        self.outcome.rows += ordered
        return ordered
