"""One-vs-one voting."""

import warnings
from typing import Any

import numpy as np

from l01bench.numerics.compiling import compiled


def class_scores(pairwise: np.ndarray, classes: int, with_confidence: bool = True) -> np.ndarray:
    """Votes from one-vs-one values, where positive favours a pair's first class.

    Confidence adds less than half a vote, so it only breaks ties. This is scikit-learn's rule, as
    is the side that a value of exactly 0 takes.
    """
    votes, confidence = np.zeros((2, len(pairwise), classes))
    _count_votes(np.ascontiguousarray(pairwise), bool(with_confidence), votes, confidence)
    return votes + confidence / (3 * (np.abs(confidence) + 1)) if with_confidence else votes


def warn_if_ties_differ(model: Any, reader: str) -> None:
    """For a model that is exported to a reader which only counts votes."""
    if getattr(model, "break_ties", False) and len(model.classes_) > 2:
        message = (
            f"{reader} has no break_ties: where the votes tie it takes the first class, so it may "
            "answer otherwise than this model's predict"
        )
        warnings.warn(message, UserWarning, stacklevel=4)


@compiled
def _count_votes(
    pairwise: np.ndarray, zero_wins: bool, votes: np.ndarray, confidence: np.ndarray
) -> None:
    for i in range(len(pairwise)):
        pair = 0
        for first in range(votes.shape[1]):
            for second in range(first + 1, votes.shape[1]):
                value, pair = pairwise[i, pair], pair + 1
                wins = (value > 0) | ((value == 0) & zero_wins)
                votes[i, first] += wins
                votes[i, second] += not wins
                confidence[i, first] += value
                confidence[i, second] -= value
