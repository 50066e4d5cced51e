"""Refusing what is for classes in a regression, and what is for amounts in a classification."""

from typing import Any

from l01bench.config.document import Document, Location
from l01bench.config.metrics import METRICS
from l01bench.config.schema import Config, Method

_OF_CLASSES_ALONE = "var", "constant_pct", "classes", "smallest_class"


def check_task(config: Config, document: Document) -> None:
    for i, data in enumerate(config.data):
        if data.is_regression != config.is_regression:
            raise document.error(
                ("data", i), "either all the data sets have task: regression, or none"
            )
    if config.is_regression and config.protocol.kind in ("sample", "whole"):
        message = f"kind: {config.protocol.kind} does not go with task: regression"
        raise document.error(("protocol", "kind"), message)
    if config.is_regression and config.noise:
        raise document.error(("noise",), "noise flips classes, and the task is regression")
    named: list[tuple[Location, str | None]] = [
        (("rank_by",), config.rank_by),
        (("tuning", "metric"), config.tuning.metric),
        *((("tables", i, "metrics"), m) for i, t in enumerate(config.tables) for m in t.metrics),
        *((("figures", i, "metric"), each.metric) for i, each in enumerate(config.figures)),
        *((("contrasts", i, "metric"), each.metric) for i, each in enumerate(config.contrasts)),
        *((("statistics", i, "metric"), s.metric) for i, s in enumerate(config.statistics or ())),
    ]
    for at, name in named:
        if name and METRICS[name].is_of_amounts and not config.is_regression:
            raise document.error(at, f"{name} needs a file of data with task: regression")
        if name and config.is_regression and _is_of_classes(name):
            raise document.error(at, f"{name} is for classes; regression has rmse, mae and r2")


def _is_of_classes(name: str) -> bool:
    is_a_share = METRICS[name].kind == "accuracy" and not METRICS[name].is_of_amounts
    return is_a_share or name in _OF_CLASSES_ALONE


def check_suits_task(
    method: Method, model: Any, config: Config, document: Document, at: Location
) -> None:
    """A user's regressor may stand in a classification, if it answers classes."""
    from sklearn.base import ClassifierMixin, RegressorMixin

    is_classifier = isinstance(model, ClassifierMixin) or method.command or method.balance
    if config.is_regression and is_classifier:
        raise document.error(at, f"{method.name} is for classes, and the task is regression")
    if not (config.is_regression or method.is_users) and isinstance(model, RegressorMixin):
        raise document.error(at, f"{method.name} needs a file of data with task: regression")
