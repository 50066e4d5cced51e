"""Which estimator a config's method names."""

from pathlib import Path
from typing import Any

from l01bench.data.text import read_text
from l01bench.errors import InputError, nearest
from l01bench.experiments.config.schema import Method
from l01bench.experiments.methods import METHODS
from l01bench.experiments.recipes import Recipe


def resolve(method: Method, folder: Path) -> tuple[Recipe, dict[str, Any]]:
    """The recipe, and the parameters that the method's name implies."""
    if method.estimator is None:
        name = method.use or method.name
        if name not in METHODS:
            raise InputError(f"unknown method {name!r}; {nearest(name, METHODS)}")
        return Recipe(METHODS[name].estimator), METHODS[name].params
    module, _, attribute = method.estimator.rpartition(":")
    if not module or not attribute:
        raise InputError(
            f"estimator must be 'package.module:Class' or 'file.py:Class', not {method.estimator!r}"
        )
    beside = folder / (module if module.endswith(".py") else f"{module}.py")
    if module.endswith(".py") or beside.is_file():
        return Recipe(f"{beside.name}:{attribute}", read_text(beside)), {}
    return Recipe(method.estimator), {}
