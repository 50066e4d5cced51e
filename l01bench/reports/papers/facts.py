"""What the sentences of a written answer may ask of a paper's runs."""

from collections.abc import Collection
from dataclasses import dataclass
from statistics import fmean
from typing import Any, NamedTuple

from l01bench.reports.papers.claims import AgainstRival, JudgedClaim
from l01bench.reports.papers.gaps import Column, columns_of
from l01bench.reports.papers.published_means import tally
from l01bench.reports.papers.scorecard import Scorecard
from l01bench.reports.results import Results


class Fits(NamedTuple):
    all: int
    converged: int
    """To a model that answers both classes."""
    constant: int
    """Those that met the stopping rule, and answer one class."""

    @property
    def share(self) -> float:
        return self.converged / self.all


@dataclass(frozen=True)
class Facts:
    """A claim goes by its id, and a run by its name. Each raises LookupError if it is missing."""

    _card: Scorecard

    def _claim(self, name: str) -> JudgedClaim:
        return {each.claim.id: each for each in self._card.claims if each.readings}[name]

    def _run(self, name: str) -> Results:
        return {each.config.name: each for each in self._card.runs}[name]

    def _against(self, claim: str, rival: str | None) -> AgainstRival:
        judged = self._claim(claim)
        rivals = {each.rival: each for each in judged.readings[0].rivals}
        return rivals[rival] if rival else judged.deciding_rival

    def verdict(self, claim: str) -> str:
        return self._claim(claim).verdict

    def effect(self, claim: str, rival: str | None = None) -> float:
        """In points, as a ratio, or against a bound the measure itself."""
        effect = self._against(claim, rival).effect
        return effect.scale.shown(effect.mean)

    def effects(self, claim: str) -> list[float]:
        return [self.effect(claim, each.rival) for each in self._claim(claim).readings[0].rivals]

    def cells(self, claim: str, rival: str | None = None, outcome: str | None = None) -> int:
        return sum(outcome in (None, found) for _, found in self._against(claim, rival).cells)

    def values(
        self, run: str, method: str, metric: str, datasets: Collection[str] = (),
        settings: Collection[str] = (), part: str = "value",
    ) -> list[float]:  # fmt: skip
        """One for each cell. `part` may also be "spread"."""
        results = self._run(run)
        cells = _cells_of(results, method, datasets, settings)
        found = [getattr(results.value(*names, metric), part, None) for names in cells]
        if None in found:
            raise LookupError(run, method, metric)
        return [value for value in found if value is not None]

    def value(self, *where: Any, **more: Any) -> float:
        return fmean(self.values(*where, **more))

    def ratios(self, run: str, method: str, rival: str, *where: Any) -> list[float]:
        """One for each cell."""
        ours, theirs = (self.values(run, each, *where) for each in (method, rival))
        return [own / other for own, other in zip(ours, theirs, strict=False)]

    def split_ratios(
        self, run: str, method: str, rival: str, metric: str, settings: Collection[str] = ()
    ) -> list[float]:
        """One for each split of each cell."""
        results, found = self._run(run), []
        for names in _cells_of(results, method, (), settings):
            ours, theirs = (results.cells[*names[:2], each]["splits"] for each in (method, rival))
            found += [own / other for own, other in zip(ours[metric], theirs[metric], strict=False)]
        return found

    def fits(self, runs: Collection[str], method: str, datasets: Collection[str] = ()) -> Fits:
        found = [self._run(run) for run in runs]
        if any(run.record["format"] < 4 for run in found):  # they did not count the constants apart
            raise LookupError(runs)
        cells = [run.cells[names] for run in found for names in _cells_of(run, method, datasets)]
        total, met, constant = (
            sum(cell.get(key) or 0 for cell in cells)
            for key in ("fits", "converged", "converged_constant")
        )
        return Fits(total, met - constant, constant)

    def column(self, row: str, metric: str) -> Column:
        columns = columns_of(self._card.judged, self._card.runs)
        return {(c.explanation.row, c.cells[0][0].key.metric): c for c in columns}[row, metric]

    def means(self, part: str) -> dict[str, int]:
        """The published ones by their verdicts, and under "compared" all that have one."""
        items = self._card.parts[part]
        compared = sum(item.counted and item.margin is not None for item in items)
        return {str(key): count for key, count in tally(items).items()} | {"compared": compared}


def _cells_of(
    run: Results, method: str, datasets: Collection[str], settings: Collection[str] = ()
) -> list[tuple[str, str, str]]:
    found = [
        names
        for names, cell in run.cells.items()
        if names[2] == method and cell["fits"]
        if (not datasets or names[0] in datasets) and (not settings or names[1] in settings)
    ]
    if not found or not {*datasets} <= {names[0] for names in found}:
        raise LookupError(run.config.name, method)
    return found
