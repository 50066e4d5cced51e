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
    """

    X: np.ndarray | sparse.csr_matrix
    y: np.ndarray
    feature_names: list[str]
    label_name: str = "label"
    X_test: np.ndarray | sparse.csr_matrix | None = None
    y_test: np.ndarray | None = None
    notes: list[str] = field(default_factory=list)
