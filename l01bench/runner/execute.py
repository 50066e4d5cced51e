"""Carrying out a plan: reuse the trials that are stored, and send the rest to the workers."""

from collections import Counter
from queue import Empty, SimpleQueue
from typing import Any

from l01bench.config.curve_names import check_recorded
from l01bench.config.load import Experiment
from l01bench.methods import user_imports
from l01bench.progress import Progress
from l01bench.runner.eta import Eta
from l01bench.runner.executors import Executor
from l01bench.runner.plan import Plan
from l01bench.system.waiting import in_short_waits
from l01bench.trial.cell import Cell, Trial
from l01bench.trial_rows import Row, names_of


class Execution:
    """The plan's store must be open."""

    def __init__(self, plan: Plan, executor: Executor, progress: Progress) -> None:
        self._plan, self._executor, self._progress = plan, executor, progress
        self._sources = {loaded.fingerprint: loaded.source for loaded in plan.datasets}
        self._eta = Eta(plan.datasets, plan.store.folder)
        self._curves = _CurveWatch(plan.experiment, plan.cells)
        self.rows: list[Row] = []
        """In the order of the plan. Those of pooled searches have "search": true."""
        self.reused = 0
        self.failures: list[Row] = []
        """Trials that failed, except for time-outs that the config allows."""

    def run(self) -> None:
        plan = self._plan
        user_imports.forget()  # so that no worker inherits a method's folder in its path
        if plan.searches:
            later = Counter(trial.cell for trial in plan.trials if not plan.done(trial))
            self.rows += self._stage(plan.searches, later)
            if plan.awaits_searches:
                plan.list_trials(self.rows)
        self.rows += self._stage(plan.trials, Counter())
        plan.store.settle(self.rows)

    def costs(self) -> list[dict[str, Any]]:
        """What the run leaves for later estimates of time."""
        cells = (trial.cell for trial in (*self._plan.searches, *self._plan.trials))
        return self._eta.costs(zip(cells, self.rows, strict=True))

    def _stage(self, trials: list[Trial], later: Counter[Cell]) -> list[Row]:
        """The `later` trials count towards the time that is left."""
        rows = {trial.key: found for trial in trials if (found := self._plan.done(trial))}
        self.reused += len(rows)
        for stored in rows.values():
            self._curves.see(stored)
        waiting = [trial for trial in reversed(trials) if trial.key not in rows]
        ended: SimpleQueue[tuple[Trial, Row | BaseException]] = SimpleQueue()
        over_limit: dict[Cell, Row] = {}
        running, left = 0, later + Counter(trial.cell for trial in waiting)

        def seconds_left() -> float:
            return self._eta.seconds_left(left) / self._executor.workers()

        while waiting or running:
            self._progress(len(rows), len(trials), seconds_left)
            while waiting and running < self._executor.window():
                trial, running = waiting.pop(), running + 1
                if trial.cell in over_limit:  # its cell is already lost, so the time is saved
                    ended.put((trial, over_limit[trial.cell] | trial.labels()))
                else:
                    source = self._sources[trial.cell.data_fingerprint]
                    self._executor.submit(trial, source, lambda *result: ended.put(result))
            trial, row = in_short_waits(lambda seconds: ended.get(timeout=seconds), Empty)
            if isinstance(row, BaseException):
                raise row
            rows[trial.key] = row = row | ({"search": True} if trial.cell.only_tunes else {})
            self._plan.store.add(row)
            self._eta.see(trial.cell, row)
            self._curves.see(row)
            running, left[trial.cell] = running - 1, left[trial.cell] - 1
            if row["status"] == "timeout" and trial.cell.may_time_out:
                over_limit[trial.cell] = row
            elif row["status"] != "ok":
                self.failures.append(row)

        self._progress(len(rows), len(trials))
        return [rows[trial.key] for trial in trials]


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
        config, names = self.experiment.config, names_of(row)
        for i, awaited in self.awaited.items() if "curves" in row else ():
            if config.figures[i].covers(*names):
                self.recorded[i].update(row["curves"])
                awaited.discard(names[1:])
                if not awaited:
                    check_recorded(config, self.experiment.document, i, self.recorded[i])
