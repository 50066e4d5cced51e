"""The one way in which a file is written: a reader, or a crash, sees the old one or the new one."""

import os
import stat
import uuid
from contextlib import suppress
from pathlib import Path


def write_whole(path: Path, content: str | bytes, *, durable: bool = True) -> None:
    """Replace the file whole or not at all, and keep its permissions. Text is written as UTF-8.

    A cache that checks what it reads can do without `durable`, which waits for the disk.
    """
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        with partial.open("wb") as file:
            with suppress(OSError):
                partial.chmod(stat.S_IMODE(path.stat().st_mode))
            file.write(_as_bytes(content))
            if durable:
                file.flush()
                os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    finally:
        with suppress(OSError):
            partial.unlink()


def write_output(path: str | os.PathLike[str], content: str | bytes) -> None:
    """`write_whole` for a path that the user named, which may be a link, a pipe or a device."""
    named = Path(path)
    if named.exists() and not named.is_file():
        named.write_bytes(_as_bytes(content))
    else:
        write_whole(named.resolve(), content)


def _as_bytes(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content
