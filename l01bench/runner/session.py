"""The one runner, for the command line and for Python: plan, execute, collect and write."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from time import monotonic

from l01bench.config.load import Experiment
from l01bench.config.schema import Config, Selection
from l01bench.config.source_copy import keep_copies
from l01bench.data.catalogue.loading import Sources
from l01bench.data.readers.reading import Files
from l01bench.errors import DataUnavailableError, InputError
from l01bench.methods import user_imports
from l01bench.model.storing import MODEL_FILE
from l01bench.progress import Progress, progress_of, say
from l01bench.reports.papers.own_paper import own_figures
from l01bench.reports.results import Results
from l01bench.reports.tables.caveats import of_tuning
from l01bench.reports.tables.sheet import Sheet
from l01bench.reports.writing import record_in, write_results
from l01bench.runner.best_model import save_best
from l01bench.runner.collect import summarise
from l01bench.runner.dask import ClusterExecutor
from l01bench.runner.datasets import load_datasets
from l01bench.runner.execute import Execution
from l01bench.runner.executors import DebugExecutor, Executor, LocalExecutor
from l01bench.runner.messages import about_failures, announce, show
from l01bench.runner.plan import Plan
from l01bench.runner.store import Store
from l01bench.system.atomic_write import write_whole
from l01bench.system.console import printable
from l01bench.system.machine import processor
from l01bench.trial_rows import Row


def executor_for(jobs: int | None, scheduler: str | None, debug: bool) -> Executor:
    if debug:
        return DebugExecutor()
    return ClusterExecutor(scheduler) if scheduler else LocalExecutor(jobs)


def _is_one_board(results: Results) -> bool:
    """A single leaderboard is short enough to print beside an added method's standing."""
    return bool(results.config.rank_by) and len({names[:2] for names in results.cells}) == 1


@dataclass
class Runner:
    executor: Executor
    sources: Sources
    show_tables: bool = True
    fresh: bool = False
    retime: bool = False
    pdf: bool = False
    saves_model: bool = False
    """A folder that has one gets a new one in any case."""
    writes: bool = True
    """False for a caller that wants the values, and no tables or figures."""
    failures: list[Row] = field(default_factory=list)
    missing: dict[str, str] = field(default_factory=dict)
    files: Files = field(default_factory=Files)
    endings: list[tuple[Sheet, bool]] = field(default_factory=list)
    """Each table with a conclusion, and whether that needs its title."""

    def run_all(self, experiments: Sequence[Experiment], out: Path, dry_run: bool = False) -> None:
        alone = len(experiments) == 1
        plans = [self.plan(each, out / each.config.name, alone) for each in experiments]
        announce(plans, self.executor.workers(), dry_run)
        while plans and not dry_run:
            self.run(plans.pop(0), alone)

    def plan(self, experiment: Experiment, folder: Path, alone: bool = False) -> Plan:
        """Having no data at all is an error when the experiment is `alone`."""
        figures, doubts = own_figures(experiment)
        try:
            datasets, missing = load_datasets(experiment, self.sources, self.files)
        except InputError as error:
            raise experiment.document.as_own(error) from None
        if not datasets and alone:
            raise DataUnavailableError("\n".join(missing.values()))
        self.missing |= missing
        adds_methods = any(method.added for method in experiment.config.methods)
        inherited = self._inherited(experiment, folder) if adds_methods else {}
        plan = Plan(experiment, Store(folder, self.fresh), datasets, missing, figures, inherited)
        if adds_methods and not self.retime:
            plan.take_stored_rivals()
        for text in (*experiment.warnings, *doubts):
            say(f"Warning: {text}", "yellow", stderr=True)
        name = experiment.config.name
        if count := len(plan.stored_rivals.cells):
            say(f"{name}: {count:,} cells come from the stored results of {experiment.joins}.")
        for reason in plan.stored_rivals.reasons():
            say(f"{name}: {reason}", "yellow")
        return plan

    def _inherited(self, experiment: Experiment, folder: Path) -> dict[str, Row]:
        if self.fresh or isinstance(self.executor, ClusterExecutor):
            return {}
        stores = (Store(folder.parent / name) for name, _ in experiment.document.parents)
        rows = (row for store in stores for row in store.results.values())
        return {row["key"]: row for row in rows if row.get("cpu") == processor()}

    def run(self, plan: Plan, alone: bool = False) -> Results | None:
        """None if there was no data at all."""
        config, folder, began = plan.experiment.config, plan.store.folder, monotonic()
        if not plan.datasets:
            say(f"\n{config.name}: not run, for want of its data.", "yellow")
            return None

        with plan.store:
            if not plan.store.is_locked:
                warning = f"Warning: {folder} has no file locks, so start no second run in it."
                say(warning, "yellow", stderr=True)
            with self._progress(config.name) as advance:
                (execution := Execution(plan, self.executor, advance)).run()
            results = summarise(plan, execution.rows)
            self.failures += execution.failures
            if not self.writes:
                return results
            sheets = self._write(plan, results, execution)
        if self.show_tables:
            counts = {"reused": execution.reused, "failed": len(execution.failures)}
            detail = "".join(f", {count:,} {word}" for word, count in counts.items() if count)
            seconds, place = monotonic() - began, folder.as_posix()
            done = f"{len(execution.rows):,} trials{detail}, {seconds:.1f} s. Written to {place}/"
            shown = [sheet for sheet in sheets if not sheet.is_aside]
            if any(sheet.is_last and sheet.body for sheet in shown) and not _is_one_board(results):
                shown = [sheet for sheet in shown if sheet.is_last]
                done += f"\nThe full tables are in {place}/table.md, and in table-*.tex for LaTeX."
            self._show(shown, config, done, alone)
            if config.rank_by:
                charts = "is" if config.is_regression else "and the confusion matrix are"
                say(f"The chart {charts} in {folder / 'report.html'}.")
        else:
            for caveat in of_tuning(results, Selection()):
                say(f"{config.name}: {caveat}", "yellow", stderr=True)
        if self.saves_model or (folder / MODEL_FILE).exists():
            save_best(plan, results, self.files, partial(say, stderr=not self.show_tables))
        return results

    def _show(self, sheets: list[Sheet], config: Config, done: str, alone: bool) -> None:
        """A brief run ends on its tables' own sentences. Any other keeps them for the very end."""
        if config.brief:
            say(done)
        for sheet in sheets:
            if not sheet.is_last:
                show(sheet, config.brief)
        if not config.brief:
            say(done)
        kept = [each for each in sheets if each.conclusion and (each.is_last or not config.brief)]
        self.endings += [(sheet, len(kept) > 1 or not alone) for sheet in kept]

    def _write(self, plan: Plan, results: Results, execution: Execution) -> list[Sheet]:
        folder = plan.store.folder
        copies = keep_copies(plan.experiment, folder, record_in(folder))
        results.record.update(copies, costs=execution.costs())
        sheets = write_results(folder, results, execution.rows, self.pdf)
        if results.config.rank_by:
            from l01bench.reports.html_report import as_page  # it loads matplotlib

            write_whole(folder / "report.html", as_page({folder: results}))
        return sheets

    @contextmanager
    def _progress(self, name: str) -> Iterator[Progress]:
        """A bar would draw over a debugger's prompt."""
        try:
            if isinstance(self.executor, DebugExecutor):
                yield lambda *_: None
            else:
                with progress_of(printable(name), "trials") as advance:
                    yield advance
        finally:
            user_imports.forget()

    def finish(self) -> None:
        """List what went wrong, and end on the conclusions."""
        if self.missing:
            say("\nData that could not be had:", "bold yellow", stderr=True)
            for reason in self.missing.values():
                say(f"- {reason}", stderr=True)
        if self.failures:
            say(about_failures(self.failures), "red", stderr=True)
        for sheet, needs_title in self.endings:
            if sheet.is_last and sheet.body:
                show(sheet)
            title = f"{sheet.title}: " * (needs_title and not sheet.is_last)
            say(f"\n{title}{sheet.conclusion}", "bold")
