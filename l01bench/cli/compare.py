"""l01bench compare"""

import os
import re
import shlex
import subprocess
import sys
import unicodedata
from itertools import count
from pathlib import Path
from typing import Any

import click

from l01bench.cli.options import executor_options, out_option
from l01bench.cli.reader_flags import data_settings, hints_for_the_command_line
from l01bench.errors import InputError
from l01bench.system.paths import relative
from l01bench.wording import listed

_MOST_LISTED = 12


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "--label", metavar="COLUMN", help="The label's name, or its index from 0. [default: a guess]"
)
@click.option(
    "--task", type=click.Choice(["classification", "regression"]),
    help="Whether the label is a class or an amount. [default: what it plainly is]",
)  # fmt: skip
@click.option(
    "--group", metavar="COLUMN",
    help="Keep the rows that share its value, such as one patient's, on one side of each split.",
)  # fmt: skip
@click.option(
    "--also", multiple=True, type=click.Choice(["sqssvm", "newton", "ramp", "splitting"]),
    help="A classifier to run even if it would be left out.",
)  # fmt: skip
@click.option(
    "--set", "overrides", multiple=True, metavar="KEY=VALUE",
    help="Change the config, as in protocol.repeats=5, or data.encoding=cp1251 for the reader.",
)  # fmt: skip
@out_option
@executor_options
def compare(
    file: Path, label: str | None, task: str | None, group: str | None, also: tuple[str, ...],
    overrides: tuple[str, ...], out: Path, executor: Any,
) -> None:  # fmt: skip
    """Compare the main methods on your own FILE, and save the best as a model."""
    from l01bench.config.compare_preset import as_yaml, comparison_config
    from l01bench.config.document import Document
    from l01bench.config.load import (
        apply_overrides,
        from_document,
        load_experiment,
    )
    from l01bench.data.catalogue.loading import Sources
    from l01bench.data.dataset import WARNING
    from l01bench.progress import say
    from l01bench.runner.datasets import load_datasets
    from l01bench.runner.session import Runner

    runner = Runner(executor, Sources.from_env(), saves_model=True)
    flags = {"label": label, "task": task, "group": group}
    source = data_settings(file, overrides, {k: v for k, v in flags.items() if v is not None})
    if source.keys() & {"classes", "positive"}:
        source.setdefault("task", "classification")
    is_inferred = "task" not in source
    data = _read(runner.files, file, source)
    if guessed := data.sure_of_group and data.likely_group:
        source["group"] = guessed
        data = _read(runner.files, file, source)

    stem = unicodedata.normalize("NFC", file.name.partition(".")[0])
    name = "compare-" + re.sub(r"\W+", "-", stem)[:60].strip("-")
    folder = out / name
    source = {"path": relative(file.resolve(), folder.resolve()), **source}
    title = str(source.get("as") or Path(source["path"]).name)
    wanted = [
        each.split(".")[1].partition("=")[0] for each in overrides if each.startswith("methods.")
    ]
    if also and data.is_regression:
        raise InputError(f"--also {also[0]}: that is a classifier, and the task is regression")
    values = comparison_config(name, source, title, _as_used(data, source), [*wanted, *also])
    say(f"Read {file}: {_described(data, is_inferred)}")
    for note in (*data.notes, *values["notes"]):
        say(f"- {note}", "yellow" * note.startswith(WARNING))
    if guessed:
        say(
            f"{guessed!r} looks like a subject's id, so the splits are by group. Name another "
            "column with --group COLUMN, or split by row with --set data.group=false.",
            "yellow",
        )
    if any(note.startswith(("Dropped the column", WARNING)) for note in data.notes):
        say("To keep or drop a column, add --set data.keep=NAME or --set 'data.drop=[NAME, ...]'.")
    document = Document(str(file), values)
    apply_overrides(document, overrides)
    # Checked before anything is written, against the file where it is.
    where_it_is = values["data"] | {"path": str(file), "as": title}
    draft = Document(str(file), values | {"data": where_it_is}, document.origins)
    load_datasets(from_document(draft, Path(), "standard"), runner.sources, runner.files)

    config = _write_config(folder, as_yaml(values))
    runner.run(runner.plan(load_experiment(config), folder, alone=True), alone=True)
    say(f"To change the comparison, edit {config} and pass it to `l01bench run`.")
    quoted = subprocess.list2cmdline([folder]) if os.name == "nt" else shlex.quote(str(folder))
    say(f"To answer new rows: l01bench predict {quoted} FILE")
    runner.finish()
    sys.exit(1 if runner.failures else 0)


def _read(files: Any, file: Path, source: dict[str, Any]) -> Any:
    """What the file settles is added to `source`."""
    from l01bench.data.readers import READ_OPTIONS

    options = {key: value for key, value in source.items() if key in READ_OPTIONS}
    with hints_for_the_command_line():
        found = files.read(file, source.get("label"), None, options, sure=True)
    settled = vars(found.reader.encoder.options)
    source |= {key: settled[key] for key in ("task", "drop_empty") if settled[key] is not None}
    return found.data


def _as_used(data: Any, source: dict[str, Any]) -> Any:
    """The rows and classes that the comparison will see, once its settings have narrowed them."""
    from pydantic import ValidationError

    from l01bench.config.schema import Data
    from l01bench.runner.datasets import narrowed

    try:
        return narrowed(data, Data.model_validate(source))
    except (ValidationError, InputError):  # the config's own check will name the place
        return data


def _described(data: Any, is_inferred: bool) -> str:
    import numpy as np

    from l01bench.data.readers.columns.labels import MOST_CLASSES

    values, counts = np.unique(data.y, return_counts=True)
    if data.is_regression:
        task, other = "regression", "classification"
        label = f"{len(values):,} values from {values[0]:,.10g} to {values[-1]:,.10g}"
    else:
        task, other = "classification", "regression"
        sizes = map("{} ({:,})".format, values.tolist(), counts)
        label = f"{len(values):,} classes: {listed(sizes, _MOST_LISTED)}"
    may_be_other = data.y.dtype.kind in "if" and 2 < len(values) <= MOST_CLASSES
    inferred = f" So this is {task}" + f"; if not, add --task {other}" * may_be_other + "."
    return (
        f"{data.X.shape[0]:,} rows and {data.X.shape[1]:,} features.\n"
        f"The label is {data.label_name!r}, with {label}.{inferred * is_inferred}"
    )


def _write_config(folder: Path, text: str) -> Path:
    """Never over a config that differs, since the user may have edited it."""
    from l01bench.system.atomic_write import write_whole

    folder.mkdir(parents=True, exist_ok=True)
    paths = (folder / f"config{f'-{k}' * (k > 1)}.yaml" for k in count(1))
    path = next(path for path in paths if not path.exists() or path.read_bytes() == text.encode())
    write_whole(path, text)
    return path
