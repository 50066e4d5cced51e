"""A lock on a file, which ends with its process. A file system may have none."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any


class LockedError(Exception):
    """Another process holds the lock."""


@contextmanager
def locked(path: Path, wait: bool) -> Iterator[bool]:
    """Yields whether there is a lock."""
    lock = _taken(path)
    # Some systems refuse every lock as if it were held, so one that nobody can hold is tried.
    if lock is None and _has_locks(path.parent):
        if not wait:
            raise LockedError
        lock = _taken(path, seconds=-1)
    try:
        yield lock is not None
    finally:
        if lock is not None:
            lock.release()


def _taken(path: Path, seconds: float = 0) -> Any:
    import filelock

    try:  # filelock's fallback is a file whose mere presence is the lock, and that outlives a kill
        lock = filelock.FileLock(path, thread_local=False, fallback_to_soft=False)
        lock.acquire(timeout=seconds)
    except (OSError, NotImplementedError):
        return None
    return lock


def _has_locks(folder: Path) -> bool:
    probe = folder / f".{uuid.uuid4().hex}.lock"
    if (lock := _taken(probe)) is not None:
        lock.release()
    with suppress(OSError):
        probe.unlink()
    return lock is not None
