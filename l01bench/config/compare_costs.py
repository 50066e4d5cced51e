"""Rough seconds of one core for one split of `compare`, tuning included.

The constants were fitted to noisy generated data on an AMD EPYC core. They decide only which
methods fit in the time, and they are fixed so that a file gets the same table on any machine.
"""

from typing import NamedTuple

TUNING_FOLDS = 3
_GRID_POINTS = 3


class Shape(NamedTuple):
    rows: float
    """For training."""
    features: int
    classes: int
    """2 for regression, which also fits one function."""
    tuning_rows: int
    copies: float = 1.0
    """How many times over the rows are seen, on average."""

    def _in_pairs(self, each_fit: float, each_row: float, power: int = 1) -> float:
        """For a method that fits every pair of classes, at a cost that grows as rows ** power."""
        pairs, share = self.classes * (self.classes - 1) / 2, 2 * self.copies / self.classes
        fold = min(self.rows, self.tuning_rows) * (1 - 1 / TUNING_FOLDS)
        final, tuning = (each_fit + each_row * (share * n) ** power for n in (self.rows, fold))
        return pairs * (final + _GRID_POINTS * TUNING_FOLDS * tuning)

    @property
    def _surface(self) -> float:
        return (self.features * (self.features + 3) / 2) ** 1.45

    def quadratic(self) -> float:
        return self._in_pairs(2e-3, 1e-6 + 1e-8 * self._surface)

    def newton(self) -> float:
        return self._in_pairs(8e-3, 2e-5 + 1e-7 * self._surface)

    def ramp(self) -> float:
        return self._in_pairs(4e-3, 6e-6 + 4e-7 * self.features)

    def splitting(self) -> float:
        return self._in_pairs(2e-2, 1.2e-7, power=2)

    def boosting(self, tuned: bool = False) -> float:
        """For 100 rounds. Trees stop growing at 31 leaves of 20 rows."""

        def one_fit(rows: float) -> float:
            leaves = min(1, 0.15 + rows / 700)
            return leaves * (0.1 + 5e-3 * self.features) + 9e-7 * rows * self.features

        trees, fold = (
            1 if self.classes == 2 else self.classes,
            min(self.rows, self.tuning_rows) * 2 / 3,
        )
        return trees * (one_fit(self.rows) + tuned * 1.3 * TUNING_FOLDS * one_fit(fold))
