"""A run's folder: its lock, and the trials that it has finished."""

import json
import os
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Self

from l01bench.errors import InputError
from l01bench.system.atomic_write import write_whole
from l01bench.system.locks import LockedError, locked
from l01bench.trial_rows import RUN_FORMAT, Row, read_rows


class Store:
    """trials.jsonl holds a line for each trial of the latest plan, appended as it ends.

    Results that the latest plan does not need move to superseded.jsonl, so that going back to an
    earlier config or profile costs nothing.
    """

    def __init__(self, folder: Path, fresh: bool = False) -> None:
        """This only reads. Entering the store locks it, and lets trials be added."""
        self.folder, self.fresh = folder, fresh
        self.path, self._superseded = folder / "trials.jsonl", folder / "superseded.jsonl"
        self.results: dict[str, Row] = {}
        """The trials that can be reused, by their keys."""
        self._state_when_read: list[Any] = []
        if not fresh:
            self._read()

    def _read(self) -> None:
        """Only if the files have changed, as when another run has ended since."""
        paths = [path for path in (self._superseded, self.path) if path.is_file()]
        state = [(each.st_ino, each.st_size, each.st_mtime_ns) for each in map(Path.stat, paths)]
        if state != self._state_when_read:
            rows = (row for path in paths for row in read_rows(path))
            # An edit to an `unlisted` file would go unseen.
            kept = (row for row in rows if row["status"] == "ok" and "unlisted" not in row)
            self.results, self._state_when_read = {row["key"]: row for row in kept}, state

    def __enter__(self) -> Self:
        self.folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as held:
            try:
                self.is_locked = held.enter_context(locked(self.folder / ".lock", wait=False))
            except LockedError:
                message = f"{self.folder} is in use by another run; wait, or use another --out"
                raise InputError(message) from None
            for path in (self._superseded, self.path) if self.fresh else ():
                path.unlink(missing_ok=True)
            self._read()
            self._file = held.enter_context(self.path.open("a+b", buffering=0))
            self._file.seek(max(0, self._file.seek(0, os.SEEK_END) - 1))
            self._torn = self._file.read(1) not in (b"", b"\n")
            self._held = held.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._held.close()

    def add(self, row: Row) -> None:
        line = b"\n" * self._torn + _line(row).encode()
        self._torn = False
        try:
            while line:
                line = line[self._file.write(line) :]
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(self.path)) from None
        if row["status"] == "ok":
            self.results[row["key"]] = row

    def settle(self, rows: list[Row]) -> None:
        """Leave exactly these rows in trials.jsonl, in this order. No more can be added."""
        self._file.close()  # Windows replaces no file that is open
        current = {row["key"] for row in rows}
        others = [row for key, row in self.results.items() if key not in current]
        if others:
            write_whole(self._superseded, _lines(others))
        write_whole(self.path, _lines(rows))
        if not others:
            self._superseded.unlink(missing_ok=True)


def _line(row: Row) -> str:
    return json.dumps({"format": RUN_FORMAT} | row, separators=(",", ":")) + "\n"


def _lines(rows: Iterable[Row]) -> str:
    return "".join(map(_line, rows))
