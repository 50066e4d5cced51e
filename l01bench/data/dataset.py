"""A data set in memory."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import sparse

WARNING = "Warning: "
"""Starts a note that bears on whether the scores can be trusted."""
_MOST_STRATA, _ROWS_FOR_A_STRATUM = 5, 20


@dataclass(frozen=True, eq=False)
class Dataset:
    """Rows, labels, and what was done to the file to get them.

    ``X`` is float64, dense or CSR, with NaN for a missing cell. ``X_test`` and ``y_test`` are
    set when the data set comes with a test file of its own.

    ``groups`` has an integer for each row of ``X``, from the column ``group_name``. Rows with the
    same one belong on one side of a split. If no group was given, ``likely_group`` is a column
    that looks like a subject's id, and ``sure_of_group`` is whether its name says so.

    With ``is_regression``, ``y`` holds amounts and not classes.
    """

    X: np.ndarray | sparse.csr_matrix
    y: np.ndarray
    feature_names: list[str]
    label_name: str = "label"
    X_test: np.ndarray | sparse.csr_matrix | None = None
    y_test: np.ndarray | None = None
    notes: list[str] = field(default_factory=list)
    groups: np.ndarray | None = None
    group_name: str | None = None
    likely_group: str | None = None
    sure_of_group: bool = False
    is_regression: bool = False

    @cached_property
    def strata(self) -> np.ndarray:
        """What a split keeps the shares of."""
        return bands_of(self.y) if self.is_regression else self.y


def bands_of(amounts: np.ndarray, most: int = _MOST_STRATA) -> np.ndarray:
    """Each amount's band, from the lowest. The bands have equal numbers of rows."""
    count = min(most, max(1, len(amounts) // _ROWS_FOR_A_STRATUM))
    # Ties fall at random, or the order of the rows would show in the bands.
    order = np.lexsort((np.random.default_rng(0).random(len(amounts)), amounts))
    bands = np.empty(len(amounts), int)
    bands[order] = np.arange(len(amounts)) * count // len(amounts)
    return bands
