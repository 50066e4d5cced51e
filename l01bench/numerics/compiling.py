"""How inner loops are compiled and cached."""

import sys
from collections.abc import Callable
from functools import wraps
from typing import Any

import numba
from numba.extending import overload, register_jitable

from l01bench.errors import InputError
from l01bench.forking import no_fork
from l01bench.numerics import jit_cache
from l01bench.numerics.jit_cache import CodeStore, writable_root
from l01bench.system.garbage import no_collection

if numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
    raise InputError(
        "NUMBA_DISABLE_JIT is set, and l01bench's solvers run only when compiled; unset it"
    )
_numba = jit_cache.chosen()
# Reordering sums lets loops vectorise. Infinities and NaN keep their meaning, but np.isfinite is
# built on x − x and is folded to True: compare with np.inf instead.
_OPTIONS: Any = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz"},
}
_INNER = _OPTIONS | _numba.inner
intrinsic: Any = numba.extending.intrinsic
"""Untyped, since numba's own annotation counts the typing context as an argument of each call."""


class Notice:
    """One line on stderr for each fit that has to compile."""

    def __init__(self) -> None:
        self.is_due, self.repeats = True, True

    def new_fit(self) -> None:
        self.is_due |= self.repeats

    def give(self) -> None:
        if self.is_due and sys.stderr:
            self.is_due = False
            advice = "`l01bench compile` does all of it at once"
            if writable_root() is None:
                advice = "set NUMBA_CACHE_DIR to a writable folder to keep the result"
            print(f"l01bench: compiling for first use; {advice}.", file=sys.stderr, flush=True)


notice = Notice()
requested: list[tuple[Callable[..., Any], tuple[Any, ...]]] = []
"""Each function and signature that this process has loaded or compiled."""


def compiled(function: Callable[..., Any], **options: Any) -> Any:
    """Compile a function on first use, or by its `compile`, and keep the machine code on disk.

    Each way in which Python calls it must be listed in `estimators/signatures.py`.

    Python acts on Ctrl-C while numba wraps up the result. If that is a tuple of arrays, numba then
    raises SystemError, which is undone here. If it is a NamedTuple, numba crashes.
    """
    if hasattr(function.__annotations__.get("return"), "_fields"):
        raise TypeError(f"{function.__name__} must return a plain tuple, or be `inner`")
    store = CodeStore(function, notice.give)
    dispatcher = _numba.jit(function, store, _OPTIONS | _numba.outer | options)
    compile_plainly = dispatcher.compile

    def compile_for(signature: tuple[Any, ...]) -> Any:
        requested.append((function, tuple(signature)))
        with no_fork, _numba.compiling(), store.session(), no_collection():
            return compile_plainly(signature)

    dispatcher.compile = compile_for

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
    from_python.compile = compile_for  # type: ignore[attr-defined]
    return from_python


def compiled_leaf(function: Callable[..., Any]) -> Any:
    """For a function that allocates nothing, and so need not count references to arrays."""
    return compiled(function, **_numba.leaf)


def compiled_in_order(function: Callable[..., Any]) -> Any:
    """For short sums over sparse rows, where vector gathers are slower than a plain loop."""
    return compiled(function, fastmath={"contract"})


def inner(function: Callable[..., Any], **options: Any) -> Any:
    """For a function that compiled code calls. Called from Python, it runs as plain Python."""
    return register_jitable(**_INNER | options)(function)


def leaf(function: Callable[..., Any], **options: Any) -> Any:
    """An `inner` function that allocates nothing, and so need not count references to arrays."""
    return inner(function, **_numba.leaf | options)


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
