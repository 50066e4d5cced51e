"""Building an estimator from its name, in any process."""

import inspect
import sys
from copy import deepcopy
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

from l01bench.errors import InputError, nearest
from l01bench.fingerprint import outside_imports, source_digest
from l01bench.methods import user_imports
from l01bench.methods.command import CommandClassifier, Program
from l01bench.methods.packages import versions
from l01bench.methods.tracebacks import users_line
from l01bench.methods.user_files import UserFiles, digest_of
from l01bench.resources import PACKAGE

ESTIMATORS = [f"l01bench.estimators.{file.stem}" for file in PACKAGE.glob("estimators/[!_]*.py")]


@dataclass(frozen=True)
class Factory:
    """All that a worker needs to build an estimator, even on another machine."""

    target: str
    """module:name, file.py:name, or a command's program."""
    code: UserFiles | None = None
    program: Program | None = None

    def build(self, params: dict[str, Any]) -> Any:
        if self.program and self.code:
            return CommandClassifier(self.program, self.code, params)
        constructor = self._constructor()
        params = deepcopy(params)  # a model may change a list that it is given
        nested = {name: value for name, value in params.items() if "__" in name}
        model = constructor(**{name: value for name, value in params.items() if name not in nested})
        return model.set_params(**nested) if nested else model

    def load(self) -> None:
        """Import the estimator now, and not when it is first built."""
        if not self.program:
            self._constructor()

    def parameter_names(self) -> list[str] | None:
        """None when the estimator takes any keyword."""
        if self.program:
            return self.program.parameter_names()
        parameters = inspect.signature(self._constructor()).parameters.values()
        if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
            return None
        return [parameter.name for parameter in parameters]

    def digest(self) -> str:
        """Changes when the estimator's code does, or the version of a package that it uses."""
        parts = [repr(self.program), self.code.digest if self.code else ""]
        imported, text = set(self.code.packages if self.code else ()), b""
        if not self.program and ".py:" not in self.target:
            named = self.target.partition(":")[0]
            home = getattr(self._constructor(), "__module__", None) or named
            imported |= {name.partition(".")[0] for name in (named, home)}
            if home.startswith("l01bench."):
                parts.append(source_digest(home))
                imported |= outside_imports(home)
            elif file := getattr(sys.modules.get(home), "__file__", None):
                text = Path(file).read_bytes()
        if self.code and "l01bench" in imported:  # a user's method may build on any of ours
            parts.append(source_digest(*ESTIMATORS))
            imported |= outside_imports(*ESTIMATORS)
        return digest_of([text, *map(str.encode, [*parts, repr(versions(imported))])])

    def unlisted_files(self) -> list[str]:
        """Imported by the estimator, and not in its digest."""
        return user_imports.unlisted_files(self.code) if self.code and not self.program else []

    def _constructor(self) -> Any:
        name, _, attribute = self.target.rpartition(":")
        try:
            if self.code and name.endswith(".py"):
                module = user_imports.module_of(self.code, name)
            else:
                user_imports.activate(self.code)
                module = sys.modules.get(name) or import_module(name)
        except (Exception, SystemExit) as error:  # importing runs the user's code
            cause = error.msg if isinstance(error, SyntaxError) else error
            parts = f"could not import {name}", users_line(error), type(error).__name__, str(cause)
            raise InputError(": ".join(filter(None, parts))) from error
        if not callable(found := getattr(module, attribute, None)):
            public = [each for each in dir(module) if not each.startswith("_")]
            raise InputError(f"{name} has no class {attribute!r}; {nearest(attribute, public)}")
        return found
