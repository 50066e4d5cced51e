"""Probabilities from the decision values of pairs of classes.

Each pair gets Platt's sigmoid, 1 / (1 + exp(A f + B)), fitted by Newton's method after Lin, Lin and
Weng. The pairs' probabilities are joined by the second method of Wu, Lin and Weng.
"""

from functools import partial

import numpy as np
from scipy.special import expit

_MOST_STEPS, _MOST_HALVINGS = 100, 40
_SETTLED = 1e-10
"""Of the fall in the loss that Newton's step promises."""
_RIDGE = 1e-12
_LEAST_CHANCE = 1e-7


def fit_sigmoids(
    values: np.ndarray, is_first: np.ndarray, weights: np.ndarray, pairs: np.ndarray, count: int
) -> tuple[np.ndarray, np.ndarray]:
    """A and B for each of `count` pairs. The arrays have an entry for each row of each pair."""

    def total(terms: np.ndarray | float) -> np.ndarray:
        return np.bincount(pairs, weights * terms, count)

    def loss(A: np.ndarray, B: np.ndarray) -> np.ndarray:
        exponents = A[pairs] * values + B[pairs]
        return total(np.logaddexp(0, exponents) - (1 - targets) * exponents)

    # Standardised, so that neither the ridge nor rounding depends on the values' units.
    divide = partial(np.divide, where=total(1.0) > 0)
    centre = divide(total(values), total(1.0), out=np.zeros(count))
    scale = np.sqrt(divide(total((values - centre[pairs]) ** 2), total(1.0), out=np.zeros(count)))
    scale[scale <= 1e-12 * np.abs(centre)] = np.inf
    values = (values - centre[pairs]) / scale[pairs]

    firsts, seconds = total(is_first), total(~is_first)
    targets = np.where(is_first, ((firsts + 1) / (firsts + 2))[pairs], 1 / (seconds + 2)[pairs])
    A, B = np.zeros(count), np.log((seconds + 1) / (firsts + 1))
    for _ in range(_MOST_STEPS):
        chances = expit(-(A[pairs] * values + B[pairs]))
        slopes, bends = targets - chances, chances * (1 - chances)
        g_a, g_b = total(slopes * values), total(slopes)
        h_aa, h_ab, h_bb = total(bends * values**2) + _RIDGE, total(bends * values), total(bends)
        determinant = h_aa * (h_bb + _RIDGE) - h_ab**2
        step_a = (h_ab * g_b - (h_bb + _RIDGE) * g_a) / determinant
        step_b = (h_ab * g_a - h_aa * g_b) / determinant
        promise = -(g_a * step_a + g_b * step_b)
        if not (promise > _SETTLED).any():
            break
        before, lengths = loss(A, B), (promise > _SETTLED) * 1.0
        for _ in range(_MOST_HALVINGS):
            after = loss(A + lengths * step_a, B + lengths * step_b)
            if not (too_long := after > before - 1e-4 * lengths * promise).any():
                break
            lengths[too_long] /= 2
        A, B = A + lengths * step_a, B + lengths * step_b
    return A / scale, B - A * centre / scale


def class_chances(exponents: np.ndarray, count: int) -> np.ndarray:
    """A column for each class, from A f + B with a column for each pair."""
    firsts = np.clip(expit(-exponents), _LEAST_CHANCE, 1 - _LEAST_CHANCE)
    if count == 2:
        return np.hstack([firsts, 1 - firsts])
    beats, (first, second) = np.zeros((len(firsts), count, count)), np.triu_indices(count, 1)
    beats[:, first, second], beats[:, second, first] = firsts, 1 - firsts
    # Minimise Σ (r_ji p_i − r_ij p_j)² subject to Σ p = 1.
    system, each = np.ones((len(firsts), count + 1, count + 1)), np.arange(count)
    system[:, :count, :count] = -beats * beats.transpose(0, 2, 1)
    system[:, each, each], system[:, count, count] = np.square(beats).sum(axis=1), 0.0
    right = np.zeros((len(firsts), count + 1, 1))
    right[:, count] = 1.0
    chances = np.maximum(np.linalg.solve(system, right)[:, :count, 0], _LEAST_CHANCE**2)
    return chances / chances.sum(axis=1, keepdims=True)
