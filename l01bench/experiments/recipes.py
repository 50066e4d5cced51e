"""Building an estimator from its name, in any process."""

import hashlib
import inspect
import sys
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from l01bench.errors import InputError, nearest
from l01bench.fingerprint import source_digest


@dataclass(frozen=True)
class Recipe:
    """All that a worker needs to build an estimator, even on another machine."""

    target: str
    """module:name, or file.py:name."""
    source: str | None = None
    """The text of file.py."""

    def build(self, params: dict[str, Any]) -> Any:
        factory = _factory(self)
        nested = {name: value for name, value in params.items() if "__" in name}
        model = factory(**{name: value for name, value in params.items() if name not in nested})
        return model.set_params(**nested) if nested else model

    def load(self) -> None:
        """Import the estimator now, and not when it is first built."""
        _factory(self)

    def parameter_names(self) -> list[str] | None:
        """None when the estimator takes any keyword."""
        parameters = inspect.signature(_factory(self)).parameters.values()
        if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
            return None
        return [parameter.name for parameter in parameters]

    def digest(self) -> str:
        """Changes when the estimator's code does."""
        if self.source is not None:
            return hashlib.sha256(self.source.encode()).hexdigest()[:16]
        home = getattr(_factory(self), "__module__", None) or self.target.partition(":")[0]
        if home.startswith("l01bench."):
            return source_digest(home)
        file = getattr(sys.modules.get(home), "__file__", None)
        version = getattr(sys.modules.get(home.partition(".")[0]), "__version__", "")
        text = Path(file).read_bytes() if file else b""
        return hashlib.sha256(text + str(version).encode()).hexdigest()[:16]


@cache
def _factory(recipe: Recipe) -> Any:
    name, _, attribute = recipe.target.rpartition(":")
    try:
        if recipe.source is None:
            module = import_module(name)
        else:
            module = ModuleType(f"l01bench_user_{recipe.digest()}")
            module.__file__ = name
            sys.modules[module.__name__] = module
            exec(compile(recipe.source, name, "exec"), vars(module))
    except (Exception, SystemExit) as error:  # importing runs the user's code
        raise InputError(f"could not import {name}: {type(error).__name__}: {error}") from None
    if not callable(getattr(module, attribute, None)):
        public = [each for each in dir(module) if not each.startswith("_")]
        raise InputError(f"{name} has no class {attribute!r}; {nearest(attribute, public)}")
    return getattr(module, attribute)
