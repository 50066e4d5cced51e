"""Machine code on disk, shared between processes.

numba's own cache fails on a damaged file, cannot be read from a folder that is not writable, and
lets two processes race on its index. Here each compiled signature has two files of its own: the
code (.nbc), and its checksum (.nbi), which is written last.
"""

import fcntl
import hashlib
import os
import pickle
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from l01bench.fingerprint import source_digest
from l01bench.resources import PACKAGE


def roots() -> list[Path]:
    """All are searched for code, and new code goes to the first that can be written to."""
    if chosen := numba.config.CACHE_DIR:  # type: ignore[attr-defined]
        return [Path(chosen) / "compiled"]
    caches = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return [PACKAGE / "__pycache__" / "compiled", Path(caches) / "l01bench" / "compiled"]


def writable_root() -> Path | None:
    for root in roots():
        with suppress(OSError):
            root.mkdir(parents=True, exist_ok=True)
            if os.access(root, os.W_OK | os.X_OK):
                return root
    return None


class CodeStore(NullCache):
    """One function's code. Its callees are built into it, so their source is in its name too."""

    def __init__(self, function: Callable[..., Any], on_miss: Callable[[], None]) -> None:
        self._function, self._on_miss = function, on_miss
        # Taken at import, so that it describes the code that is in memory.
        self._digest = source_digest(function.__module__)
        self._held = ExitStack()

    @contextmanager
    def session(self) -> Iterator[None]:
        """Around one attempt to load or compile, after which any lock is released."""
        with self._held:
            yield

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        name = self._name(signature, context.codegen())
        if (found := self._read(name)) is None:
            self._on_miss()
            self._lock(name)  # another process may be compiling it, and then we wait for that
            found = self._read(name)
        return found and CompileResult._rebuild(context, *pickle.loads(found))

    def save_overload(self, signature: Any, result: Any) -> None:
        if self._root is None or result.library.has_dynamic_globals:
            return
        code, path = dumps(result._reduce()), self._root / self._name(signature, result.codegen)
        with suppress(OSError):  # a full disk costs only the next start's time
            _write(path.with_suffix(".nbc"), code)
            _write(path.with_suffix(".nbi"), hashlib.sha256(code).digest())

    @cached_property
    def _root(self) -> Path | None:
        return writable_root()

    def _name(self, signature: Any, codegen: Any) -> str:
        build = numba.__version__, sys.implementation.cache_tag, codegen.magic_tuple()
        key = hashlib.sha256(repr((list(map(str, signature)), build)).encode()).hexdigest()[:20]
        module = self._function.__module__.rpartition(".")[2]
        return f"{self._digest}/{module}-{self._function.__name__}-{key}"

    def _read(self, name: str) -> bytes | None:
        for path in (root / name for root in roots()):
            with suppress(OSError):
                checksum, code = (path.with_suffix(end).read_bytes() for end in (".nbi", ".nbc"))
                if hashlib.sha256(code).digest() == checksum:
                    return code
        return None

    def _lock(self, name: str) -> None:
        if self._root is not None:
            with suppress(OSError):  # some network file systems have no locks
                path = (self._root / name).with_suffix(".lock")
                path.parent.mkdir(exist_ok=True)
                fcntl.flock(self._held.enter_context(path.open("w")), fcntl.LOCK_EX)


def _write(path: Path, content: bytes) -> None:
    partial = path.with_name(f".{uuid.uuid4().hex}")
    try:
        partial.write_bytes(content)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
