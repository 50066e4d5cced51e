"""Paths that hold on two drives, and with no home folder."""

import os
from pathlib import Path


def expanded(path: str | os.PathLike[str]) -> Path:
    """A `~` that stands for no folder is left, and the file is then not found."""
    return Path(os.path.expanduser(path))


def absolute(path: Path) -> Path:
    """Without `..`, and with links left as they are."""
    return Path(os.path.abspath(path))


def relative(path: Path, start: Path) -> str:
    """With forward slashes. Between two drives there is no such path, so it stays absolute."""
    try:
        return Path(os.path.relpath(path, start)).as_posix()
    except ValueError:
        return absolute(path).as_posix()


def user_cache() -> Path | None:
    """None for a user with no home, as in a container that is run under any number."""
    from platformdirs import user_cache_path

    try:
        path = user_cache_path("l01bench")
    except (RuntimeError, KeyError, OSError):
        return None
    return path if path.is_absolute() else None
