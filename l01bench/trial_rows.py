"""The lines of a run's trials.jsonl, and the version of its folder."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from l01bench.errors import InputError

RUN_FORMAT = 4
"""The version of a run's folder: of each line of trials.jsonl, of run.json and of table.csv.

Each format only adds fields to the one before, and every reader does without them. Up to
format 3, `converged_pct` counted the fits that ended on a constant classifier.
"""
Row = dict[str, Any]
"""A trial's key, labels, status and measurements."""


def check_format(version: Any, path: Path) -> None:
    if version not in range(1, RUN_FORMAT + 1):
        raise InputError(
            f"{path} has format version {version}, and this l01bench reads up to {RUN_FORMAT}; "
            "upgrade it, or use another folder"
        )


def read_rows(path: Path) -> Iterator[Row]:
    """A damaged line is a trial to run again."""
    for line in path.read_bytes().splitlines() if path.exists() else ():
        try:
            row = json.loads(line)
            version, _, _ = row["format"], row["key"], row["status"]
        except (ValueError, KeyError, TypeError):
            continue
        check_format(version, path)
        yield row


def names_of(row: Row) -> tuple[str, str, str]:
    """Of its cell."""
    return row["dataset"], row["setting"], row["method"]
