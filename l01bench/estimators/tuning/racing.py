"""Scoring only those points of a grid over γ and C that may still win.

1. On one fold, lines of growing C are scored from the likeliest γ outwards. A line ends once its
   score has clearly fallen or long been flat, and a direction ends once its lines are clearly
   behind.
2. Each further fold scores the points that are still near the lead, and fewer of them each time.
3. The winner's neighbours in C get every fold, until it has beaten them both.

Folds that cannot tell points apart drop none. `likeness.py` finds some beforehand. If no point
beats a constant on the first fold, or the winner does far better on the others, the race is run
again from the next fold.

*Clearly* is measured by how much the first leaders' scores vary between the folds, so the rule
suits any score. It is not exact: a dropped point might have won, though seldom by much.
"""

from collections.abc import Callable, Iterable, Sequence
from math import ceil, log, sqrt

import numpy as np

from l01bench.estimators.tuning.likeness import can_speak
from l01bench.estimators.tuning.search import GridIndex, Search

_STANDARD_ERRORS = 2.0
_FLAT_RANGE = 32
"""A line ends when C has grown this much since its best score."""
_LINES_BEHIND, _RANGE_BEHIND = 2, 8
"""A direction ends after so many lines that are behind, if γ has changed this much over them."""
_ODD = 3.0
"""Standard deviations of the other folds' scores, by which the first fold's may be below them."""
_SURVIVORS, _FEWEST_SURVIVORS = 3.2, 3
"""The first is divided by the share of the folds that has been scored."""


def score_all(search: Search[float], places: Iterable[GridIndex], folds: Iterable[int]) -> None:
    """Places are (γ, C). Each line on each fold is a task for a thread."""
    lines: dict[float, list[GridIndex]] = {}
    for place in places:
        lines.setdefault(place[0], []).append(place)
    search.run([(k, line) for k in folds for line in lines.values()])


def race(
    search: Search[float], gammas: Sequence[float], Cs: Sequence[float], likeliest: float,
    of_a_constant: Callable[[np.ndarray], float],
) -> None:  # fmt: skip
    """Both axes must be ascending. At least one point gets every fold.

    `of_a_constant` bounds the score of a constant answer to some targets.
    """
    splits = search.folds.splits
    # A fold with more training rows is more like the final fit.
    order = sorted(range(len(splits)), key=lambda k: -(len(splits[k][0]) // 2))
    middle, doubted = min(gammas, key=lambda gamma: abs(log(gamma / likeliest))), 0
    while doubted < len(order):
        state = _Race(search, order[doubted:] + order[:doubted])
        if state.run(gammas, Cs, middle, of_a_constant):
            return
        doubted += state.seen
    score_all(search, [(gamma, C) for C in Cs for gamma in gammas], order)


class _Race:
    def __init__(self, search: Search[float], order: list[int]) -> None:
        self.search, self.order = search, order
        self.speak = can_speak(search.folds.y, [search.folds.splits[k] for k in order])
        self.seen = 1 + int(np.append(self.speak[:-1], True).argmax())
        """How many folds are scored before any point is dropped."""
        self.noise = np.inf
        """The standard deviation of a good point's score on one fold."""

    def run(
        self,
        gammas: Sequence[float],
        Cs: Sequence[float],
        middle: float,
        of_a_constant: Callable[[np.ndarray], float],
    ) -> bool:
        """Returns whether the first folds proved fit to drop points."""
        search, order, seen = self.search, self.order, self.seen
        alive = [(gamma, C) for C in Cs for gamma in gammas]
        if seen == len(order):
            return False
        if seen == 1:
            self.screen(gammas, Cs, middle)
            alive = [place for place in alive if order[0] in search.scores.get(place, ())]
        else:
            score_all(search, alive, order[:seen])
            self.measure_noise(alive, seen)
        lead = max(self.mean(place, seen) for place in alive)
        for count in range(seen, len(order)):
            alive = self.survivors(alive, count) if self.speak[count - 1] else alive
            score_all(search, alive, [order[count]])
        winner = self.climb(Cs)
        rest = np.array([search.scores[winner][k] for k in order[seen:]])
        is_odd = len(rest) > 1 and rest.mean() - self.mean(winner, seen) > _ODD * rest.std(ddof=1)
        # The smoothest point is often a constant, which leads on a fold that holds only noise.
        targets = (search.folds.y[search.folds.splits[k][1]] for k in order[:seen])
        constant = sum(map(of_a_constant, targets)) / seen
        least = min(self.mean((middle, Cs[0]), seen), constant + self.margin(seen))
        return bool(lead > least) and not is_odd

    def mean(self, place: GridIndex, count: int = 1) -> float:
        """Over the first folds."""
        value = sum(self.search.scores[place][k] for k in self.order[:count]) / count
        return -np.inf if np.isnan(value) else float(f"{value:.12g}")

    def margin(self, count: int = 1) -> float:
        """How far behind a point may be after this many folds, and still catch up on the rest."""
        return _STANDARD_ERRORS * self.noise * sqrt(1 / count - 1 / len(self.order))

    def measure_noise(self, places: list[GridIndex], count: int) -> None:
        leaders = sorted(places, key=lambda place: -self.mean(place, count))[:2]
        score_all(self.search, leaders, self.order)
        scores = [[self.search.scores[place][k] for k in self.order] for place in leaders]
        if np.isfinite(scores).all():
            self.noise = sqrt(np.var(scores, axis=1, ddof=1).mean())

    def survivors(self, places: list[GridIndex], count: int) -> list[GridIndex]:
        means = {place: self.mean(place, count) for place in places}
        most = max(_FEWEST_SURVIVORS, ceil(_SURVIVORS * len(self.order) / count))
        leaders = sorted(places, key=lambda place: -means[place])[:most]
        leaders += [place for place in places if means[place] == means[leaders[0]]]
        least = means[leaders[0]] - self.margin(count)
        return [place for place in places if place in leaders and means[place] >= least]

    def climb(self, Cs: Sequence[float]) -> GridIndex:
        count = len(self.order)
        while True:
            done = sorted(at for at, scores in self.search.scores.items() if len(scores) == count)
            gamma, C = max(done, key=lambda place: (self.mean(place, count), -place[1]))
            at = Cs.index(C)
            near = [(gamma, each) for each in Cs[max(0, at - 1) : at + 2]]
            if set(near) <= set(done):
                return gamma, C
            score_all(self.search, near, self.order)

    def screen(self, gammas: Sequence[float], Cs: Sequence[float], middle: float) -> None:
        (first,) = self._lines([[(middle, C) for C in Cs]], Cs[0], -np.inf)
        self.measure_noise(first, 1)
        at, best = list(gammas).index(middle), self._peak(first)
        walks = [_Walk(gammas[at + 1 :], first), _Walk(gammas[:at][::-1], first)]
        while walks := [walk for walk in walks if walk.goes_on()]:
            lines = self._lines([self._next_line(walk, Cs) for walk in walks], Cs[0], best)
            best = max(best, *map(self._peak, lines))
            for walk, line in zip(walks, lines, strict=True):
                peak = self._peak(line)
                walk.step(line, peak < best - self.margin() and peak <= self._peak(walk.line))

    def _peak(self, line: list[GridIndex]) -> float:
        return max(map(self.mean, line))

    def _next_line(self, walk: "_Walk", Cs: Sequence[float]) -> list[GridIndex]:
        """From the smallest C that may be good: a larger γ lowers it by as much at most."""
        least = self._peak(walk.line) - self.margin()
        before, C = next(place for place in walk.line if self.mean(place) >= least)
        gamma = walk.ahead[0]
        lowest = C * before / gamma if gamma > before else C
        lowest = max([each for each in Cs if each <= lowest * 1.001], default=Cs[0])
        return [(gamma, each) for each in Cs if each >= lowest]

    def _lines(
        self, lines: list[list[GridIndex]], smallest: float, best: float
    ) -> list[list[GridIndex]]:
        """Score each on the first fold, and return the part of it that was worth scoring."""
        ends: dict[float, int] = {}

        def go_on(places: list[GridIndex]) -> bool:
            scores, ends[places[0][0]] = [self.mean(place) for place in places], len(places)
            peak = max(scores)
            is_flat = places[-1][1] >= _FLAT_RANGE * places[scores.index(peak)][1]
            if peak > scores[0]:
                return not is_flat and scores[-1] >= peak - self.margin()
            # At small C every answer is alike, so a line may be flat before it rises.
            return not (is_flat and places[0][1] > smallest and peak >= best - self.margin())

        self.search.run([(self.order[0], line) for line in lines], go_on)
        return [line[: ends[line[0][0]]] for line in lines]


class _Walk:
    """From the likeliest γ to one end of its axis."""

    def __init__(self, ahead: Sequence[float], line: list[GridIndex]) -> None:
        self.ahead, self.line = list(ahead), line
        self._behind, self._last_good = 0, line[0][0]

    def step(self, line: list[GridIndex], is_behind: bool) -> None:
        self.line, gamma = line, self.ahead.pop(0)
        self._behind = self._behind + 1 if is_behind else 0
        self._last_good = self._last_good if is_behind else gamma

    def goes_on(self) -> bool:
        low, high = sorted((self._last_good, self.line[0][0]))
        is_lost = self._behind >= _LINES_BEHIND and high >= _RANGE_BEHIND * low
        return bool(self.ahead) and not is_lost
