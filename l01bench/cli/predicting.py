"""From a stored run and a new file to a CSV of answers, with a commentary on the terminal."""

import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from l01bench.cli.reader_flags import data_settings, hints_for_the_command_line
from l01bench.config.load import Experiment
from l01bench.config.schema import Data
from l01bench.config.source_copy import stored_experiment
from l01bench.data import subsets
from l01bench.data.catalogue.loading import Sources
from l01bench.data.dataset import Dataset
from l01bench.data.readers.encoder import NewRows
from l01bench.data.readers.reading import Files, Training
from l01bench.errors import InputError, nearest
from l01bench.progress import say
from l01bench.reports.results import Results, as_csv, find_results, read_results
from l01bench.reports.stats.leaderboard import MEASURES, winner, winning_metric
from l01bench.runner.datasets import LoadedData, load_task, training_file
from l01bench.runner.plan import cells_of
from l01bench.system.atomic_write import write_output
from l01bench.trial.new_rows import Prediction, predict


def label_file(
    run: Path, file: Path, method: str | None, output: Path | None, title: str | None,
    overrides: Sequence[str],
) -> None:  # fmt: skip
    if wrong := [each for each in overrides if not each.startswith("data.")]:
        raise InputError(f"--set {wrong[0]}: predict takes only the reader's options, as data.KEY")
    results = _results_in(run)
    spec = _chosen_file(results, run, title)
    names = winner(results, run, spec.title, method)
    experiment = stored_experiment(results.record, run)
    spec = next(data for data in experiment.config.data if data.title == spec.title)
    for warning in experiment.warnings:
        say(f"Warning: {warning}", "yellow", stderr=True)
    training, loaded = _unchanged_training(experiment, spec, results, run)
    output = output or run / f"predictions-{file.name.partition('.')[0]}.csv"
    _check_output(output, [file, Path(training.source), run / "table.csv"])

    def tell(text: str, style: str = "") -> None:
        say(text, style, stderr=str(output) == "-")

    with hints_for_the_command_line():
        rows, notes = training.read_alike(file, data_settings(file, overrides, {}))
    tell("\n".join([f"Read {file}: {len(rows.lines):,} rows.", *(f"- {note}" for note in notes)]))
    assert isinstance(loaded.source, Dataset)
    data, cells = loaded.source, cells_of(experiment, [loaded])
    cell = next(cell for cell in cells if (cell.dataset, cell.setting, cell.method) == names)
    which = "" if method else f", the run's best by {MEASURES[winning_metric(results.config)]},"
    tell(f"Training {cell.method}{which} on all {len(data.y):,} rows of {spec.title}.")
    y, spelt = _as_trained(training, spec, rows.y)
    found = predict(cell, data, rows.X, rows.labelled, y)
    if found.chosen:
        tell("Tuning chose " + ", ".join(f"{k} = {v}" for k, v in found.chosen.items()) + ".")
    for warning in found.warnings:
        tell(f"Warning: {warning}", "yellow")

    _write(output, rows, data.label_name, found, spelt)
    tell(f"The score is {found.meaning.format(repr(spelt(loaded.classes[-1])))}.")
    if found.measured:
        _tell_metrics(tell, found, rows, y, data)
    if str(output) != "-":
        tell(f"Wrote {len(rows.lines):,} predictions to {output}")


def _results_in(run: Path) -> Results:
    if not (run / "run.json").is_file():
        inside = ", ".join(each.as_posix() for each in find_results(run).values())
        advice = f"did you mean {inside}?" if inside else "`l01bench compare FILE` makes one"
        raise InputError(f"{run} is not the folder of a finished run; {advice}")
    return read_results(run)


def _chosen_file(results: Results, folder: Path, title: str | None) -> Data:
    files = {data.title: data for data in results.config.data if data.is_file}
    if not files:
        raise InputError(f"{folder} is a run on catalogued or generated data, and not on a file")
    if title is None and len(files) > 1:
        raise InputError(f"{folder} is a run on {', '.join(files)}; name one with --data")
    if title is not None and title not in files:
        raise InputError(f"{folder} has no file {title!r}; {nearest(title, files)}")
    return files[title or next(iter(files))]


def _unchanged_training(
    experiment: Experiment, spec: Data, results: Results, run: Path
) -> tuple[Training, LoadedData]:
    files, advice = Files(), "restore it, or repeat the run, and then predict"
    try:
        loaded = load_task(spec, experiment, Sources.from_env(), files)
    except InputError as error:
        raise InputError(
            f"the training file of {run} has moved or changed ({error}); {advice}"
        ) from None
    training = training_file(spec, experiment.folder, Sources.from_env(), files)
    stored = results.record["data"][spec.title]
    names = subsets.names_digest(training.data)
    if loaded.fingerprint != stored["fingerprint"] or names != stored.get("columns", names):
        older = "" if "columns" in stored else ", or is read otherwise than by an older l01bench"
        raise InputError(
            f"{os.path.normpath(training.source)}: the training file has changed since the run in "
            f"{run}{older}; {advice}"
        )
    return training, loaded


def _check_output(output: Path, inputs: list[Path]) -> None:
    """Before the training, which may be long."""
    if not output.parent.is_dir():
        raise InputError(f"--output {output}: the folder {output.parent} does not exist")
    if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
        raise InputError(f"--output {output} would overwrite an input; name another file")


def _as_trained(
    training: Training, spec: Data, y: np.ndarray
) -> tuple[np.ndarray, Callable[[Any], str]]:
    """The new labels as the model knows them, and the user's spelling of each of its classes."""
    spellings = training.encoder.spellings()
    if spec.positive:
        chosen = subsets.labels_named(training.data, spec.positive)
        used = subsets.labels_named(training.data, spec.classes) if spec.classes else spellings
        rest = [spellings[label] for label in used if label not in chosen]
        positive = " or ".join(spellings[label] for label in chosen)
        spellings = {1: positive, -1: rest[0] if len(rest) == 1 else f"not {positive}"}
        y = np.where(np.isin(y, chosen), 1, -1)
    return y, lambda label: spellings.get(label, str(label))


def _write(
    output: Path, rows: NewRows, label: str, found: Prediction, spelt: Callable[[Any], str]
) -> None:
    columns: dict[str, Sequence[Any]] = {each.name: each.cells.texts() for each in rows.ids}
    answers = [spelt(answer) for answer in found.answers.tolist()]
    own = [(label, answers), ("score", (found.scores + 0.0).tolist())]
    if not columns:
        own.insert(0, ("line", rows.lines.tolist()))
    for name, values in own:
        while name in columns or (name == label and values is not answers):
            name += "_"
        columns[name] = values
    text = as_csv(columns, zip(*columns.values(), strict=True), plain_numbers=True)
    if str(output) == "-":
        if hasattr(sys.stdout, "reconfigure"):  # a label must not be spelt otherwise
            sys.stdout.reconfigure(encoding="utf-8")
        sys.stdout.write(text)
    else:
        write_output(output, text)


def _tell_metrics(
    tell: Callable[..., None], found: Prediction, rows: NewRows, y: np.ndarray, data: Dataset
) -> None:
    scores = found.measured
    auc = "" if scores["auc"] is None else f", AUC {scores['auc']:.3f}"
    tell(
        f"On the {len(y):,} rows that have a label: accuracy {scores['test_accuracy']:.1%}, "
        f"balanced accuracy {scores['balanced_accuracy']:.1%}{auc}. "
        f"Always answering the largest class scores {scores['majority_accuracy']:.1%}."
    )
    if unknown := np.count_nonzero(~np.isin(y, np.unique(data.y))):
        tell(f"{unknown:,} of them have a class that training lacks, and count as wrong.")
    seen = np.isin(subsets.row_keys(rows.X[rows.labelled], y), subsets.row_keys(data.X, data.y))
    if seen.any():
        tell(
            f"Warning: {seen.sum():,} of them are duplicates of training rows, which flatters "
            "these scores.",
            "yellow",
        )
