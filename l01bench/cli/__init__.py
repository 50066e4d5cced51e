"""The command line. Each command imports what it needs when called, so --help is instant."""

import atexit
import gc
import os
import signal
import sys
from typing import Any

import click

from l01bench import __version__
from l01bench.cli.check import check
from l01bench.cli.compare import compare
from l01bench.cli.compile import compile_solvers
from l01bench.cli.data import data
from l01bench.cli.export import export
from l01bench.cli.listing import listing
from l01bench.cli.predict import predict
from l01bench.cli.report import report
from l01bench.cli.run import run
from l01bench.errors import InputError, TrialError
from l01bench.system.console import PLAINLY


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        """Turn what the user can fix into a message and an exit status."""
        try:
            return super().invoke(ctx)
        except InputError as error:
            message, status = f"Error: {error}", 2
        except TrialError as error:
            message, status = str(error), 1
        except BrokenPipeError:
            raise
        except OSError as error:
            cause = f"{error.filename}: {error.strerror}" if error.filename else str(error)
            message = f"Error: {cause}. Finished trials are kept, and the same command resumes."
            status = 2
        except KeyboardInterrupt:
            message = "Interrupted. Finished trials are kept, and the same command resumes."
            status = 130
        click.echo("".join(c if c.isprintable() or c == "\n" else " " for c in message), err=True)
        sys.exit(status)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="l01bench")
def cli() -> None:
    """Run the experiments of five papers on SVMs with 0/1, ramp and hinge losses.

    Exit status: 0 done, 1 a trial or a check failed, 2 bad usage, config or input.
    """


for command in (run, check, report, compare, predict, export, listing, data, compile_solvers):
    cli.add_command(command)


def main() -> None:
    # The workers do the arithmetic; BLAS threads here would only spin beside them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for name in ("SIGTERM", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.default_int_handler)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors=PLAINLY)
    atexit.register(gc.freeze)  # Python's last collections take half a second
    cli()
