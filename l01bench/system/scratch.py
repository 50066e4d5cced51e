"""Folders for passing files, which are removed even if a worker was killed."""

import os
import shutil
import tempfile
import weakref
from pathlib import Path

SCRATCH_VARIABLE = "L01BENCH_SCRATCH"
"""In a worker, it names the folder that the parent made and will remove."""


class Scratch:
    """A folder that lasts as long as this object, inside the worker's own if this is one."""

    def __init__(self) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="l01bench-", dir=os.environ.get(SCRATCH_VARIABLE)))
        self.remove = weakref.finalize(self, _remove, self.path, os.getpid())


def _remove(path: Path, owner: int) -> None:
    if os.getpid() == owner:  # and not a fork, whose parent still needs it
        shutil.rmtree(path, ignore_errors=True)
