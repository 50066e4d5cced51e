"""The values that estimators accept. Configs are checked by the same rules before any work."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf, isfinite
from numbers import Integral, Real
from typing import Any

import numpy as np

from l01bench.errors import InputError, nearest


class ParameterError(InputError):
    def __init__(self, name: str, message: str) -> None:
        super().__init__(name, message)
        self.name = name

    def __str__(self) -> str:
        return str(self.args[1])


class InfeasibleError(InputError):
    """These parameters have no solution on these rows. A grid search skips the point."""


@dataclass(frozen=True)
class Rule:
    accepts: Callable[[Any], bool]
    meaning: str
    names: tuple[str, ...] = ()

    def __or__(self, other: "Rule") -> "Rule":
        return Rule(
            lambda value: self.accepts(value) or other.accepts(value),
            f"{self.meaning} or {other.meaning}",
            self.names + other.names,
        )

    def check(self, owner: str, name: str, value: Any) -> None:
        if not self.accepts(value):
            hint = nearest(value, self.names) if isinstance(value, str) and self.names else ""
            hint = f"; {hint}" if hint.endswith("?") else ""
            raise ParameterError(
                name, f"{owner}: {name} must be {self.meaning}, not {value!r}{hint}"
            )


def number(test: Callable[[Any], bool], meaning: str, kind: type = Real) -> Rule:
    def accepts(value: Any) -> bool:
        is_plain = type(value) is int or (type(value) is float and kind is Real)  # a quick test
        numeric = is_plain or (isinstance(value, kind) and not isinstance(value, bool))
        return numeric and isfinite(value) and test(value)

    return Rule(accepts, meaning)


def one_of(*names: str) -> Rule:
    meaning = repr(names[0]) if len(names) == 1 else "one of " + ", ".join(map(repr, names))
    return Rule(lambda value: isinstance(value, str) and value in names, meaning, names)


def instance_of(kind: type, meaning: str) -> Rule:
    return Rule(lambda value: isinstance(value, kind), meaning)


NONE = Rule(lambda value: value is None, "None")
FLAG = Rule(lambda value: isinstance(value, bool | np.bool_), "True or False")
REAL = number(lambda value: value < inf, "a number")
POSITIVE = number(lambda value: value > 0, "a number above 0")
NONNEGATIVE = number(lambda value: value >= 0, "a number from 0 up")
SHARE = number(lambda value: 0 < value <= 1, "a number above 0 and at most 1")
FRACTION = number(lambda value: 0 < value < 1, "a number between 0 and 1")
COUNT = number(lambda value: value >= 1, "a whole number from 1 up", Integral)
WHOLE = number(lambda value: value >= 0, "a whole number from 0 up", Integral)
SEED = NONE | WHOLE | instance_of(np.random.RandomState, "a RandomState")
GAMMA = POSITIVE | one_of("scale", "auto")

COMMON = {
    "C": POSITIVE,
    "tol": POSITIVE,
    "max_iter": COUNT,
    "time_limit": NONE | POSITIVE,
    "record_history": FLAG,
    "gamma": GAMMA,
    "degree": WHOLE,
    "coef0": REAL,
    "cache_size": POSITIVE,
    "random_state": SEED,
    "verbose": FLAG | WHOLE,
}
"""Rules for the names that mean the same in every estimator."""
