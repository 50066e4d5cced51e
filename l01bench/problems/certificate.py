"""The outcome of checking a point's optimality, apart from the solver that found it."""

from dataclasses import dataclass
from math import inf, isnan


@dataclass(frozen=True)
class Certificate:
    residual: float
    holds: bool
    applies: bool = True
    """False when the theory behind the certificate does not cover this problem."""
    reason: str = ""
    """Why it does not hold, or does not apply."""

    @classmethod
    def from_worst(cls, faults: dict[str, float], tol: float) -> "Certificate":
        """`faults` gives the size of each way in which the point can fail."""
        reason = max(faults, key=lambda name: inf if isnan(faults[name]) else faults[name])
        holds = bool(faults[reason] < tol)
        return cls(float(faults[reason]), holds, reason="" if holds else reason)
