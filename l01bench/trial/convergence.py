"""The curves that a fit records, with none of the cost of recording in their times."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from l01bench.data.preparation import Matrix
from l01bench.trial.timing import timed_fit


def curves_of(
    timed: Any, build: Callable[[], Any], rows: tuple[Matrix, np.ndarray], row: dict[str, Any]
) -> dict[str, Any]:
    """A model with `record_history` is fitted again, since recording would slow the `timed` one.

    A compiled solver that records must also return to Python at each step. So if the two fits
    take the same steps, the recorded steps are shortened by what the plain one saved.
    """

    def recording() -> Any:
        model = build()
        model.record_history = True
        return model

    (X, y), model, excess = rows, timed, 0.0
    if not getattr(timed, "record_history", True):
        model, seconds, _ = timed_fit(recording, X, y)
        steps: list[Any] = [getattr(each, "n_iter_", None) for each in (timed, model)]
        if steps[0] is not None and np.array_equal(*steps):
            excess = seconds - row["cpu_s"]
    curves = _checked(getattr(model, "history_", {}))
    if times := curves.get("time"):
        first, span = times[0], times[-1] - times[0]
        share = 1 - excess / span if 0 < excess < span else 1.0
        curves["time"] = [float(f"{first + share * (each - first):.5g}") for each in times]
    # With more classes, our history is of the first pair and our objective of all.
    has_end = "objective" in row and len(np.unique(y)) == 2
    return {"curves": curves} | ({"end": [row["cpu_s"], row["objective"]]} if has_end else {})


def _checked(history: Any) -> dict[str, list[float]]:
    if isinstance(history, list) and all(isinstance(step, Mapping) for step in history):
        names = dict.fromkeys(name for step in history for name in step)
        history = {name: [step.get(name, np.nan) for step in history] for name in names}
    try:
        curves = {str(name): [float(value) for value in values] for name, values in history.items()}
    except (AttributeError, TypeError, ValueError):
        raise TypeError("history_ must map each curve's name to a list of numbers") from None
    return curves
