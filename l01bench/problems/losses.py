"""Losses of the margin m = y f(x), each with its value and its proximal map."""

from dataclasses import dataclass
from typing import Protocol, runtime_checkable

import numpy as np

from l01bench.numerics.compiling import compiled
from l01bench.numerics.rows import writable
from l01bench.problems.projection import clip


@runtime_checkable
class Loss(Protocol):
    """Both methods work entry by entry on an array of any shape."""

    def value(self, margins: np.ndarray) -> np.ndarray: ...

    def prox(self, margins: np.ndarray, step: float) -> np.ndarray:
        """A minimiser over t of value(t) + (t − margin)² / (2 step)."""


@dataclass(frozen=True)
class PiecewiseLinear:
    """A loss that never rises. A piece is (start, intercept, slope) and runs to the next start."""

    pieces: tuple[tuple[float, float, float], ...]

    def table(self) -> np.ndarray:
        """A row for each piece: start, end, intercept, slope."""
        ends = [*(piece[0] for piece in self.pieces[1:]), np.inf]
        rows = zip(self.pieces, ends, strict=True)
        return np.array([(start, end, *line) for (start, *line), end in rows], float)

    def value(self, margins: np.ndarray) -> np.ndarray:
        starts, _, intercepts, slopes = self.table().T
        piece = np.searchsorted(starts, margins, side="right") - 1
        return intercepts[piece] + slopes[piece] * margins

    def prox(self, margins: np.ndarray, step: float) -> np.ndarray:
        out = piecewise_prox(self.table(), writable(margins).ravel(), float(step))
        return out.reshape(np.shape(margins))


@compiled
def piecewise_prox(table: np.ndarray, margins: np.ndarray, step: float) -> np.ndarray:
    """The best of each piece's own minimiser."""
    best, lowest = margins.copy(), np.full(len(margins), np.inf)
    for piece in range(len(table)):
        start, end = table[piece, 0], table[piece, 1]
        intercept, slope = table[piece, 2], table[piece, 3]
        for i in range(len(margins)):
            t = clip(margins[i] - step * slope, start, end)
            cost = step * (intercept + slope * t) + (t - margins[i]) ** 2 / 2
            best[i] = t if cost <= lowest[i] else best[i]
            lowest[i] = min(cost, lowest[i])
    return best


class Logarithmic:
    """log(2 − m) below 1, and 0 above."""

    def value(self, margins: np.ndarray) -> np.ndarray:
        return np.log1p(np.maximum(1 - margins, 0))

    def prox(self, margins: np.ndarray, step: float) -> np.ndarray:
        # Below 1 the only local minimiser is the smaller root of (t − m)(2 − t) = step.
        room = 2 - np.minimum(margins, 1)
        root = margins + 2 * step / (room + np.sqrt(np.maximum(room**2 - 4 * step, 0)))
        below, above = np.minimum(root, 1), np.maximum(margins, 1)
        cost_below = 2 * step * self.value(below) + (below - margins) ** 2
        return np.where(cost_below < (above - margins) ** 2, below, above)


def ramp(rho: float = 1.0) -> PiecewiseLinear:
    """The ρ-margin loss min(1, max(0, 1 − m / ρ))."""
    return PiecewiseLinear(((-np.inf, 1, 0), (0, 1, -1 / rho), (rho, 0, 0)))


LOSSES: dict[str, Loss] = {
    "hinge": PiecewiseLinear(((-np.inf, 1, -1), (1, 0, 0))),
    "piecewise-linear": PiecewiseLinear(((-np.inf, 2, -1), (0, 2, -2), (1, 0, 0))),
    "logarithmic": Logarithmic(),
    "ramp": ramp(),
    "zero-one": PiecewiseLinear(((-np.inf, 1, 0), (1, 0, 0))),
}
# Mo and Ye's names for the first four.
LOSSES |= dict(zip(("L1", "L2", "L3", "L4"), LOSSES.values(), strict=False))
