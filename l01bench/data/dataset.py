"""A data set in memory."""

from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

WARNING = "Warning: "
"""Starts a note that bears on whether the scores can be trusted."""


@dataclass(frozen=True, eq=False)
class Dataset:
    """Rows, labels, and what was done to the file to get them.

    ``X`` is float64, dense or CSR, with NaN for a missing cell. ``X_test`` and ``y_test`` are
    set when the data set comes with a test file of its own.

    ``groups`` has an integer for each row of ``X``, from the column ``group_name``. Rows with the
    same one belong on one side of a split. If no group was given, ``likely_group`` is a column
    that looks like a subject's id, and ``sure_of_group`` is whether its name says so.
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
