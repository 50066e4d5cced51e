"""l01bench predict"""

from pathlib import Path

import click


@click.command()
@click.argument("run", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--method", metavar="NAME", help="One of the run's methods. [default: its best]")
@click.option(
    "--output", type=click.Path(dir_okay=False, allow_dash=True, path_type=Path), metavar="CSV",
    help="Where to write, or - for standard output. [default: RUN/predictions-FILE.csv]",
)  # fmt: skip
@click.option("--data", metavar="NAME", help="The training file, if the run has several.")
@click.option(
    "--set", "overrides", multiple=True, metavar="data.KEY=VALUE",
    help="An option for reading FILE, as in data.encoding=cp1251.",
)  # fmt: skip
def predict(
    run: Path, file: Path, method: str | None, output: Path | None, data: str | None,
    overrides: tuple[str, ...],
) -> None:  # fmt: skip
    """Label the rows of FILE with the best method of RUN, the folder of a run on your own file.

    No model is stored: the method is tuned and fitted again, on all the training rows.
    """
    from l01bench.cli.predicting import label_file

    label_file(run, file, method, output, data, overrides)
