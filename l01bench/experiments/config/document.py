"""A YAML file as plain values that remember their lines, and overrides by dotted key."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from l01bench.data.text import read_text
from l01bench.errors import InputError, nearest

Location = tuple[str | int, ...]
MOST_BYTES = 1_000_000
MOST_VALUES = 100_000
DEEPEST = 30

# YAML 1.2's rules. PyYAML follows 1.1, where 1e-3 is text, 010 is eight and the label no is False.
_WORDS = {"true": True, "false": False, "null": None, "~": None, "": None}
_INTEGER = re.compile(r"[-+]?\d[\d_]{0,30}(?<!_)", re.ASCII)
_FLOAT = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
# Editors and web pages put these in; YAML would take them as part of the value.
_TYPOGRAPHY = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2212": "-", "\u200b": ""})


@dataclass
class Document:
    name: str
    values: Any = None
    places: dict[Location, str] = field(default_factory=dict)

    def error(self, location: Location, message: str) -> InputError:
        """An error at the nearest enclosing value whose place is known."""
        return InputError(f"{self._place(location)}: {message}")

    def origin(self, location: Location) -> str:
        """The file, or the override, that a value came from."""
        return self._place(location).partition(", line ")[0]

    def _place(self, location: Location) -> str:
        while location and location not in self.places:
            location = location[:-1]
        return self.places.get(location, self.name)

    def override(self, key: str, value: Any, place: str) -> None:
        """Set `a.b.c`. A list item is chosen by its name, its index, or `*` for all.

        A mapping is merged into a mapping, and an empty one clears it.
        """
        self._assign(self.values, (), key.split("."), value, place)

    def _assign(self, holder: Any, at: Location, keys: list[str], value: Any, place: str) -> None:
        key, *rest = keys
        slots: list[Any] = [key]
        if isinstance(holder, list):
            slots = _items_named(holder, key, place)
        elif not isinstance(holder, dict):
            raise InputError(f"{place}: {at[-1]!r} is a single value and has no key {key!r}")
        for slot in slots:
            here = (*at, slot)
            if isinstance(holder, dict) and holder.get(slot) is None:
                holder[slot], self.places[here] = {}, place
            if isinstance(holder, list) and rest and isinstance(holder[slot], str):
                holder[slot] = {"name": holder[slot]}
            if rest:
                self._assign(holder[slot], here, rest, value, place)
            elif value and isinstance(value, dict) and isinstance(holder[slot], dict):
                for inner, item in value.items():
                    self._assign(holder[slot], here, inner.split("."), item, place)
            else:
                holder[slot] = value
                self.places = {k: v for k, v in self.places.items() if k[: len(here)] != here}
                self.places[here] = place


def _items_named(items: list[Any], key: str, place: str) -> list[int]:
    if key == "*":
        return list(range(len(items)))
    names = [
        str(
            item.get("as") or item.get("name") or item.get("id") if isinstance(item, dict) else item
        )
        for item in items
    ]
    if key in names:
        return [names.index(key)]
    if key.isdecimal() and int(key) < len(items):
        return [int(key)]
    raise InputError(f"{place}: the list has no item {key!r}; {nearest(key, names)}")


def read_document(path: Path) -> Document:
    return parse_document(read_text(path, max_bytes=MOST_BYTES), str(path))


def parse_document(text: str, name: str) -> Document:
    try:
        root = yaml.compose(text.translate(_TYPOGRAPHY).rstrip("\x1a\n\t ") + "\n", yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        cause = f"{error.context}, {error.problem}" if error.context else str(error.problem)
        if "'\\t'" in cause:
            cause = "a tab; indent and separate with spaces"
        line = f", line {mark.line + 1}" if mark else ""
        raise InputError(f"{name}{line}: not valid YAML: {cause}") from None
    except yaml.reader.ReaderError as error:
        line_number = text.count("\n", 0, error.position) + 1
        raise InputError(f"{name}, line {line_number}: not valid YAML: {error.reason}") from None
    except RecursionError:
        raise InputError(f"{name}: nested more than {DEEPEST} levels deep") from None
    document = Document(name)
    document.values = None if root is None else _Builder(document).build(root, ())
    return document


@dataclass
class _Builder:
    document: Document
    built: int = 0

    def place(self, node: yaml.Node) -> str:
        return f"{self.document.name}, line {node.start_mark.line + 1}"

    def build(self, node: yaml.Node, at: Location) -> Any:
        self.built += 1
        if self.built > MOST_VALUES or len(at) > DEEPEST:
            raise InputError(
                f"{self.place(node)}: with its aliases expanded, the file has more than "
                f"{MOST_VALUES:,} values or {DEEPEST} levels"
            )
        self.document.places.setdefault(at, self.place(node))
        if not node.tag.startswith("tag:yaml.org,2002:") or "python" in node.tag:
            raise InputError(
                f"{self.place(node)}: YAML tags such as {node.tag!r} are not supported"
            )
        if isinstance(node, yaml.SequenceNode):
            return [self.build(item, (*at, i)) for i, item in enumerate(node.value)]
        if isinstance(node, yaml.MappingNode):
            return self.mapping(node, at)
        return node.value if getattr(node, "style", None) else _plain_value(node.value)

    def mapping(self, node: yaml.MappingNode, at: Location) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(f"{self.place(key)}: a key must be a plain name")
            if key.value == "<<":
                shared = self.build(value, at)
                for part in shared if isinstance(shared, list) else [shared]:
                    if not isinstance(part, dict):
                        raise InputError(f"{self.place(key)}: << takes mappings")
                    merged = part | merged
            elif key.value in own:
                first = self.document.places[(*at, key.value)].rpartition(", ")[2]
                raise InputError(f"{self.place(key)}: {key.value!r} is repeated (first on {first})")
            else:
                self.document.places[(*at, key.value)] = self.place(key)
                own[key.value] = self.build(value, (*at, key.value))
        return merged | own


def _plain_value(text: str) -> Any:
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _INTEGER.fullmatch(text) and "__" not in text:
        return int(text)
    return float(text) if _FLOAT.fullmatch(text) else text
