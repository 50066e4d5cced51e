"""A table as plain text, which any format can then escape."""

from dataclasses import dataclass, field
from typing import NamedTuple

ABSENT = "–"
FOREIGN = "°"
"""Marks a time from another machine."""


class TableCell(NamedTuple):
    text: str
    bold: bool = False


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
    details: list[str] = field(default_factory=list)
    """Notes that only the files show."""
    is_aside: bool = False
    """Whether only the files show it."""
    footnotes: list[str] = field(default_factory=list)
    """The only notes that a manuscript prints: how to read it, and what may flatter it."""
    caption: str = ""
    """The author's own, in LaTeX."""
    printed_names: dict[str, str] = field(default_factory=dict)
    """What a manuscript prints for the settings, whose labels are spelt for configs."""

    @property
    def all_notes(self) -> list[str]:
        return [*self.notes, *self.details]
