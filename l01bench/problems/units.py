"""The units in which a box QP is like any other, so that convergence need not depend on them.

R_KKT subtracts a gradient from a point, and adds 1 to a length. Both presume that the curvature and
the linear term are about 1. Features in other units scale the first, and targets the second.
"""

from typing import NamedTuple

import numpy as np

from l01bench.numerics.compiling import compiled
from l01bench.problems.qmatrix import QMatrix

ORDINARY = 30.0
"""A size within this factor of 1 counts as 1, so that scaled data meet R_KKT as it is defined."""
AS_PUBLISHED = 1e4
"""The same, for the curvature under a published method: on scaled data the paper's rule decides."""
_NARROWEST_BOX = 1e-7
"""In these units. A narrower one would ask the gradient for digits that it does not have."""
_SAMPLE = 24


class Units(NamedTuple):
    point: float
    gradient: float


AS_GIVEN = Units(1.0, 1.0)


def natural_units(
    matrix: QMatrix, linear: np.ndarray, widths: np.ndarray, ordinary: float = ORDINARY
) -> Units:
    """Of a QP whose variables have boxes this wide."""
    sizes = curvature(matrix, len(linear)), typical_pull(linear), float(widths.mean())
    return Units(*units_for(*sizes, ordinary))


def typical_pull(linear: np.ndarray) -> float:
    """The median size of the linear term's nonzero entries, from a sample of them, or else 0."""
    pulls = linear[linear != 0]
    pulls = np.sort(np.abs(pulls[:: 1 + len(pulls) // 100]))
    return float(pulls[len(pulls) // 2]) if len(pulls) else 0.0


def curvature(matrix: QMatrix, size: int) -> float:
    """Of Q, along a move that keeps Σx: the variance of the rows in the kernel's space."""
    for count in (_SAMPLE, 20 * _SAMPLE):
        index, factor = np.arange(0, size, 1 + size // count), matrix.factor
        sample = factor.restricted(index) if factor else matrix.submatrix(index)
        diagonal = sample.diagonal()
        with np.errstate(all="ignore"):
            variance = diagonal.mean() - sample.times(np.ones(len(diagonal))).mean() / len(diagonal)
        if variance > 1e-13 * diagonal.mean():
            return float(variance)
    return 0.0


@compiled
def units_for(curvature: float, pull: float, width: float, ordinary: float) -> tuple[float, float]:
    """The fields of `Units`. A size of 0 says nothing, and is worked out from the other two."""
    if not 0 < width < np.inf:
        return 1.0, 1.0
    if pull == 0:
        pull = curvature * width if 0 < curvature < np.inf else 1.0
    if not 0 < curvature < np.inf:
        curvature = pull / width
    curvature = 1.0 if 1 / ordinary <= curvature <= ordinary else curvature
    pull = 1.0 if 1 / ORDINARY <= pull <= ORDINARY else pull
    return min(pull / curvature, width / _NARROWEST_BOX), pull
