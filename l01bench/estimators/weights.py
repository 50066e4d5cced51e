"""The weights of classes."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from l01bench.estimators.parameters import ParameterError
from l01bench.label_lookup import classes_named


def class_weights(given: Any, classes: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """One for each class, from None, "balanced", or a dict by label."""
    if given is None:
        return np.ones(len(classes))
    if given == "balanced":
        return len(codes) / (len(classes) * np.bincount(codes))
    found = by_label(given, classes.tolist())
    weights = np.array([found.get(label, 1.0) for label in classes.tolist()], float)
    if not (np.isfinite(weights).all() and weights.min() >= 0):
        raise ParameterError("class_weight", "class_weight must be finite and not negative")
    return weights


def by_label(given: Mapping[Any, Any], labels: list[Any]) -> dict[Any, Any]:
    """The same weights under the labels themselves: 1, 1.0, "1" and True all name one class.

    As in scikit-learn, a key that names no class is allowed once every class has a weight.
    """
    found = {label: given[label] for label in labels if label in given}
    strays = []
    for key in (key for key in given if key not in labels):
        alike = classes_named(key, labels)
        if len(alike) == 1 and alike[0] not in found:
            found[alike[0]] = given[key]
        else:
            strays.append(key)
    if strays and len(found) < len(labels):
        missing = [label for label in labels if label not in found]
        raise ParameterError(
            "class_weight",
            f"The classes, {missing}, are not in class_weight, whose {strays[0]!r} names no class "
            "of its own",
        )
    return found
