"""Wrong labels, put into training rows on purpose."""

from typing import Literal, NamedTuple

import numpy as np

from l01bench.data.preparation import Matrix
from l01bench.errors import InputError

NoiseKind = Literal["uniform", "one-class", "farthest"]


class Flips(NamedTuple):
    kind: NoiseKind
    rate: float
    """The share of all the training labels."""


def flipped(X: Matrix, y: np.ndarray, flips: Flips, seed: int) -> np.ndarray:
    """The labels with some changed. With one seed, a higher rate flips a lower rate's rows too."""
    classes, codes = np.unique(y, return_inverse=True)
    random = np.random.default_rng(seed)
    order, count = random.permutation(len(y)), round(flips.rate * len(y))
    others = (codes + random.integers(1, len(classes), len(y))) % len(classes)
    if flips.kind == "one-class":
        order = order[codes[order] == np.bincount(codes).argmax()]
    elif flips.kind == "farthest":
        order = order[np.argsort(-_margins(X, codes)[order], kind="stable")]
    codes[order[:count]] = others[order[:count]]
    if count > len(order) or len(np.unique(codes)) < 2:
        raise InputError(
            f"flipping {count} of {len(y)} training labels ({flips.kind}) would use up a class; "
            "lower the rate"
        )
    return classes[codes]


def _margins(X: Matrix, codes: np.ndarray) -> np.ndarray:
    """How far each row is on its own side of a least-squares linear boundary."""
    from sklearn.linear_model import RidgeClassifier  # slow to import, and seldom needed

    scores = RidgeClassifier().fit(X, codes).decision_function(X)
    if scores.ndim == 1:
        return np.where(codes == 1, scores, -scores)
    is_own = codes[:, None] == np.arange(scores.shape[1])
    return scores[is_own] - np.where(is_own, -np.inf, scores).max(axis=1)
