"""l01bench compare"""

import os
import re
import sys
from itertools import count
from pathlib import Path
from typing import Any

import click

from l01bench.cli.options import executor_options, out_option
from l01bench.errors import InputError

_MOST_LISTED = 12


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "--label", metavar="COLUMN", help="The label's name, or its index from 0. [default: the last]"
)
@click.option(
    "--set", "overrides", multiple=True, metavar="KEY=VALUE",
    help="Change the config, as in protocol.repeats=5, or data.encoding=cp1251 for the reader.",
)  # fmt: skip
@out_option
@executor_options
def compare(
    file: Path, label: str | None, overrides: tuple[str, ...], out: Path, executor: Any
) -> None:
    """Compare the main methods on your own FILE, and write the config that does so."""
    from l01bench.cli.running import Runner, say
    from l01bench.data.catalogue.loading import Sources
    from l01bench.data.readers import READ_OPTIONS, read_dataset
    from l01bench.experiments.config.comparison import as_yaml, comparison_config
    from l01bench.experiments.config.document import Document
    from l01bench.experiments.config.experiment import (
        apply_overrides,
        from_document,
        load_experiment,
    )
    from l01bench.experiments.trials.tasks import load_tasks

    for_reader = Document(str(file), {"data": {} if label is None else {"label": label}})
    apply_overrides(
        for_reader, [override for override in overrides if override.startswith("data.")]
    )
    source = for_reader.values["data"]
    try:
        data = read_dataset(
            file, **{key: source[key] for key in source if key in ("label", *READ_OPTIONS)}
        )
    except InputError as error:
        named = re.search(f"`({'|'.join(READ_OPTIONS)})\\b", str(error))
        hint = (
            f"\nOn this command, give that option as --set data.{named[1]}=VALUE." if named else ""
        )
        raise InputError(f"{error}{hint}") from None
    say("\n".join([f"Read {file}: {_described(data)}", *(f"- {note}" for note in data.notes)]))

    name = "compare-" + re.sub(r"\W+", "-", file.name.partition(".")[0])[:60].strip("-")
    folder = out / name
    path = os.path.relpath(file.resolve(), folder.resolve())
    values, left_out = comparison_config(name, {"path": path, **source}, data)
    for line in left_out:
        say(f"- {line}")
    document, sources = Document(str(file), values), Sources.from_env()
    apply_overrides(document, overrides)
    # Checked before anything is written, against the file where it is.
    draft = Document(
        str(file), values | {"data": values["data"] | {"path": str(file)}}, document.places
    )
    load_tasks(from_document(draft, Path(), "standard"), sources)

    config = _write_config(folder, as_yaml(values))
    runner = Runner(executor, sources)
    runner.run(load_experiment(config), folder)
    say(f"To change the comparison, edit {config} and pass it to `l01bench run`.")
    runner.list_gaps()
    sys.exit(1 if runner.failures else 0)


def _described(data: Any) -> str:
    import numpy as np

    classes, counts = np.unique(data.y, return_counts=True)
    listed = [
        f"{label} ({size:,})"
        for label, size in zip(classes[:_MOST_LISTED].tolist(), counts, strict=False)
    ]
    more = ", ..." * (len(classes) > _MOST_LISTED)
    return (
        f"{data.X.shape[0]:,} rows and {data.X.shape[1]:,} features.\n"
        f"The label is {data.label_name!r}, with {len(classes):,} classes: "
        f"{', '.join(listed)}{more}."
    )


def _write_config(folder: Path, text: str) -> Path:
    """Never over a config that differs, since the user may have edited it."""
    from l01bench.experiments.execution.store import write_atomically

    folder.mkdir(parents=True, exist_ok=True)
    paths = (folder / f"config{f'-{k}' * (k > 1)}.yaml" for k in count(1))
    path = next(path for path in paths if not path.exists() or path.read_bytes() == text.encode())
    write_atomically(path, text)
    return path
