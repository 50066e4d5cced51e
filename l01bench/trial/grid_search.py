"""Picking parameters from a grid, by cross-validation on the rows that are given."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import prod
from typing import Any, NamedTuple

import numpy as np

from l01bench.data.dataset import bands_of
from l01bench.data.preparation import Matrix
from l01bench.estimators.parameters import InfeasibleError
from l01bench.estimators.tuning.fit import Fit
from l01bench.estimators.tuning.folds import Fold, Folds
from l01bench.estimators.tuning.search import Params, Search, fit_on
from l01bench.trial.grid_walk import GridIndex, walk
from l01bench.trial.sanity_checks import Score, retested, tilted
from l01bench.trial.scores import (
    accuracy_of,
    errors_of,
    predicted,
    row_weights,
    score_of,
    worth_in_rows,
)
from l01bench.trial.splits import stratified_folds, stratified_part

Build = Callable[[Params], Any]
Weighted = Callable[[Matrix, np.ndarray], tuple[Matrix, np.ndarray]]
"""Repeats some rows and their labels. It is given row numbers in place of the rows."""
# These change the Gram matrix, so they vary slowest. C varies fastest, for warm starts.
_KERNEL_PARAMETERS = ("kernel", "degree", "gamma", "coef0")
_INFEASIBLE = -1.0
_LEAST_OF_A_CLASS = 30
_MOST_REFITS = 8
_REDRAWS, _MOST_REDRAWN = 2, 8


class Effort(NamedTuple):
    folds: int = 3
    max_rows: int | None = None
    budget: int | None = None
    """The most grid points to try."""
    metric: str = "mean_pct"
    ties: str = "middle"

    @property
    def is_regression(self) -> bool:
        return self.metric in ("rmse", "mae")


class Pick(NamedTuple):
    params: Params
    skipped: int = 0
    """Grid points that were infeasible."""
    score: Score | None = None
    """None if there was nothing to choose between, or too few rows to hold any out."""
    model: Any = None
    """From the last call of `refit`."""


def grid_search(
    build: Build,
    grid: dict[str, list[Any]],
    rows: tuple[Matrix, np.ndarray],
    effort: Effort,
    seed: int,
    weighted: Weighted = lambda X, y: (X, y),
    refit: Callable[[Params], Any] | None = None,
    groups: np.ndarray | None = None,
) -> Pick:
    """The best grid point that was tried, of those whose scores hold.

    A score must survive a slight change in the balance of the classes. With `refit`, which fits
    all the rows, that model must not fall far below it either. Without, one pick serves every
    split, so a point whose fits did not converge must also hold on folds drawn anew. Of several
    points that tie, the middle one in the grid's order wins by default: the edge of a plateau is
    the likeliest to fall off it. No fold divides one of the `groups`.
    """
    names = sorted(grid, key=lambda name: (name not in _KERNEL_PARAMETERS, name == "C"))
    shape = tuple(len(grid[name]) for name in names)

    def params_at(place: GridIndex) -> Params:
        return {name: grid[name][k] for name, k in zip(names, place, strict=True)}

    @lru_cache(maxsize=1)
    def refitted(place: GridIndex) -> Any:
        return refit(params_at(place)) if refit else None

    middle = tuple(size // 2 for size in shape)
    if prod(shape) == 1:
        return Pick(params_at(middle), model=refitted(middle))
    if effort.is_regression:
        best = _least_error(params_at, build, shape, rows, effort, seed, groups) or middle
        return Pick(params_at(best), model=refitted(best))
    tried = _Tried(params_at, build, rows, effort, seed, weighted, groups)
    if not tried.folds:
        return Pick(params_at(middle), model=refitted(middle))

    accept = [lambda place: tried.after_refit(place, refitted)] if refit else [tried.after_redraw]
    best, highest = walk(shape, effort.budget, tried.score, [tried.after_tilt], accept, effort.ties)
    refusals = list(tried.search.refusals.values())
    if highest == _INFEASIBLE:
        raise InfeasibleError(f"every grid point is infeasible; for example, {refusals[-1]}")
    score = tried.overall(best)._replace(value=highest)
    return Pick(params_at(best), len(refusals), score, refitted(best))


def _least_error(
    params_at: Callable[[GridIndex], Params], build: Build, shape: GridIndex,
    rows: tuple[Matrix, np.ndarray], effort: Effort, seed: int, groups: np.ndarray | None,
) -> GridIndex | None:  # fmt: skip
    """For regression. None if there are too few rows to hold any out."""
    chosen, folds = tuning_folds(rows[1], groups, effort, seed)
    if not folds:
        return None

    def on_fold(fit: Fit, fold: Fold) -> float:
        answers = fit.answers() if fit.answers else predicted(fit.model(), fold.X_held)
        return -errors_of(answers, fold.y_held)[effort.metric]

    search = Search(Folds(rows[0][chosen], rows[1][chosen], folds), params_at, build, on_fold)

    def score(places: list[GridIndex]) -> list[float]:
        search.run([(k, places) for k in range(len(folds))])
        feasible = (place for place in places if place not in search.refusals)
        means = {place: float(np.mean([*search.scores[place].values()])) for place in feasible}
        return [means.get(place, -np.inf) for place in places]

    return walk(shape, effort.budget, score, ties=effort.ties)[0]


class _Tried:
    """The rows to tune on, and what each place that was tried has scored on their folds."""

    def __init__(
        self, params_at: Callable[[GridIndex], Params], build: Build,
        rows: tuple[Matrix, np.ndarray], effort: Effort, seed: int, weighted: Weighted,
        groups: np.ndarray | None,
    ) -> None:  # fmt: skip
        self.seed, self.weighted = seed, weighted
        chosen, self.folds = tuning_folds(rows[1], groups, effort, seed)
        self.X, self.y = rows[0][chosen], rows[1][chosen]
        self.groups = None if groups is None else groups[chosen]
        self.weights, classes = row_weights(self.y, effort.metric), np.unique(self.y)
        self.auc_between = classes if effort.metric == "auc" and len(classes) == 2 else None
        self.shares = [
            self.weights[held].sum() if self.auc_between is None else 1 for _, held in self.folds
        ]
        splits = [(self._repeated(train), held) for train, held in self.folds]
        self.search = Search(Folds(self.X, self.y, splits), params_at, build, self._on_fold)
        self.scores: dict[GridIndex, list[Score]] = {}
        self._tilted: dict[GridIndex, float] = {}
        self._refitted: dict[GridIndex, float] = {}
        self._redrawn: dict[GridIndex, float] = {}
        self._with_seed = lambda other: _Tried(
            params_at, build, rows, effort, other, weighted, groups
        )

    def score(self, places: list[GridIndex]) -> list[float]:
        search = self.search
        search.run([(k, places) for k in range(len(self.folds))])
        feasible = (place for place in places if place not in search.refusals)
        self.scores |= {place: [*search.scores[place].values()] for place in feasible}
        return [self.overall(at).value if at in self.scores else _INFEASIBLE for at in places]

    def overall(self, place: GridIndex) -> Score:
        value, _, chance, sameness = map(self._mean, zip(*self.scores[place], strict=True))
        held = np.concatenate([held for _, held in self.folds])
        return Score(value, worth_in_rows(self.weights[held], self._groups(held)), chance, sameness)

    def after_tilt(self, place: GridIndex) -> float:
        """This takes one fit, on the place's best fold. If that fails, every fold is tilted."""
        if place in self.scores and place not in self._tilted:
            values = [score.value for score in self.scores[place]]
            for turn, k in enumerate(np.argsort(np.negative(values), kind="stable")):
                before, values[k] = values[k], self._tilted_fold(place, k)
                if turn == 0 and values[k] == before:
                    break
            self._tilted[place] = self._mean(values)
        return self._tilted.get(place, _INFEASIBLE)

    def after_refit(self, place: GridIndex, refitted: Callable[[GridIndex], Any]) -> float:
        """Refits are dear, so after a few the best of those few has to do."""
        is_new = place in self.scores and place not in self._refitted
        if is_new and len(self._refitted) < _MOST_REFITS:
            held = np.concatenate([held for _, held in self.folds])
            found = self._scored(refitted(place), self.X[held], held)
            self._refitted[place] = retested(self.overall(place), found)
        return self._refitted.get(place, _INFEASIBLE)

    def after_redraw(self, place: GridIndex) -> float:
        """A solver that oscillates stops at a good or a bad iterate by chance.

        Among hundreds of such points, one is lucky on every fold. After a few, the best of those
        few has to do.
        """
        if place not in self.search.unconverged:
            return np.inf
        if place not in self._redrawn and len(self._redrawn) < _MOST_REDRAWN:
            again = (self._with_seed(self.seed + k) for k in range(1, _REDRAWS + 1))
            values = [each.score([place])[0] for each in (self, *again) if each.folds]
            self._redrawn[place] = round(float(np.mean(values)), 12)
        return self._redrawn.get(place, _INFEASIBLE)

    def _tilted_fold(self, place: GridIndex, k: int) -> float:
        (train, held), before = self.folds[k], self.scores[place][k]
        search, train = self.search, train[tilted(self.y[train], self.seed)]
        with search.folds.opened((self._repeated(train), held)) as fold:
            try:
                fit = fit_on(fold, search.build(search.params_at(place)))
            except (
                InfeasibleError
            ):  # the tilt took ν past its limit, which is no fault of the score
                return before.value
            return retested(before, self._on_fold(fit, fold))

    def _repeated(self, train: np.ndarray) -> np.ndarray:
        return self.weighted(train, self.y[train])[0]

    def _on_fold(self, fit: Fit, fold: Fold) -> Score:
        if fit.answers and self.auc_between is None:
            weights, groups = self.weights[fold.held], self._groups(fold.held)
            return accuracy_of(fit.answers(), fold.y_held, weights, groups)
        return self._scored(fit.model(), fold.X_held, fold.held)

    def _scored(self, model: Any, X: Matrix, held: np.ndarray) -> Score:
        y, weights = self.y[held], self.weights[held]
        return score_of(model, X, y, weights, self.auc_between, self._groups(held))

    def _groups(self, held: np.ndarray) -> np.ndarray | None:
        return None if self.groups is None else self.groups[held]

    def _mean(self, values: Sequence[float]) -> float:
        # Rounded, so that rounding breaks no tie.
        return round(float(np.dot(values, self.shares) / sum(self.shares)), 12)


def tuning_folds(
    y: np.ndarray, groups: np.ndarray | None, effort: Effort, seed: int
) -> tuple[np.ndarray | slice, list[tuple[np.ndarray, np.ndarray]]]:
    """The rows to tune on, and their folds. A fold that leaves one class to train on is dropped.

    The rows are drawn from all the groups, which tells more than a few whole groups would.
    """
    y = bands_of(y) if effort.is_regression else y
    classes, counts = np.unique(y, return_counts=True)
    most = effort.max_rows
    chosen: np.ndarray | slice = slice(None)
    if most is not None and len(y) >= most + len(classes) and counts.min() > 1:
        chosen = stratified_part(y, most, seed)[0]
        if effort.metric != "mean_pct":  # a rare class counts in full, so it needs rows enough
            shuffled = np.random.default_rng(seed).permutation(len(y))
            firsts = (shuffled[y[shuffled] == label][:_LEAST_OF_A_CLASS] for label in classes)
            chosen = np.unique(np.concatenate([chosen, *firsts]))
        y, groups = y[chosen], None if groups is None else groups[chosen]
        counts = np.unique(y, return_counts=True)[1]
    folds = stratified_folds(y, max(2, min(effort.folds, counts.max())), seed, groups)
    least = 1 if effort.is_regression else 2
    return chosen, [(a, b) for a, b in folds if len(b) and len(np.unique(y[a])) >= least]
