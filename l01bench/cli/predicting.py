"""From a stored run and a new file to a CSV of answers, with a commentary on the terminal."""

import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from l01bench.cli.reader_flags import data_settings, hints_for_the_command_line
from l01bench.data import subsets
from l01bench.data.preparation import Matrix
from l01bench.data.readers.encoder import NewRows
from l01bench.errors import InputError
from l01bench.model.model import Model
from l01bench.model.storing import MODEL_FILE
from l01bench.progress import say
from l01bench.reports.results import as_csv
from l01bench.runner.best_model import Tell, model_of, training_paths
from l01bench.system.atomic_write import write_output
from l01bench.trial.scores import errors_of, leanings, predicted, scores_on
from l01bench.wording import amount


def label_file(
    run: Path, file: Path, method: str | None, output: Path | None, title: str | None,
    overrides: Sequence[str],
) -> None:  # fmt: skip
    if wrong := [each for each in overrides if not each.startswith("data.")]:
        raise InputError(f"--set {wrong[0]}: predict takes only the reader's options, as data.KEY")
    folder = run.parent if run.is_file() else run
    output = output or folder / f"predictions-{file.name.partition('.')[0]}.csv"
    _check_output(output, [file, run, run / MODEL_FILE, run / "table.csv", *training_paths(run)])

    def tell(text: str, style: str = "") -> None:
        say(text, style, stderr=str(output) == "-")

    model = model_of(run, method, title, tell)
    with hints_for_the_command_line():
        rows, notes = model.reader.read_alike(file, data_settings(file, overrides, {}))
    tell("\n".join([f"Read {file}: {len(rows.lines):,} rows.", *(f"- {note}" for note in notes)]))
    y = np.where(np.isin(rows.y, model.positive), 1, -1) if model.positive else rows.y
    X, report = model.scaler(rows.X), _about_amounts if model.is_regression else _about_classes
    try:
        with warnings.catch_warnings(record=True) as caught:
            columns, lines = report(model, X, rows.labelled, y)
    except Exception as error:  # a user's estimator can raise anything
        raise InputError(f"{model.method} failed: {type(error).__name__}: {error}") from None
    for warning in caught:
        tell(f"Warning: {warning.message}", "yellow")

    _write(output, rows, model.label, *columns)
    for line in lines:
        tell(line)
    if len(y):
        _warn_of_duplicates(tell, model, rows.X[rows.labelled], y)
    if str(output) != "-":
        tell(f"Wrote {len(rows.lines):,} predictions to {output}")


def _check_output(output: Path, inputs: list[Path]) -> None:
    """Before the training, which may be long."""
    if not output.parent.is_dir():
        raise InputError(f"--output {output}: the folder {output.parent} does not exist")
    if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
        raise InputError(f"--output {output} would overwrite an input; name another file")


def _about_amounts(
    model: Model, X: Matrix, labelled: np.ndarray, y: np.ndarray
) -> tuple[list[list[Any]], list[str]]:
    """The columns to write, and the lines to say. `y` belongs to the `labelled` rows."""
    answers, lines = predicted(model.predictor, X), []
    if len(y):
        found, constant = errors_of(answers[labelled], y), errors_of(model.constant, y)
        r2 = "" if found["r2"] is None else f", R² {found['r2']:.3f}"
        lines.append(
            f"On the {len(y):,} rows that have a label: RMSE {amount(found['rmse'])}, "
            f"MAE {amount(found['mae'])}{r2}. "
            f"Always answering the mean has an RMSE of {amount(constant['rmse'])}."
        )
    return [answers.tolist()], lines


def _about_classes(
    model: Model, X: Matrix, labelled: np.ndarray, y: np.ndarray
) -> tuple[list[list[Any]], list[str]]:
    predictor, classes = model.predictor, model.classes
    places = np.argmax(predicted(predictor, X)[:, None] == classes, axis=1)
    values = leanings(predictor, X, classes, chances_first=True)
    scores = values[:, 1] if len(classes) == 2 else values[np.arange(len(places)), places]
    about = repr(model.spellings[1]) if len(classes) == 2 else "its answer"
    if hasattr(predictor, "predict_proba"):
        lines = [f"The score is the model's probability of {about}."]
    else:
        lines = [f"The score is higher the more the model leans to {about}, and is no probability."]
    if len(y):
        found = scores_on(predictor, X[labelled], y, classes, model.constant, True)
        auc = "" if found["auc"] is None else f", AUC {found['auc']:.3f}"
        lines.append(
            f"On the {len(y):,} rows that have a label: accuracy {found['test_accuracy']:.1%}, "
            f"balanced accuracy {found['balanced_accuracy']:.1%}{auc}. "
            f"Always answering the largest class scores {found['majority_accuracy']:.1%}."
        )
    if unknown := np.count_nonzero(~np.isin(y, classes)):
        lines.append(f"{unknown:,} of them have a class that training lacks, and count as wrong.")
    return [[model.spellings[k] for k in places.tolist()], (scores + 0.0).tolist()], lines


def _write(output: Path, rows: NewRows, label: str, answers: list[Any], *scores: list[Any]) -> None:
    columns: dict[str, Sequence[Any]] = {each.name: each.cells.texts() for each in rows.ids}
    own = [(label, answers), *(("score", each) for each in scores)]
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


def _warn_of_duplicates(tell: Tell, model: Model, X: Matrix, y: np.ndarray) -> None:
    seen = np.isin(subsets.row_keys(X, y), model.row_keys)
    if seen.any():
        tell(
            f"Warning: {seen.sum():,} of them are duplicates of training rows, which flatters "
            "these scores.",
            "yellow",
        )
