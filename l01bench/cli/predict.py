"""l01bench predict"""

from pathlib import Path

import click

from l01bench.cli.options import model_options


@click.command()
@click.argument("run", type=click.Path(exists=True, path_type=Path))
@click.argument("file", type=click.Path(path_type=Path))
@model_options
@click.option(
    "--output", type=click.Path(dir_okay=False, allow_dash=True, path_type=Path), metavar="CSV",
    help="Where to write, or - for standard output. [default: RUN/predictions-FILE.csv]",
)  # fmt: skip
@click.option(
    "--set", "overrides", multiple=True, metavar="data.KEY=VALUE",
    help="An option for reading FILE, as in data.encoding=cp1251.",
)  # fmt: skip
def predict(
    run: Path, file: Path, method: str | None, output: Path | None, data: str | None,
    overrides: tuple[str, ...],
) -> None:  # fmt: skip
    """Answer the rows of FILE with the model of RUN, the folder of a run on your own file.

    The saved model needs no training file. Any other method is tuned and fitted first.
    """
    from l01bench.cli.predicting import label_file

    label_file(run, file, method, output, data, overrides)
