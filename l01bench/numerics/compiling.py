"""How inner loops are compiled and cached."""

import os
from collections.abc import Callable
from copy import copy
from functools import wraps
from pathlib import Path
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.extending import overload, register_jitable

from l01bench.fingerprint import source_digest
from l01bench.resources import PACKAGE

# Reordering sums lets loops vectorise. Infinities and NaN keep their meaning, but np.isfinite is
# built on x − x and is folded to True: compare with np.inf instead.
_OPTIONS: Any = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz"},
}
_config: Any = numba.config
intrinsic: Any = numba.extending.intrinsic
"""Untyped, since numba's own annotation counts the typing context as an argument of each call."""
_NEWEST_NUMBA_TRIED = (0, 68)
"""`_Unfinished` leans on numba's insides, so later versions compile the plain, slower way."""


def _cache_root() -> Path:
    if _config.CACHE_DIR:
        return Path(_config.CACHE_DIR)
    if os.access(PACKAGE, os.W_OK):
        return PACKAGE / "__pycache__"
    return Path(os.path.expanduser("~/.cache/l01bench"))


def compiled(function: Callable[..., Any], **options: Any) -> Any:
    """Compile a function on first use and keep the machine code on disk.

    numba notices a change only in the function's own file, though callees from other files are
    built into it. The cache folder is therefore named after all the source that it can reach.

    Python acts on Ctrl-C while numba wraps up the result. If that is a tuple of arrays, numba then
    raises SystemError, which is undone here. If it is a NamedTuple, numba crashes.
    """
    if hasattr(function.__annotations__.get("return"), "_fields"):
        raise TypeError(f"{function.__name__} must return a plain tuple, or be `inner`")
    before = _config.CACHE_DIR
    _config.CACHE_DIR = str(_cache_root() / "compiled" / source_digest(function.__module__))
    try:
        dispatcher = numba.njit(cache=True, **_OPTIONS | options)(function)
    finally:
        _config.CACHE_DIR = before

    @wraps(function)
    def from_python(*arguments: Any) -> Any:
        try:
            return dispatcher(*arguments)
        except SystemError as error:
            first: BaseException = error
            while first.__cause__:
                first = first.__cause__
            raise first from None

    overload(from_python, jit_options=_INNER | options, strict=False)(lambda *_: function)
    return from_python


def compiled_in_order(function: Callable[..., Any]) -> Any:
    """For short sums over sparse rows, where vector gathers are slower than a plain loop."""
    return compiled(function, fastmath={"contract"})


class _Unfinished(JITCodeLibrary):
    """Code that is left for its callers to optimise and to turn into machine code.

    numba would do both anew for a function and all that it calls, at every level of the calls.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _InnerCompiler(Compiler):
    def define_pipelines(self) -> Any:
        if numba.version_info.short <= _NEWEST_NUMBA_TRIED:
            codegen = copy(self.state.targetctx.codegen())
            codegen.set_env = lambda *_: None  # there is no machine code to hold it
            self.state.library = _Unfinished(codegen, "inner")
        return super().define_pipelines()


_INNER = _OPTIONS | {
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
    "pipeline_class": _InnerCompiler,
}


def inner(function: Callable[..., Any], **options: Any) -> Any:
    """For a function that compiled code calls. Called from Python, it runs as plain Python."""
    return register_jitable(**_INNER | options)(function)


def leaf(function: Callable[..., Any], **options: Any) -> Any:
    """An `inner` function that allocates nothing, and so need not count references to arrays."""
    return inner(function, _nrt=False, **options)


def by_type(kind: type, special: Any, otherwise: Any) -> Any:
    """A function that is `special` when its first argument is a `kind` (a NamedTuple class).

    In compiled code the choice is made during compilation.
    """

    def choose(first: Any, *rest: Any) -> Any:
        return (special if isinstance(first, kind) else otherwise)(first, *rest)

    @overload(choose, jit_options=_INNER | {"forceinline": True})
    def _(first, *rest):  # type: ignore[no-untyped-def]  # numba compares the two signatures
        chosen = special if getattr(first, "instance_class", None) is kind else otherwise
        return lambda first, *rest: chosen(first, *rest)

    return choose
