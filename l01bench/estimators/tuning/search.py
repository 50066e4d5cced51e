"""Scoring points of a grid on folds, with the shortcuts that change no result.

Points that differ only in C form a *line*, which is fitted from the smallest C up. A `FoldFitter`
is given the fold, and so shares its kernel values and starts from the last solution. Once a
solution is known to hold for a larger C too, that point needs no fit. Any other estimator gets
plain calls of `fit`.
"""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from time import perf_counter
from typing import Any, Generic, TypeVar, cast

import numpy as np

from l01bench.estimators.parameters import InfeasibleError
from l01bench.estimators.tuning._fold_fitter import FoldFitter
from l01bench.estimators.tuning.fit import Fit
from l01bench.estimators.tuning.folds import Fold, Folds
from l01bench.numerics.threads import next_waiting, split_range, stop_if_cancelled

T = TypeVar("T")
Params = dict[str, Any]
GridIndex = tuple[Any, ...]
"""A point's position along each axis. The last axis is C's, if there is one."""
FoldWork = tuple[int, Sequence[GridIndex]]
"""A fold, and the places to score on it."""
Place, Task = GridIndex, FoldWork
"""Their names in release 0.3."""
GoOn = Callable[[list[GridIndex]], bool]
"""Is given a line as far as it has been scored, and may end it."""
_NANOSECONDS_PER_LANE = 1e8
"""Enough that each lane gets a thread."""


class Search(Generic[T]):
    """`score` must depend on nothing but the fit's answers, unless `scores_models` is set."""

    def __init__(
        self, folds: Folds, params_at: Callable[[GridIndex], Params],
        build: Callable[[Params], Any],
        score: Callable[[Fit, Fold], T], scores_models: bool = False,
    ) -> None:  # fmt: skip
        self.folds, self.params_at, self.build = folds, params_at, build
        self._score, self._scores_models = score, scores_models
        self.scores: dict[GridIndex, dict[int, T]] = {}
        """By place, and then by fold."""
        self.seconds: dict[GridIndex, dict[int, tuple[float, float]]] = {}
        """To fit, and to score."""
        self.refusals: dict[GridIndex, InfeasibleError] = {}
        self.unconverged: set[GridIndex] = set()
        self.on_score: Callable[[], object] = lambda: None
        self.deadline = np.inf
        self.missed: list[tuple[GridIndex, int]] = []
        """The places and folds whose fits did not end by then. Their scores are NaN."""

    def over(self, params_at: Callable[[GridIndex], Params]) -> "Search[T]":
        """A new search of other points, with the same folds and score."""
        search = Search(self.folds, params_at, self.build, self._score, self._scores_models)
        search.deadline = self.deadline
        return search

    def run(self, tasks: Sequence[FoldWork], go_on: GoOn = lambda _: True) -> None:
        """A place is scored on a fold only once, however often it is asked for."""
        waiting = deque(reversed(tasks))

        def work(*_: int) -> None:
            while task := next_waiting(waiting):
                k, places = task
                with self.folds.opened(self.folds.splits[k]) as fold:
                    for line in self._lines(places):
                        self._run_line(k, fold, line, go_on)

        lanes = min(self.folds.lanes, len(tasks))
        split_range(work, lanes, lanes * _NANOSECONDS_PER_LANE)

    def _lines(self, places: Sequence[GridIndex]) -> Iterable[list[GridIndex]]:
        for _, group in groupby(places, lambda place: place[:-1]):
            line = list(group)
            name = list(self.params_at(line[0]))[-1]
            values = [self.params_at(place)[name] for place in line]
            if name == "C" and all(isinstance(value, int | float) for value in values):
                yield [line[k] for k in sorted(range(len(line)), key=values.__getitem__)]
            else:
                yield from ([place] for place in line)

    def _run_line(self, k: int, fold: Fold, line: list[GridIndex], go_on: GoOn) -> None:
        fold.forget_last()
        last: tuple[Fit, T] | None = None
        for count, place in enumerate(line, 1):
            stop_if_cancelled()
            if place not in self.refusals and k not in self.scores.get(place, ()):
                try:
                    if perf_counter() < self.deadline:
                        last = self._scored(k, fold, place, last)
                except InfeasibleError as error:
                    self.refusals[place] = error
                if perf_counter() >= self.deadline:
                    self.scores.setdefault(place, {})[k] = cast(T, np.nan)
                    self.missed.append((place, k))
            if not go_on(line[:count]):
                return

    def _scored(
        self, k: int, fold: Fold, place: GridIndex, last: tuple[Fit, T] | None
    ) -> tuple[Fit, T]:
        params = self.params_at(place)
        began = fitted = perf_counter()
        if last is None or self._scores_models or not params["C"] < last[0].holds_to:
            fit, fitted = fit_on(fold, self.build(params)), perf_counter()
            last = fit, self._score(fit, fold)
        self.scores.setdefault(place, {})[k] = last[1]
        self.seconds.setdefault(place, {})[k] = fitted - began, perf_counter() - fitted
        if not last[0].converged:
            self.unconverged.add(place)
        self.on_score()
        return last


def fit_on(fold: Fold, model: Any) -> Fit:
    if isinstance(model, FoldFitter) and model._shares_work():
        return model._fit_fold(fold)
    model.fit(fold.X, fold.y, **({} if fold.weights is None else {"sample_weight": fold.weights}))
    return Fit(lambda: model, converged=bool(np.all(getattr(model, "converged_", True))))
