"""How inner loops are compiled and cached."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.extending import overload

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
    """
    before = _config.CACHE_DIR
    _config.CACHE_DIR = str(_cache_root() / "compiled" / source_digest(function.__module__))
    try:
        return numba.njit(cache=True, **_OPTIONS | options)(function)
    finally:
        _config.CACHE_DIR = before


def compiled_in_order(function: Callable[..., Any]) -> Any:
    """For short sums over sparse rows, where vector gathers are slower than a plain loop."""
    return compiled(function, fastmath={"contract"})


def by_type(kind: type, special: Any, otherwise: Any) -> Any:
    """A function that is `special` when its first argument is a `kind` (a NamedTuple class).

    In compiled code the choice is made during compilation.
    """

    def choose(first: Any, *rest: Any) -> Any:
        return (special if isinstance(first, kind) else otherwise)(first, *rest)

    @overload(choose, jit_options=_OPTIONS)
    def _(first, *rest):  # type: ignore[no-untyped-def]  # numba compares the two signatures
        chosen = special if getattr(first, "instance_class", None) is kind else otherwise
        return lambda first, *rest: chosen(first, *rest)

    return choose
