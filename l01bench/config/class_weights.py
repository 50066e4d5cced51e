"""Which class each key of a config's class weights names.

A config's keys are always text, in YAML as in run.json, while labels may be of any type.
"""

from collections.abc import Sequence
from typing import Any

from l01bench.errors import InputError, nearest
from l01bench.label_lookup import classes_named


def is_class_weight(name: object) -> bool:
    """Also that of an estimator inside another, as in svc__class_weight."""
    return str(name).rpartition("__")[2] == "class_weight"


def by_class(weights: dict[str, Any], classes: Sequence[Any]) -> dict[Any, float]:
    """A weight for each class, which is 1 where none is given.

    Of two keys for one class the later wins, so that --set need not spell it as the file does.
    """
    for key, weight in weights.items():
        if type(weight) not in (int, float) or not 0 <= weight < float("inf"):
            raise InputError(f"the weight of {key!r} must be a number from 0 up, not {weight!r}")
    given = {_class_named(key, classes): weight for key, weight in weights.items()}
    return dict.fromkeys(classes, 1.0) | given


def _class_named(key: str, classes: Sequence[Any]) -> Any:
    found = classes_named(key, classes)
    if len(found) > 1:
        raise InputError(f"{key!r} could be any of the classes {', '.join(map(repr, found))}")
    if not found:
        raise InputError(f"there is no class {key!r}; {nearest(key, map(str, classes))}")
    return found[0]
