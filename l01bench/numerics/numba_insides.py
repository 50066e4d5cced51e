"""Every use of numba's private names, which make compiling faster and its cache sturdier.

If one of them is missing, or with L01BENCH_PLAIN_NUMBA=1, the public interface does the same work.
"""

import os
import pickle
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from copy import copy
from types import SimpleNamespace
from typing import Any

import numba

from l01bench.numerics.code_store import CodeStore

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
