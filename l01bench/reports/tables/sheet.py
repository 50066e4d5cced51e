"""A table as plain text, which any format can then escape."""

from dataclasses import dataclass
from typing import NamedTuple

ABSENT = "–"
FOREIGN = "°"
"""Marks a time from another machine."""


class TableCell(NamedTuple):
    text: str
    bold: bool = False
    shows: tuple[str, ...] = ()
    """The data set, setting, method and metric of one of our values."""


@dataclass(frozen=True)
class Sheet:
    title: str
    header: list[str]
    body: list[list[TableCell]]
    labels: int
    """How many columns on the left are labels."""
    breaks: list[int]
    """The rows that start a group."""
    notes: list[str]
    conclusion: str = ""
    is_last: bool = False
    """Whether a run shows it at its very end."""
