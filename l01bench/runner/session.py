"""Taking an experiment from its config to its tables, with progress on the terminal."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from time import monotonic

from rich.console import Console

from l01bench.config.load import Experiment
from l01bench.config.source_copy import keep_copies
from l01bench.data.catalogue.loading import Sources
from l01bench.data.readers.reading import Files
from l01bench.errors import DataUnavailableError, InputError
from l01bench.methods import user_imports
from l01bench.progress import Progress, progress_of, say
from l01bench.reports.papers.own_paper import own_figures
from l01bench.reports.results import Results, Values
from l01bench.reports.tables.formats import print_sheet
from l01bench.reports.tables.sheet import Sheet
from l01bench.reports.writing import record_in, write_results
from l01bench.runner.announce import Plan, announce, plan_of
from l01bench.runner.collect import summarise
from l01bench.runner.datasets import LoadedData, load_datasets
from l01bench.runner.execute import run_experiment, trials_left
from l01bench.runner.executors import DebugExecutor, Executor, LocalExecutor
from l01bench.runner.reuse_stored import Loan, borrow
from l01bench.runner.store import Store, stored_results
from l01bench.system.atomic_write import write_whole
from l01bench.system.console import printable
from l01bench.system.machine import processor
from l01bench.trial_rows import Row

_MOST_FAILURES_SHOWN = 5


@dataclass
class Job:
    """An experiment with all that it needs, before any training."""

    experiment: Experiment
    folder: Path
    datasets: list[LoadedData]
    missing: dict[str, str]
    """How to get each data set that could not be had."""
    figures: Values | None
    lent: dict[str, Row] = field(default_factory=dict)
    """The trials that this machine has run for a config that it extends."""
    loan: Loan = field(default_factory=Loan)


@dataclass
class Runner:
    executor: Executor
    sources: Sources
    show_tables: bool = True
    fresh: bool = False
    retime: bool = False
    pdf: bool = False
    writes: bool = True
    """False for a caller that wants the values, and no tables or figures."""
    failures: list[Row] = field(default_factory=list)
    missing: dict[str, str] = field(default_factory=dict)
    files: Files = field(default_factory=Files)
    endings: list[tuple[Sheet, bool]] = field(default_factory=list)
    """Each table with a conclusion, and whether that needs its title."""

    def run_all(self, experiments: Sequence[Experiment], out: Path, dry_run: bool = False) -> None:
        alone = len(experiments) == 1
        jobs = [self.prepare(each, out / each.config.name, alone) for each in experiments]
        announce([self._plan(job) for job in jobs], self.executor.workers(), dry_run)
        while jobs and not dry_run:
            self.run(jobs.pop(0), alone)

    def prepare(self, experiment: Experiment, folder: Path, alone: bool = False) -> Job:
        """Having no data at all is an error when the experiment is `alone`."""
        figures, doubts = own_figures(experiment)
        try:
            datasets, missing = load_datasets(experiment, self.sources, self.files)
        except InputError as error:
            raise experiment.document.as_own(error) from None
        if not datasets and alone:
            raise DataUnavailableError("\n".join(missing.values()))
        self.missing |= missing
        job = Job(experiment, folder, datasets, missing, figures)
        if any(method.added for method in experiment.config.methods):
            job.lent = self._lent(experiment, folder)
            if not self.retime:
                left = trials_left(experiment, datasets, self._stored(job))[0]
                job.loan = borrow(experiment, datasets, dict.fromkeys(cell.names for cell in left))
        for text in (*experiment.warnings, *doubts):
            say(f"Warning: {text}", "yellow", stderr=True)
        name = experiment.config.name
        if job.loan.cells:
            count = len(job.loan.cells)
            say(f"{name}: {count:,} cells come from the stored results of {experiment.joins}.")
        for reason in job.loan.reasons():
            say(f"{name}: {reason}", "yellow")
        return job

    def _lent(self, experiment: Experiment, folder: Path) -> dict[str, Row]:
        if self.fresh or not isinstance(self.executor, LocalExecutor | DebugExecutor):
            return {}
        others = (folder.parent / name for name, _ in experiment.document.parents)
        rows = (row for each in others for row in stored_results(each).values())
        return {row["key"]: row for row in rows if row.get("cpu") == processor()}

    def _stored(self, job: Job) -> dict[str, Row]:
        return {} if self.fresh else job.lent | stored_results(job.folder)

    def _plan(self, job: Job) -> Plan:
        return plan_of(job.experiment, job.datasets, job.folder, self._stored(job), job.loan.cells)

    def run(self, job: Job, alone: bool = False) -> Results | None:
        """None if there was no data at all."""
        experiment, folder, datasets, began = job.experiment, job.folder, job.datasets, monotonic()
        if not datasets:
            say(f"\n{experiment.config.name}: not run, for want of its data.", "yellow")
            return None

        with Store(folder, self.fresh, job.lent) as store:
            if not store.is_locked:
                warning = f"Warning: {folder} has no file locks, so start no second run in it."
                say(warning, "yellow", stderr=True)
            with self._progress(experiment.config.name) as advance:
                outcome = run_experiment(
                    experiment, datasets, store, self.executor, advance, job.loan.cells
                )
            results = summarise(
                experiment, datasets, job.missing, outcome.rows, job.loan, job.figures
            )
            self.failures += outcome.failures
            if not self.writes:
                return results
            results.record.update(
                keep_copies(experiment, folder, record_in(folder)), costs=outcome.costs
            )
            sheets = write_results(folder, results, outcome.rows, self.pdf)
            if experiment.config.rank_by:
                from l01bench.reports.page import as_page  # it loads matplotlib

                write_whole(folder / "report.html", as_page({folder: results}))
        if self.show_tables:
            for sheet in sheets:
                if not sheet.is_last:
                    _show(sheet)
            counts = {"reused": outcome.reused, "failed": len(outcome.failures)}
            detail = "".join(f", {count:,} {word}" for word, count in counts.items() if count)
            seconds, place = monotonic() - began, folder.as_posix()
            say(f"{len(outcome.rows):,} trials{detail}, {seconds:.1f} s. Written to {place}/")
            if experiment.config.rank_by:
                say(f"The chart and the confusion matrix are in {folder / 'report.html'}.")
        several = sum(bool(sheet.conclusion) for sheet in sheets) > 1 or not alone
        self.endings += [(s, several) for s in sheets if s.conclusion and self.show_tables]
        return results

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
            say(_about(self.failures), "red", stderr=True)
        for sheet, needs_title in self.endings:
            if sheet.is_last and sheet.body:
                _show(sheet)
            title = f"{sheet.title}: " * (needs_title and not sheet.is_last)
            say(f"\n{title}{sheet.conclusion}", "bold")


def _show(sheet: Sheet) -> None:
    print_sheet(sheet, Console(width=None if Console().is_terminal else 160))


def _about(failures: list[Row]) -> str:
    """The first of each method."""
    firsts = {row["method"]: row for row in reversed(failures)}
    lines = [f"\n{len(failures):,} trials failed, and will be tried again on the next run."]
    for row in list(firsts.values())[:_MOST_FAILURES_SHOWN]:
        lines.append(f"{row['method']} on {row['dataset']}: {row['error']}")
        lines += [f"  at {row['where']}"] if "where" in row else []
    if any("traceback" in row for row in failures):
        lines.append("Each has its traceback in trials.jsonl. `run --debug` stops at the first.")
    return "\n".join(lines)
