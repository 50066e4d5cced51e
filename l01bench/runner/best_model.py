"""The model of a run on a user's file: the one that is saved, or else one that is trained now."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from l01bench.config.load import Experiment
from l01bench.config.schema import Data
from l01bench.config.source_copy import stored_experiment
from l01bench.data import subsets
from l01bench.data.catalogue.loading import Sources
from l01bench.data.dataset import Dataset
from l01bench.data.readers.reading import Files
from l01bench.errors import InputError, nearest
from l01bench.model.functions import Predictor
from l01bench.model.model import Model
from l01bench.model.storing import MODEL_FILE, load_model, save_model
from l01bench.model.training import digest_of, trained
from l01bench.reports.results import Results, find_results, read_results
from l01bench.reports.stats.leaderboard import MEASURES, winner, winning_metric
from l01bench.runner.datasets import LoadedData, load_task, training_file
from l01bench.runner.plan import Plan, cells_of
from l01bench.system.paths import expanded

Tell = Callable[..., None]
"""Takes a line, and perhaps its style."""


def model_of(run: Path, method: str | None, title: str | None, tell: Tell) -> Model:
    """`run` may also be a model's file. With no `method`, the best is saved once it is trained."""
    is_a_run, files = (run / "run.json").is_file(), Files()
    if is_a_run and title is not None:
        _chosen_file(read_results(run), run, title)
    if run.is_file() or (run / MODEL_FILE).exists():
        model = load_model(run)
        if method in (None, model.method):
            rows = f"{len(model.row_keys):,} rows of {model.reader.source}"
            tell(f"Using the saved model: {model.method}, trained on {rows}.")
            return model
        if not is_a_run:
            raise InputError(f"{run} holds {model.method}; another method needs the run's folder")
    if not is_a_run:
        inside = ", ".join(each.as_posix() for each in find_results(run).values())
        advice = f"did you mean {inside}?" if inside else "`l01bench compare FILE` makes one"
        raise InputError(f"{run} is not the folder of a finished run; {advice}")
    results = read_results(run)
    title = _chosen_file(results, run, title).title
    winner(results, run, title, method)  # for its errors, before any reading
    experiment = stored_experiment(results.record, run)
    for warning in experiment.warnings:
        tell(f"Warning: {warning}", "yellow")
    spec = next(data for data in experiment.config.data if data.title == title)
    loaded = _unchanged(experiment, spec, results, run, files)
    return _train(experiment, loaded, results, run, files, tell, method)


def save_best(plan: Plan, results: Results, files: Files, tell: Tell) -> None:
    """After a run, so that its folder never holds the model of an earlier one."""
    run, specs = plan.store.folder, results.config.data
    try:
        if len(specs) > 1 or not specs[0].is_file:
            raise InputError("a model is saved only for a run on one file")
        _train(plan.experiment, plan.datasets[0], results, run, files, tell)
    except InputError as error:
        (run / MODEL_FILE).unlink(missing_ok=True)
        tell(f"Warning: {run.as_posix()} now holds no model: {error}", "yellow")


def _train(
    experiment: Experiment, loaded: LoadedData, results: Results, run: Path, files: Files,
    tell: Tell, method: str | None = None,
) -> Model:  # fmt: skip
    """The best method of a run on one file is saved, unless the same fit already is."""
    spec, data, path = loaded.spec, loaded.source, run / MODEL_FILE
    assert isinstance(data, Dataset)
    names = winner(results, run, spec.title, method)
    cell = next(cell for cell in cells_of(experiment, [loaded]) if cell.names == names)
    file = training_file(spec, experiment.folder, Sources.from_env(), files)
    is_the_runs = method is None and len(results.config.data) == 1
    if is_the_runs and path.exists():
        with suppress(InputError):
            if (saved := load_model(path)).digest == digest_of(cell, file):
                return saved
        path.unlink()  # or an interrupted fit would leave a model of another run

    which = "" if method else f", the run's best by {MEASURES[winning_metric(results.config)]},"
    tell(f"Training {cell.method}{which} on all {len(data.y):,} rows of {spec.title}.")
    model, warnings = trained(cell, spec, file, data)
    if model.params:
        chosen = (
            f"{k} = {f'{v:g}' if isinstance(v, float) else v}" for k, v in model.params.items()
        )
        tell(f"Tuning chose {', '.join(chosen)}.")
    for warning in warnings:
        tell(f"Warning: {warning}", "yellow")
    if is_the_runs and not isinstance(model.predictor, Predictor):
        tell(f"{cell.method} has no stored form, so `predict` trains it each time.")
    elif is_the_runs and os.access(run, os.W_OK):
        save_model(model, path)
        tell(f"Saved it as {path.as_posix()}")
    return model


def training_paths(run: Path) -> list[Path]:
    """Where the run found its files. They need not be there now."""
    if not (run / "run.json").is_file():
        return []
    results = read_results(run)
    home = run / results.record.get("config_folder", ".")
    return [home / expanded(data.path) for data in results.config.data if data.path]


def _chosen_file(results: Results, folder: Path, title: str | None) -> Data:
    files = {data.title: data for data in results.config.data if data.is_file}
    if not files:
        raise InputError(f"{folder} is a run on catalogued or generated data, and not on a file")
    if title is None and len(files) > 1:
        raise InputError(f"{folder} is a run on {', '.join(files)}; name one with --data")
    if title is not None and title not in files:
        raise InputError(f"{folder} has no file {title!r}; {nearest(title, files)}")
    return files[title or next(iter(files))]


def _unchanged(
    experiment: Experiment, spec: Data, results: Results, run: Path, files: Files
) -> LoadedData:
    advice = "restore it, or repeat the run"
    try:
        loaded = load_task(spec, experiment, Sources.from_env(), files)
    except InputError as error:
        raise InputError(
            f"the training file of {run} has moved or changed ({error}); {advice}"
        ) from None
    file = training_file(spec, experiment.folder, Sources.from_env(), files)
    stored, names = results.record["data"][spec.title], subsets.names_digest(file.data)
    if loaded.fingerprint != stored["fingerprint"] or names != stored.get("columns", names):
        older = "" if "columns" in stored else ", or is read otherwise than by an older l01bench"
        raise InputError(
            f"{os.path.normpath(file.reader.source)}: the training file has changed since the run "
            f"in {run}{older}; {advice}"
        )
    return loaded
