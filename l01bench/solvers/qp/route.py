"""Which methods a box QP goes to, and in what order. All of that choice is in `choose_route`."""

from typing import NamedTuple

from l01bench.problems.qmatrix import QMatrix
from l01bench.solvers.qp.decomposition.coordinate import affordable_passes
from l01bench.solvers.qp.published.fapg import fapg
from l01bench.solvers.qp.published.p2gp import p2gp
from l01bench.solvers.qp.published.sssnal_paper import sssnal_paper

NAMED = {"sssnal-paper": sssnal_paper, "fapg": fapg, "p2gp": p2gp}
"""Each runs only if asked for, on the problem as it is posed and with the same column store."""
SOLVERS = ("auto", "sssnal", *NAMED)
"""What a caller may ask for. "sssnal" is an older name for "auto"."""
METHODS = (
    "smo",
    "coordinate-descent",
    "working-sets",
    "sssnal",
    *NAMED,
    "smoothed-newton",
    "libsvm",
)
"""What may finish a QP. `PairFits.methods` holds places in this list."""

_LARGEST_PAIR = 3500
_LARGEST_LONE_PAIR = 1000
"""With one pair only, working sets are faster beyond this size, as they use every thread."""
_LARGEST_LINEAR_PAIR, _ROWS_PER_FEATURE = 300, 3
"""With features and more rows than these allow, Q's rank is low and Newton is faster."""
_FEWEST_PASSES = 30
"""That coordinate descent must be able to afford, for it to be tried."""
_FEWEST_FOR_WORKING_SETS = 100
"""Features, below which a Newton step is too cheap to be worth avoiding."""


class Route(NamedTuple):
    """The methods to try, in order. Each may hand over, and SSsNAL finishes what is left."""

    named: str | None = None
    """This one alone."""
    smo_up_to: int = 0
    """The rows of the largest pair of classes that goes to compiled SMO."""
    coordinate_descent: bool = False
    working_sets: bool = False
    smoothed_newton: bool = False
    """This one, whose near rows then take a route of their own."""


def choose_route(solver: str, matrix: QMatrix, pairs: int = 0) -> Route:
    """`pairs` is how many pairs of classes are solved together on this Q, if it is an SVC's.

    solver     Q             SMO          coordinate descent   working sets    SSsNAL
    ---------  ------------  -----------  -------------------  --------------  --------
    named      any           no           no                   no              no
    auto       a kernel      small pairs  no                   the rest        no
    auto       has features  small pairs  if passes are cheap  if it has many  the rest

    Under "auto", many rows on landmarks go to the smoothed Newton method. Few have features.
    """
    if solver in NAMED:
        return Route(named=solver)
    if matrix.on_landmarks:
        return Route(smoothed_newton=True)
    largest_pair = _LARGEST_PAIR if pairs > 1 else _LARGEST_LONE_PAIR if pairs else 0
    if (factor := matrix.factor) is None:
        return Route(smo_up_to=largest_pair, working_sets=True)
    count, width = factor.features.shape
    return Route(
        smo_up_to=min(largest_pair, _LARGEST_LINEAR_PAIR + _ROWS_PER_FEATURE * width),
        coordinate_descent=affordable_passes(count, factor.features) > _FEWEST_PASSES,
        working_sets=width >= _FEWEST_FOR_WORKING_SETS,
    )
