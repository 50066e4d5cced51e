"""Finding a table's columns by name or position."""

import re
from dataclasses import replace

from l01bench.data.readers.cells import key
from l01bench.data.readers.column import Column, shown
from l01bench.errors import InputError, nearest


def named(columns: list[Column], notes: list[str]) -> dict[str, Column]:
    """The columns, each under a name of its own."""
    found: dict[str, Column] = {}
    for position, column in enumerate(columns):
        name = column.name or f"column {position}"
        while name in found:
            name += f" ({position})"
            notes.append(f"Renamed a second column {shown(column.name)} to {shown(name)}.")
        found[name] = replace(column, name=name)
    return found


def by_name(name: str, names: list[str]) -> str | None:
    """That name, or the only one that differs from it just by case or spaces."""
    if name in names:
        return name
    alike = [other for other in names if key(other) == key(name)]
    return alike[0] if len(alike) == 1 else None


def by_name_or_index(column: object, names: list[str], source: str) -> str:
    text = str(column)
    if not isinstance(column, int) and (name := by_name(text, names)) is not None:
        return name
    if not re.fullmatch(r"-?[0-9]{1,9}", text):
        raise InputError(f"{source}: has no column {text!r}; {nearest(text, names)}")
    if not -len(names) <= int(text) < len(names):
        raise InputError(f"{source}: has no column {text}; its columns are 0 to {len(names) - 1}")
    return names[int(text)]
