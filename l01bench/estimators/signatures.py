"""Every way in which Python calls compiled code, so that all of it can be built ahead of time.

The estimators' tests fail on any call that is not listed here.
"""

from typing import Any

from numba import types

from l01bench.estimators import voting
from l01bench.numerics import (
    blocks,
    distances,
    duplicates,
    kernel_tiles,
    lapack,
    rows,
    set_solver,
)
from l01bench.problems import (
    class_pairs,
    lazy_columns,
    losses,
    projection,
    qmatrix,
    qp,
    surface,
    units,
)
from l01bench.solvers import least_squares
from l01bench.solvers.qp import merging
from l01bench.solvers.qp.decomposition import coordinate, pivoting, selection, small_pairs, smo
from l01bench.solvers.qp.published import breakpoints
from l01bench.solvers.qp.sssnal import newton_systems, screening, semismooth
from l01bench.solvers.ramp import spadmm
from l01bench.solvers.zero_one import admm, branch_and_bound, hard_margin, local_search, newton

Call = tuple[Any, ...]
"""A compiled function, and then the types of its arguments."""


def _of(kind: type, *members: Any) -> Any:
    return types.BaseTuple.from_types(members, kind)


def _array(dtype: Any, dimensions: int = 1) -> Any:
    return types.Array(dtype, dimensions, "C")


F, N, FLAG = types.float64, types.int64, types.boolean
V, M, INDEX, MASK = _array(F), _array(F, 2), _array(N), _array(FLAG)
SINGLES, COUNTS, SPAN = _array(types.float32), _array(types.int32), _of(tuple, N, N)
SPARSE, SPARSE_SINGLES = (
    _of(rows.SparseRows, values, _array(types.uint32), _array(types.uint64), SPAN)
    for values in (V, SINGLES)
)
ROWS, M_SINGLES = (M, SPARSE), _array(types.float32, 2)
POINTS = [
    _of(kernel_tiles.Points, matrix, norms, F)
    for matrix, norms in ((M, V), (SPARSE, V), (M_SINGLES, SINGLES), (SPARSE_SINGLES, SINGLES))
]
FORMULA, WEIGHTS = _of(kernel_tiles.Formula, N, F, F, N), _of(kernel_tiles.Weights, V, INDEX, INDEX)
GRAM, FACTOR = _of(qmatrix.Gram, M), _of(qmatrix.Factor, M)
SCATTER = _of(newton_systems.Scatter, MASK, M)


def _semismooth() -> list[Call]:
    constraints = _of(semismooth.Constraints, V, F, V, V)
    subproblem = _of(semismooth.Subproblem, V, F, F)
    factors = FACTOR, _of(qmatrix.Factor, SPARSE)
    iterate = _of(semismooth.Iterate, V, V, V, SCATTER)
    return [
        *((newton_systems._factor_step, matrix, MASK, V, F, V, SCATTER) for matrix in factors),
        *(
            (semismooth._run, matrix, constraints, subproblem, iterate, V, SPAN)
            for matrix in (*factors, GRAM)
        ),
    ]


def _smo() -> list[Call]:
    pairs = _of(class_pairs.Pairs, INDEX, INDEX, INDEX, INDEX, V, F)
    fits = _of(class_pairs.PairFits, M, V, V, V, *[COUNTS] * 4)
    sources = _of(lazy_columns.DenseKernel, POINTS[0], FORMULA), GRAM
    return [
        *(
            (small_pairs._solve_each, source, pairs, INDEX, V, _of(tuple, F, F), fits)
            for source in sources
        ),
        (class_pairs.keep_point, fits, N, INDEX, INDEX, V, _array(types.int8)),
        (smo.smo, GRAM, _of(tuple, V, V), V, V, F, F),
        (pivoting.pivot, GRAM, _of(tuple, V, V), V, V, F, _of(tuple, N, F)),
        (class_pairs.members_of, pairs, N),
        (qp.kkt_multiplier, V, V, V, V, V),
        (qp.kkt_residuals, V, V, V, F, V, V, V, _of(units.Units, F, F)),
        (qp.denominators, V, V, V, V, F),
        (qp.sides, V, V, V),
        (units.units_for, F, F, F, F),
        (projection.shift_onto_plane, V, V, F, V, V),
        (projection.project, V, V, F, V, V),
    ]


def _kernels(points: Any) -> list[Call]:
    in_double = [
        (kernel_tiles.sums_in_turn, points, WEIGHTS, points, FORMULA, M),
        (kernel_tiles.fill_from_products, M, points, FORMULA, INDEX, INDEX, M),
    ]
    return [
        (kernel_tiles.fill_block, points, points, FORMULA, SPAN, FLAG, M),
        (kernel_tiles.fill_sums, points, WEIGHTS, points, FORMULA, SPAN, M),
        *(in_double if points in POINTS[:2] else ()),
    ]


def _admm_and_newton() -> list[Call]:
    factor = _of(set_solver.SetFactor, M, INDEX, MASK, INDEX)
    solver = _of(set_solver.SetSolver, factor, factor, M, V)
    spaces = _of(admm._Features, M, M, SCATTER, FLAG), _of(admm._Kernel, M, solver)
    state, parameters = _of(admm._State, *[V] * 5), _of(newton.NewtonParameters, *[F] * 4)
    return [
        *((admm._run, space, V, F, F, FLAG, F, N, F, state) for space in spaces),
        (newton._run, M, F, parameters, F, _of(tuple, V, V), V, _of(newton._Best, V, V, V)),
    ]


def _search_and_exact() -> list[Call]:
    problem, table = _of(hard_margin.Problem, M, V, INDEX), _array(N, 2)
    margin = _of(hard_margin.Margin, table, table, M, _array(F, 3), M)
    plan = _of(tuple, N, _of(local_search._Schedule, N, F, F, F))
    generator = types.NumPyRandomGeneratorType("NumPyRandomGeneratorType")
    return [
        (branch_and_bound._explore, problem, margin, V),
        (local_search._run, problem, margin, _array(types.int8), F, plan, generator),
    ]


def _on_rows(matrix: Any) -> list[Call]:
    problem = _of(coordinate._Problem, matrix, V, V, V, V, F)
    return [
        (coordinate._pass, problem, V, V, INDEX, _of(coordinate._Progress, N, *[F] * 5), N),
        (duplicates.group_duplicates, matrix, V),
        (rows.transposed_times, matrix, V),
    ]


_SMALL: list[Call] = [
    (spadmm._run, M, F, M, V, F, F, F, N, _of(spadmm._State, V, V, V)),
    (screening._nearest, V, V, V, V, MASK, N),
    (selection.choose, _of(selection.Survey, V, V, F, N), N, N),
    (breakpoints._search, V, _of(tuple, F, F), V, V, F, V, V),
    (selection._survey, V, V, V, V, INDEX),
    (screening._count_moving, V, V, V, V),
    (merging._share_out, V, V, V, INDEX, V, V),
    (losses.piecewise_prox, M, V, F),
    (surface._expand, M, M, F),
    (voting._count_votes, M, FLAG, M, M),
    (lapack.cholesky, M, F),
    (lapack.factor_in_place, M),
    (lapack.invert_in_place, M),
    (lapack.factor_with_pivots, M, COUNTS),
    (lapack.cholesky_solve, M, V),
    (lapack.bordered_solve, M, V, V),
    (lapack.dot, V, V),
    (lapack.norm, V),
    (blocks.submatrix, M, INDEX, INDEX),
    (blocks.principal_block, M, INDEX),
    (distances.exact_origin, M),
    (rows._has_repeats, SPARSE, _array(types.uint32)),
    (rows._compressed, M),
    (rows._sparse_times, SPARSE, V),
    (rows._dense_times, M, V),
    (rows._sparse_norms, SPARSE),
    (rows._dense_norms, M),
    (rows._sparse_work, SPARSE),
    (rows._dense_work, M),
    (rows.add_chosen, M, INDEX, V, V),
    (rows.chosen_times, M, INDEX, V),
    (lapack.add_products, M, F, FLAG, M),
    *((rows._entries_of, matrix, INDEX) for matrix in (SPARSE, SPARSE_SINGLES)),
    *((rows._dense_take, matrix, INDEX) for matrix in (M, M_SINGLES)),
]

BATCHES: list[list[Call]] = [
    _semismooth(),
    _smo(),
    _admm_and_newton(),
    _search_and_exact(),
    [
        (least_squares._step, M, V, F, F, F, _of(least_squares._Iterate, V, V, V, V)),
        (least_squares._ridge, M, INDEX, V, V, F),
    ],
    *map(_kernels, POINTS),
    *map(_on_rows, ROWS),
    *([call] for call in _SMALL),
]
"""The longest first. The calls of a batch share callees, so one process should build them all."""


_FOR_SURFACES = (
    semismooth._run, admm._run, newton._run, kernel_tiles.fill_block, duplicates.group_duplicates,
    kernel_tiles.fill_sums, qp.kkt_residuals, projection.project, rows._dense_times,
    qp.kkt_multiplier, surface._expand, rows.transposed_times, merging._share_out, rows._dense_take,
    rows._dense_norms, qp.sides, units.units_for, lapack.norm, lapack.dot, rows._dense_work,
)  # fmt: skip
SURFACES: list[list[Call]] = [
    [next(call for batch in BATCHES for call in batch if call[0] is function)]
    for function in _FOR_SURFACES
]
"""What the quadratic surfaces and LIBSVM need on small dense data, each in its first form."""
PARTS = {"all": BATCHES, "surfaces": SURFACES}
