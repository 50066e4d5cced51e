"""SSsNAL's Newton system (Q + σ Q P Q) d = −Q(w − p), for each stored form of Q.

P projects onto the free variables J and removes the component along a_J. A point w is held as
its *image*: Lᵀw when Q = LLᵀ, or w and Qw end to end when Q is held in full. The *gap* is the
image of w − p.
"""

from typing import NamedTuple

import numpy as np

from l01bench.numerics import blocks, rows
from l01bench.numerics.compiling import by_type, compiled
from l01bench.numerics.lapack import add_multiple, bordered_solve, cholesky, cholesky_solve, dot
from l01bench.numerics.rows import Rows
from l01bench.problems.qmatrix import Factor, Gram

_LARGEST_CHOLESKY = 5200
_SMALLEST_CG = 400
_MOST_CG_STEPS = 500


class Scatter(NamedTuple):
    """L_JᵀL_J for the mask J, kept between steps because few rows enter or leave."""

    mask: np.ndarray
    matrix: np.ndarray


def empty_scatter(matrix: Factor | Gram) -> Scatter:
    count, width = matrix[0].shape
    if matrix.gram or width > min(_LARGEST_CHOLESKY, 2 * count + 64):
        width = 0
    return Scatter(np.zeros(count, np.bool_), np.zeros((width, width)))


def longest_step(matrix: Factor | Gram) -> float:
    """Roughly the seconds of a step with every variable free, at 10¹⁰ multiplications a second."""
    count, width = matrix[0].shape
    if not matrix.factor:
        return (1e5 + count**3 / 6) / 1e10
    size, features = min(count, width, _LARGEST_CHOLESKY), matrix.factor.features
    entries = features.size if isinstance(features, np.ndarray) else 10 * len(features.values)
    passes = max(size / 2, 2 * _MOST_CG_STEPS * (size > _SMALLEST_CG))
    return (1e5 + size**3 / 6 + entries * (passes + 20)) / 1e10


@compiled
def _solve_in_features(
    features: Rows, free: np.ndarray, normal: np.ndarray, sigma: float, right: np.ndarray,
    scatter: Scatter,
) -> np.ndarray:  # fmt: skip
    blocks.update_scatter(features, free, scatter.mask, scatter.matrix)
    border = normal * free
    along, length = rows.transposed_times(features, border), dot(border, border)
    centred = scatter.matrix.copy()
    if length > 0:
        for i in range(len(along)):
            add_multiple(-along[i] / length, along[i:], centred[i, i:])
    return cholesky_solve(cholesky(centred, 1 / sigma), right) / sigma


@compiled
def _solve_in_rows(block: Rows, border: np.ndarray, sigma: float, right: np.ndarray) -> np.ndarray:
    """By the Woodbury identity, for fewer free variables than features."""
    inner = bordered_solve(
        cholesky(blocks.gram(block), 1 / sigma), border, rows.times(block, right)
    )
    return right - rows.transposed_times(block, inner)


@compiled
def _solve_by_cg(block: Rows, border: np.ndarray, sigma: float, right: np.ndarray) -> np.ndarray:
    solution, residual, direction = np.zeros(len(right)), right.copy(), right.copy()
    squares, length = dot(right, right), dot(border, border)
    target = 1e-4 * squares
    for _ in range(_MOST_CG_STEPS):
        if squares <= target:
            break
        inner = rows.times(block, direction)
        if length > 0:
            add_multiple(-dot(border, inner) / length, border, inner)
        product = direction.copy()
        rows.add_weighted(block, sigma * inner, product)
        step = squares / dot(direction, product)
        add_multiple(step, direction, solution)
        add_multiple(-step, product, residual)
        previous, squares = squares, dot(residual, residual)
        direction = residual + squares / previous * direction
    return solution


@compiled
def _factor_step(
    matrix: Factor, free: np.ndarray, normal: np.ndarray, sigma: float, gap: np.ndarray,
    scatter: Scatter,
) -> tuple[np.ndarray, np.ndarray]:  # fmt: skip
    features, right = matrix.features, -gap
    count, width = int(np.count_nonzero(free)), len(gap)
    size = min(count, width)
    # A flop in Cholesky costs about a tenth of an entry in a product; CG takes some 100 steps.
    cg_work = 200 * (rows.product_work(features) * count / len(free) + 4 * width)
    by_cg = size > _LARGEST_CHOLESKY or (size > _SMALLEST_CG and size**3 / 30 > cg_work)
    if count == 0:
        step = right
    elif not by_cg and len(scatter.matrix) > 0 and (width <= 64 or count > 0.7 * width):
        step = _solve_in_features(features, free, normal, sigma, right, scatter)
    else:
        index = np.flatnonzero(free)
        block, border = rows.take(features, index), normal[index]
        if by_cg or count > _LARGEST_CHOLESKY:
            step = _solve_by_cg(block, border, sigma, right)
        else:
            step = _solve_in_rows(block, border, sigma, right)
    return step, rows.times(features, step)


@compiled
def _gram_step(
    matrix: Gram, free: np.ndarray, normal: np.ndarray, sigma: float, gap: np.ndarray,
    scatter: Scatter,
) -> tuple[np.ndarray, np.ndarray]:  # fmt: skip
    """Proposition 5 of the paper as a bordered system, which has no denominator to vanish."""
    size, index = len(free), np.flatnonzero(free)
    step = -gap
    factor = cholesky(blocks.principal_block(matrix.entries, index), 1 / sigma)
    correction = -bordered_solve(factor, normal[index], step[size + index])
    for k, i in enumerate(index):
        step[i] += correction[k]
    rows.add_chosen(matrix.entries, index, correction, step[size:])
    return step, step[size:].copy()


@compiled
def _factor_add(matrix: Factor, x: np.ndarray, image: np.ndarray) -> None:
    rows.add_weighted(matrix.features, x, image)


@compiled
def _gram_add(matrix: Gram, x: np.ndarray, image: np.ndarray) -> None:
    add_multiple(1.0, x, image)
    rows.add_weighted(matrix.entries, x, image[len(x) :])


@compiled
def _factor_inner(matrix: Factor, first: np.ndarray, second: np.ndarray) -> float:
    return dot(first, second)


@compiled
def _gram_inner(matrix: Gram, first: np.ndarray, second: np.ndarray) -> float:
    size = len(matrix.entries)
    return dot(first[:size], second[size:])


newton_step = by_type(Factor, _factor_step, _gram_step)
"""newton_step(Q, free, normal, sigma, gap, scatter) is the image of d, and Qd."""
add_image = by_type(Factor, _factor_add, _gram_add)
"""add_image(Q, x, image) adds the image of x."""
inner_product = by_type(Factor, _factor_inner, _gram_inner)
"""inner_product(Q, image of u, image of v) is uᵀQv."""


def image_and_product(matrix: Factor | Gram, x: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if factor := matrix.factor:
        image = factor.weights(x)
        return image, rows.times(factor.features, image)
    product = matrix.times(x)
    return np.concatenate((x, product)), product
