"""What a fit on a fold hands back to the search."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np


class Fit(NamedTuple):
    model: Callable[[], Any]
    """Builds the fitted estimator, which many scores do not need. Call it before the next fit."""
    answers: Callable[[], np.ndarray] | None = None
    """For the held rows, where that is quicker than `predict`."""
    holds_to: float = 0.0
    """The same model comes of every larger C below this one."""
    converged: bool = True
