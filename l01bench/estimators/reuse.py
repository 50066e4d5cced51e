"""A cache that a program can put round fits of its own estimators. Release 0.2 offered it.

Inside `with reusing():`, a value is kept for the next call with the very same array. Nothing in
l01bench reads it: a search passes each fit a `Shared`.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")
_store: ContextVar[dict[str, tuple[object, Hashable, Any]] | None] = ContextVar("s", default=None)


@contextmanager
def reusing() -> Iterator[None]:
    token = _store.set({})
    try:
        yield
    finally:
        _store.reset(token)


def is_reusing() -> bool:
    return _store.get() is not None


def recall(slot: str, X: object, key: Hashable) -> Any:
    """What the slot holds for these rows and this key, or None."""
    held_X, held_key, value = (_store.get() or {}).get(slot, (None, None, None))
    return value if held_X is X and held_key == key else None


def keep(slot: str, X: object, key: Hashable, value: Any) -> None:
    """A slot holds one value, so that memory does not grow with the grid."""
    store = _store.get()
    if store is not None:
        store[slot] = X, key, value


def reused(slot: str, X: object, key: Hashable, compute: Callable[[], T]) -> T:
    value = recall(slot, X, key)
    if value is None:
        value = compute()
        keep(slot, X, key, value)
    return value
