"""Taking an experiment from its config to its tables, with progress on the terminal."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import ceil
from pathlib import Path
from time import monotonic

from rich import progress
from rich.console import Console
from rich.text import Text

from l01bench.data.catalogue.loading import Sources
from l01bench.data.readers.reading import Files
from l01bench.errors import DataUnavailableError
from l01bench.experiments.config.experiment import Experiment
from l01bench.experiments.execution.executors import Executor
from l01bench.experiments.execution.runner import Progress, run_experiment
from l01bench.experiments.execution.store import Row, Store, write_atomically
from l01bench.experiments.trials.tasks import load_tasks
from l01bench.reports.collecting import config_folder, summarise
from l01bench.reports.results import Results
from l01bench.reports.tables.formats import print_sheet, printable
from l01bench.reports.writing import write_results

_SECONDS_BETWEEN_LOG_LINES = 5, 30
"""At first, and at most: the gap grows with the time that has passed."""


def say(text: str, style: str = "", stderr: bool = False) -> None:
    """Print text as it is, with no markup read into it."""
    lines = "\n".join(map(printable, text.split("\n")))
    Console(stderr=stderr).print(Text(lines, style=style), soft_wrap=True)


@dataclass
class Runner:
    executor: Executor
    sources: Sources
    show_tables: bool = True
    failures: list[Row] = field(default_factory=list)
    missing: dict[str, str] = field(default_factory=dict)
    files: Files = field(default_factory=Files)
    conclusions: list[str] = field(default_factory=list)

    def run(
        self, experiment: Experiment, folder: Path, fresh: bool = False, alone: bool = False
    ) -> Results | None:
        """None if there was no data at all, which is an error when the experiment is `alone`."""
        name, began = experiment.config.name, monotonic()
        tasks, missing = load_tasks(experiment, self.sources, self.files)
        if not tasks and alone:
            raise DataUnavailableError("\n".join(missing.values()))
        self.missing |= missing
        if not tasks:
            say(f"\n{name}: not run, for want of its data.", "yellow")
            return None

        with Store(folder, fresh) as store:
            with _progress_of(name) as advance:
                outcome = run_experiment(experiment, tasks, store, self.executor, advance)
            results = summarise(experiment, tasks, missing, outcome.rows)
            results.record.update(config_folder(experiment, folder))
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


@contextmanager
def _progress_of(name: str) -> Iterator[Progress]:
    """A bar on a terminal, and a line now and then in a log."""
    console = Console(stderr=True)
    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False), progress.BarColumn(),
        progress.MofNCompleteColumn(), progress.TimeElapsedColumn(),
        progress.TextColumn("{task.fields[left]}"),
        console=console, transient=True, disable=not console.is_terminal, refresh_per_second=4,
    )  # fmt: skip
    task, began, next_line = bar.add_task(name, left=""), monotonic(), 0.0
    first: tuple[int, float] | None = None

    def advance(done: int, total: int) -> None:
        nonlocal first, next_line
        now = monotonic()
        if first is None or done < first[0]:
            first = done, now
        left = (
            _time_left((now - first[1]) * (total - done) / (done - first[0]))
            if done > first[0]
            else ""
        )
        if not bar.disable:
            bar.update(task, completed=done, total=total, left=left)
        elif done < total and now >= next_line:
            say(f"{name}: {done:,} of {total:,} trials{', ' * bool(left)}{left}", stderr=True)
            least, most = _SECONDS_BETWEEN_LOG_LINES
            next_line = now + min(max(least, now - began), most)

    if bar.disable:
        yield advance
    else:
        with bar:
            yield advance


def _time_left(seconds: float) -> str:
    return (
        f"about {ceil(seconds)} s left" if seconds < 100 else f"about {seconds / 60:.0f} min left"
    )
