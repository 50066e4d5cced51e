"""l01bench export"""

from importlib.util import find_spec
from pathlib import Path

import click

from l01bench.cli.options import model_options
from l01bench.errors import InputError


@click.command()
@click.argument("run", type=click.Path(exists=True, path_type=Path))
@click.option("--format", "form", type=click.Choice(["onnx", "libsvm"]), default="onnx")
@click.option(
    "--output", type=click.Path(file_okay=False, path_type=Path), metavar="FOLDER",
    help="Where to write. [default: RUN/onnx or RUN/libsvm]",
)  # fmt: skip
@click.option(
    "--rows", type=click.Path(path_type=Path), metavar="FILE",
    help="Also write this file's rows as the exported model takes them.",
)  # fmt: skip
@model_options
def export(
    run: Path, form: str, output: Path | None, rows: Path | None, method: str | None,
    data: str | None,
) -> None:  # fmt: skip
    """Write the model of RUN as ONNX or in LIBSVM's format, with how to encode its rows."""
    import warnings

    from l01bench.model.exporting import exported
    from l01bench.progress import say
    from l01bench.runner.best_model import model_of
    from l01bench.system.atomic_write import write_whole

    if form == "onnx" and find_spec("onnx") is None:
        raise InputError("--format onnx needs one more package: pip install onnx")
    model = model_of(run, method, data, say)
    with warnings.catch_warnings(record=True) as caught:
        X = rows and model.encode(rows)
        try:
            files = exported(model, form, X)
        except InputError as error:
            raise InputError(
                f"cannot export {model.method}: {error}. Try the other --format, or name another "
                "of the run's methods with --method."
            ) from None
    for warning in caught:
        say(f"Warning: {warning.message}", "yellow")
    output = output or (run.parent if run.is_file() else run) / form
    output.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        write_whole(output / name, content)
    say(f"Wrote {', '.join(files)} to {output.as_posix()}/")
