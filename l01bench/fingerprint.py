"""A digest of the code that a module depends on, to tell when stored work is out of date."""

import ast
import hashlib
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.util import resolve_name
from pathlib import Path

from l01bench.resources import PACKAGE

# The fields through which one statement holds others. Expressions hold no import.
_BLOCKS = ("body", "orelse", "finalbody", "handlers", "cases")


@cache
def source_digest(*modules: str) -> str:
    """A hash of these modules and all that they import from this package, however indirectly."""
    return hashlib.sha256(b"".join(_source(m)[0] for m in _reached(modules))).hexdigest()[:16]


@cache
def outside_imports(*modules: str) -> frozenset[str]:
    """The top-level names, beyond this package and Python's own, that the same modules import."""
    tops = {name.partition(".")[0] for module in _reached(modules) for name in _source(module)[1]}
    return frozenset(tops - {"l01bench", *sys.stdlib_module_names})


def _reached(modules: Iterable[str]) -> list[str]:
    reached, pending = set(), list(modules)
    while pending:
        module = pending.pop()
        if module not in reached and _file(module):
            reached.add(module)
            pending.extend(_source(module)[1])
    return sorted(reached)


@cache
def _file(module: str) -> Path | None:
    """The source of one of this package's modules or packages."""
    top, *parts = module.split(".")
    if top != "l01bench":
        return None
    path = PACKAGE.joinpath(*parts)
    return next(filter(Path.is_file, (path / "__init__.py", path.with_suffix(".py"))), None)


@cache
def _source(module: str) -> tuple[bytes, frozenset[str]]:
    """A module's text, and what importing it runs: its parent package, and what it imports."""
    file = _file(module)
    assert file is not None, module
    text, parent = file.read_bytes().replace(b"\r\n", b"\n"), module.rpartition(".")[0]
    package = module if file.name == "__init__.py" else parent
    return text, frozenset(filter(None, {parent, *_names_in(text, package)}))


@cache
def _names_in(text: bytes, package: str) -> frozenset[str]:
    return frozenset(_imported(ast.parse(text).body, package))


def _imported(statements: Iterable[ast.AST], package: str) -> Iterator[str]:
    """Every dotted name that may be a module. Imports made only for type checkers never run."""
    for node in statements:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = resolve_name("." * node.level + (node.module or ""), package)
            yield from (origin, *(f"{origin}.{alias.name}" for alias in node.names))
        elif isinstance(node, ast.If) and getattr(node.test, "id", "") == "TYPE_CHECKING":
            yield from _imported(node.orelse, package)
        else:
            for block in _BLOCKS:
                yield from _imported(getattr(node, block, ()), package)
