"""The papers that a config can be compared with."""

from typing import NamedTuple


class Citation(NamedTuple):
    authors: str
    title: str


PAPERS = {
    "li-song-newton": Citation(
        "Li and Song",
        "Newton Method for Soft Quadratic Surface Support Vector Machine with 0-1 Loss Function",
    ),
    "niu-sssnal": Citation(
        "Niu, Wang, Tang, Wang and Song",
        "A sparse semismooth Newton based augmented Lagrangian method for large-scale support "
        "vector machines",
    ),
    "tian-so-ramp": Citation("Tian and So", "Computing D-Stationary Points of ρ-Margin Loss SVM"),
    "mo-ye-splitting": Citation(
        "Mo and Ye", "Splitting method for support vector machine with lower semi-continuous loss"
    ),
    "wu-admm": Citation(
        "Wu, Yang and Ye",
        "Nonlinear kernel-free quadratic hyper-surface support vector machine with 0-1 loss "
        "function",
    ),
}
