"""Dealing whole groups of rows into parts, with the classes in proportion.

scikit-learn's StratifiedGroupKFold sorts the groups by their class counts before it deals them, so
groups of unequal sizes get much the same split under every seed. Repeats would then agree too
well, and their intervals be too narrow. Here the order is random.
"""

from collections.abc import Sequence

import numpy as np

_DEALT_WITH_CARE = 2000


def deal(y: np.ndarray, groups: np.ndarray, shares: Sequence[float], seed: int) -> np.ndarray:
    """The part of each row. A class reaches every part if it has groups enough, largest first."""
    random, target = np.random.default_rng(seed), np.divide(shares, sum(shares))
    _, codes, counts = np.unique(y, return_inverse=True, return_counts=True)
    groups, weights = np.unique(groups, return_inverse=True)[1], 1 / counts[codes]

    # Of very many groups the light ones fall at random, and the others even out what they leave.
    heft = np.bincount(groups, weights)
    parts = random.choice(len(target), len(heft), p=target)
    shuffled = random.permutation(len(heft))
    careful = shuffled[np.sort(np.argsort(-heft[shuffled], kind="stable")[:_DEALT_WITH_CARE])]
    parts[careful] = len(target) + np.arange(len(careful))
    held = np.zeros((len(target) + len(careful), len(counts)))
    np.add.at(held, (parts[groups], codes), weights)

    # Each row of these is the share of every class that a part, or a group, holds.
    filled, waiting = held[: len(target)], held[len(target) :]
    for group, own in zip(careful, waiting, strict=True):
        crowding = np.where(filled > 0, filled + own / 2, 0) @ own / target
        parts[group] = np.lexsort((filled.sum(axis=1), -target, crowding.round(12)))[0]
        filled[parts[group]] += own
    return parts[groups]
