"""Letting skl2onnx convert our estimators with its converters for scikit-learn's own.

skl2onnx finds a converter by a model's exact class, and has no way to discover other packages. It
is slow to import and optional, so our classes are registered when the program itself imports it.
"""

import sys
import warnings
from collections.abc import Callable
from importlib.machinery import ModuleSpec, PathFinder
from typing import Any, TypeVar

import numpy as np

from l01bench.errors import InputError
from l01bench.estimators.voting import warn_if_ties_differ

T = TypeVar("T", bound=type)
_PACKAGE = "skl2onnx"
_LARGEST_ERROR = 1e-3
_aliases: dict[type, str] = {}


def exported_as(alias: str) -> Callable[[T], T]:
    """For a class with the fitted attributes of the model that skl2onnx calls `alias`.

    A search stands for its `best_estimator_`.
    """

    def note(kind: T) -> T:
        _aliases[kind] = alias
        if _PACKAGE in sys.modules:
            _register()
        elif _AfterImport not in sys.meta_path:
            sys.meta_path.insert(0, _AfterImport)
        return kind

    return note


class _AfterImport:
    @staticmethod
    def find_spec(name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path) if name == _PACKAGE else None
        if spec and spec.loader:
            load = spec.loader.exec_module

            def load_and_register(module: Any) -> None:
                load(module)
                _register()

            spec.loader.exec_module = load_and_register  # type: ignore[method-assign]
        return spec


def _register() -> None:
    """A skl2onnx that has moved these names still imports, and says that it lacks a converter."""
    names = getattr(sys.modules.get(f"{_PACKAGE}._supported_operators"), "__dict__", {})
    for kind, alias in _aliases.items() if "sklearn_operator_name_map" in names else ():
        names["sklearn_operator_name_map"][kind] = alias
        sys.modules[_PACKAGE].update_registered_parser(kind, _parse)


def _parse(scope: Any, model: Any, inputs: Any, custom_parsers: Any = None) -> Any:
    if hasattr(model, "best_estimator_"):
        scope.add_options(id(model.best_estimator_), scope.get_options(model))
        model = model.best_estimator_
    if model.kernel not in ("linear", "poly", "rbf", "sigmoid"):
        kernels = "the linear, poly, rbf and sigmoid kernels"
        raise InputError(f"ONNX has {kernels}, and not {model.kernel!r}")
    if model._on_landmarks:
        _warn_if_terms_cancel(model)
        options, model = scope.get_options(model), model._as_exported()
        scope.add_options(id(model), options)
    parsing = sys.modules[f"{_PACKAGE}._parse"]
    if not hasattr(model, "classes_"):
        return parsing._parse_sklearn_simple_model(scope, model, inputs, custom_parsers)
    warn_if_ties_differ(model, "ONNX")
    if not len(model.probA_):  # as for scikit-learn's SVC, scores stay a plain tensor
        scope.add_options(id(model), {"zipmap": False})
    return parsing._parse_sklearn_classifier(scope, model, inputs, custom_parsers)


def _warn_if_terms_cancel(model: Any) -> None:
    """Landmarks that are nearly dependent have huge coefficients of opposite signs."""
    error = np.finfo(np.float32).eps * np.linalg.norm(model._coefficients, axis=1).max()
    if error > _LARGEST_ERROR:
        message = (
            f"ONNX works in single precision, where this model's values may err by {error:.1g}. "
            "Fewer landmarks, a larger gamma or a smaller C would lessen that."
        )
        warnings.warn(message, UserWarning, stacklevel=2)
