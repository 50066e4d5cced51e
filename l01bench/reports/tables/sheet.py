"""A table as plain text, which any format can then escape."""

from dataclasses import dataclass
from typing import NamedTuple

ABSENT = "–"


class Text(NamedTuple):
    text: str
    bold: bool = False
    shows: tuple[str, ...] = ()
    """The data set, setting, method and metric of one of our values."""


@dataclass(frozen=True)
class Sheet:
    title: str
    header: list[str]
    body: list[list[Text]]
    labels: int
    """How many columns on the left are labels."""
    breaks: list[int]
    """The rows that start a group."""
    notes: list[str]
    conclusion: str = ""
