"""Machine code on disk, shared between processes.

numba's own cache fails on a damaged file, cannot be read from a folder that is not writable, and
lets two processes race on its index. Here each compiled signature has two files of its own: the
code (.nbc), and its checksum (.nbi), which is written last.

No other module uses numba's private names. If one of them is missing, or with
L01BENCH_PLAIN_NUMBA=1, the public interface does the same work.
"""

import hashlib
import os
import pickle
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from copy import copy
from functools import cache, cached_property
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numba
from llvmlite import binding

from l01bench.fingerprint import source_digest
from l01bench.resources import PACKAGE
from l01bench.system.atomic_write import write_whole
from l01bench.system.locks import locked
from l01bench.system.paths import expanded, user_cache

_config: Any = numba.config
_CHANGE_THE_CODE = (
    "OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "ENABLE_AVX", "CPU_NAME", "CPU_FEATURES",
    "BOUNDSCHECK", "DEBUGINFO_DEFAULT", "EXTEND_VARIABLE_LIFETIMES", "USING_SVML", "DEBUG_JIT",
    "DEBUG_NRT", "LLVM_REFPRUNE_PASS", "LLVM_REFPRUNE_FLAGS", "ENABLE_PROFILING",
)  # fmt: skip
_HARMLESS = "NUMBA_CACHE", "NUMBA_NUM_THREADS", "NUMBA_THREADING", "NUMBA_CUDA", "NUMBA_COLOR"


def roots() -> list[Path]:
    """All are searched for code, and new code goes to the first that can be written to."""
    if chosen := _config.CACHE_DIR:
        return [expanded(chosen) / "compiled"] * (expanded(chosen).parts[:1] != ("~",))
    return [each / "compiled" for each in (PACKAGE / "__pycache__", user_cache()) if each]


def writable_root() -> Path | None:
    for root in roots():
        with suppress(OSError):
            root.mkdir(parents=True, exist_ok=True)
            probe = root / f".{uuid.uuid4().hex}"
            probe.touch()  # os.access ignores Windows' rights
            probe.unlink()
            return root
    return None


@cache
def cpu_features() -> str:
    """Those that numba compiles for."""
    if _config.CPU_FEATURES is not None:
        return str(_config.CPU_FEATURES)
    try:
        return str(binding.get_host_cpu_features().flatten())
    except RuntimeError:
        return ""


def _build() -> str:
    """All but the source that decides the machine code: numba, its options and the processor."""
    settings = [str(getattr(_config, name, None)) for name in _CHANGE_THE_CODE]
    variables = [
        each for each in sorted(os.environ.items())
        if each[0].startswith("NUMBA_") and not each[0].startswith(_HARMLESS)
    ]  # fmt: skip
    target = binding.get_process_triple(), binding.get_host_cpu_name(), cpu_features()
    return repr((numba.__version__, sys.implementation.cache_tag, target, settings, variables))


def _short(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:20]


class CodeStore:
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

    def load(self, signature: Any) -> bytes | None:
        name = self._name(signature)
        if (found := self._read(name)) is None:
            self._on_miss()
            self._lock(name)  # another process may be compiling it, and then we wait for that
            found = self._read(name)
        return found

    def save(self, signature: Any, code: bytes) -> None:
        if self._root is not None:
            path = self._root / self._name(signature)
            with suppress(OSError):  # a full disk costs only the next start's time
                write_whole(path.with_suffix(".nbc"), code, durable=False)
                write_whole(path.with_suffix(".nbi"), hashlib.sha256(code).digest(), durable=False)

    def folder_for_numba(self) -> Path | None:
        """Its own cache sees neither an edit to a callee nor a change of options."""
        return self._root and self._root / self._digest / _short(_build())

    @cached_property
    def _root(self) -> Path | None:
        return writable_root()

    def _name(self, signature: Any) -> str:
        key = _short(repr(list(map(str, signature))) + _build())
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
            with suppress(OSError):
                path = (self._root / name).with_suffix(".lock")
                path.parent.mkdir(exist_ok=True)
                self._held.enter_context(locked(path, wait=True))


_NEWEST_TRIED = (0, 68)
"""Later versions compile inner functions the plain, slower way."""


class Public:
    """numba's own cache, in a folder that stands for all the code and options."""

    def __init__(self) -> None:
        self.outer: dict[str, Any] = {}
        self.inner: dict[str, Any] = {}
        self.leaf: dict[str, Any] = {}
        """Options for functions that Python calls, that it does not, and that allocate nothing."""

    def jit(self, function: Callable[..., Any], store: CodeStore, options: dict[str, Any]) -> Any:
        config: Any = numba.config
        before, folder = config.CACHE_DIR, store.folder_for_numba()
        config.CACHE_DIR = str(folder or before)
        try:
            return numba.njit(cache=folder is not None, **options)(function)
        finally:
            config.CACHE_DIR = before

    def compiling(self) -> AbstractContextManager[Any]:
        return nullcontext()


class _Private(Public):
    def __init__(self) -> None:
        from numba.core.caching import NullCache
        from numba.core.compiler import CompileResult
        from numba.core.compiler_lock import global_compiler_lock
        from numba.core.cpu import CPUTargetOptions
        from numba.core.serialize import dumps

        super().__init__()
        self.outer, self.leaf = {"no_cfunc_wrapper": True}, {"_nrt": False}
        self.inner = self.outer | {"no_cpython_wrapper": True}
        for name in (*self.inner, *self.leaf):
            getattr(CPUTargetOptions, name)
        if numba.version_info.short <= _NEWEST_TRIED:
            self.inner["pipeline_class"] = _inner_compiler()
        rebuild, reduce = CompileResult._rebuild, CompileResult._reduce

        class Cache(NullCache):
            def __init__(self, store: CodeStore) -> None:
                self.store = store

            def load_overload(self, signature: Any, context: Any) -> Any:
                context.refresh()
                found = self.store.load(signature)
                return found and rebuild(context, *pickle.loads(found))

            def save_overload(self, signature: Any, result: Any) -> None:
                if not result.library.has_dynamic_globals:
                    self.store.save(signature, dumps(reduce(result)))

        self._cache, self._lock = Cache, global_compiler_lock

    def jit(self, function: Callable[..., Any], store: CodeStore, options: dict[str, Any]) -> Any:
        dispatcher: Any = numba.njit(**options)(function)
        dispatcher._cache = self._cache(store)
        return dispatcher

    def compiling(self) -> AbstractContextManager[Any]:
        """numba's lock lets a trial's clocks stand still while it waits for another process."""
        return self._lock


def _inner_compiler() -> type:
    from numba.core.codegen import JITCodeLibrary
    from numba.core.compiler import Compiler

    class Unfinished(JITCodeLibrary):
        """Code that is left for its callers to optimise and to turn into machine code.

        numba would do both anew for a function and all that it calls, at every level of the calls.
        """

        def _optimize_functions(self, module: Any) -> None:
            """numba would also set up these passes for each function that is only declared."""
            module.data_layout = self._codegen._data_layout
            defined = [function for function in module.functions if not function.is_declaration]
            super()._optimize_functions(SimpleNamespace(functions=defined))

        def _optimize_final_module(self) -> None:
            pass

        def _finalize_final_module(self) -> None:
            self._finalized = True

    class InnerCompiler(Compiler):
        def define_pipelines(self) -> Any:
            codegen = copy(self.state.targetctx.codegen())
            codegen.set_env = lambda *_: None  # there is no machine code to hold it
            self.state.library = Unfinished(codegen, "inner")
            return super().define_pipelines()

    return InnerCompiler


def chosen() -> Public:
    try:
        return Public() if os.environ.get("L01BENCH_PLAIN_NUMBA") == "1" else _Private()
    except (ImportError, AttributeError):
        return Public()
