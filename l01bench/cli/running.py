"""Taking an experiment from its config to its tables, with progress on the terminal."""

from dataclasses import dataclass, field
from pathlib import Path
from time import monotonic

from rich.console import Console

from l01bench.cli.progress import say
from l01bench.data.catalogue.loading import Sources
from l01bench.data.readers.reading import Files
from l01bench.errors import DataUnavailableError
from l01bench.experiments.config.experiment import Experiment
from l01bench.experiments.execution.executors import Executor
from l01bench.experiments.execution.runner import run_experiment
from l01bench.experiments.execution.store import Row, Store, write_atomically
from l01bench.experiments.trials.tasks import Task, load_tasks
from l01bench.progress import progress_of
from l01bench.reports.collecting import config_folder, summarise
from l01bench.reports.results import Results
from l01bench.reports.tables.formats import print_sheet, printable
from l01bench.reports.writing import write_results

Loaded = tuple[list[Task], dict[str, str]]
"""The data that could be had, and how to get the rest."""


@dataclass
class Runner:
    executor: Executor
    sources: Sources
    show_tables: bool = True
    failures: list[Row] = field(default_factory=list)
    missing: dict[str, str] = field(default_factory=dict)
    files: Files = field(default_factory=Files)
    conclusions: list[str] = field(default_factory=list)

    def load(self, experiment: Experiment, alone: bool) -> Loaded:
        """Having no data at all is an error when the experiment is `alone`."""
        tasks, missing = load_tasks(experiment, self.sources, self.files)
        if not tasks and alone:
            raise DataUnavailableError("\n".join(missing.values()))
        self.missing |= missing
        return tasks, missing

    def run(
        self, experiment: Experiment, folder: Path, fresh: bool = False, alone: bool = False,
        loaded: Loaded | None = None,
    ) -> Results | None:  # fmt: skip
        """None if there was no data at all."""
        name, began = experiment.config.name, monotonic()
        tasks, missing = loaded or self.load(experiment, alone)
        if not tasks:
            say(f"\n{name}: not run, for want of its data.", "yellow")
            return None

        with Store(folder, fresh) as store:
            with progress_of(printable(name), "trials") as advance:
                outcome = run_experiment(experiment, tasks, store, self.executor, advance)
            results = summarise(experiment, tasks, missing, outcome.rows)
            results.record.update(config_folder(experiment, folder), costs=outcome.costs)
            sheets = write_results(folder, results, outcome.rows)
            if experiment.config.rank_by:
                from l01bench.reports.page import as_page  # it loads matplotlib

                write_atomically(folder / "report.html", as_page({folder: results}))
        self.failures += outcome.failures
        if self.show_tables:
            for sheet in sheets:
                print_sheet(sheet, Console(width=None if Console().is_terminal else 160))
            counts = {"reused": outcome.reused, "failed": len(outcome.failures)}
            detail = "".join(f", {count:,} {word}" for word, count in counts.items() if count)
            seconds = monotonic() - began
            say(f"{len(outcome.rows):,} trials{detail}, {seconds:.1f} s. Written to {folder}/")
            if experiment.config.rank_by:
                say(f"The chart and the confusion matrix are in {folder / 'report.html'}.")
            several = sum(bool(sheet.conclusion) for sheet in sheets) > 1 or not alone
            self.conclusions += [
                f"{sheet.title}: " * several + sheet.conclusion
                for sheet in sheets
                if sheet.conclusion
            ]
        return results

    def finish(self) -> None:
        """List what went wrong, and end on the conclusions."""
        if self.missing:
            say("\nData that could not be had:", "bold yellow", stderr=True)
            for reason in self.missing.values():
                say(f"- {reason}", stderr=True)
        if self.failures:
            first = self.failures[0]
            say(
                f"\n{len(self.failures):,} trials failed, and will be tried again on the next run. "
                f"The first was {first['method']} on {first['dataset']}: {first['error']}",
                "red",
                stderr=True,
            )
        for conclusion in self.conclusions:
            say(f"\n{conclusion}", "bold")
