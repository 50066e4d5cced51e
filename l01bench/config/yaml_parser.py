"""YAML text, or Python's values, to a `Document`."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any

import yaml

from l01bench.config.document import DEEPEST, Document, Location, Origin
from l01bench.config.schema import TUPLE
from l01bench.data.files import read_bytes
from l01bench.data.text import decode
from l01bench.errors import InputError

MOST_BYTES = 1_000_000
MOST_VALUES = 100_000
_MOST_OPEN = 150
"""Values within one another. A merge opens one, and adds no level."""
_TAG = "tag:yaml.org,2002:"
_UNTAGGED, _TEXT, _TUPLE = f"{_TAG}untagged", f"{_TAG}str", f"{_TAG}python/tuple"

# YAML 1.2's rules. PyYAML follows 1.1, where 1e-3 is text, 010 is eight and the label no is False.
_WORDS = {"true": True, "false": False, "null": None, "~": None, "": None}
_LIMITS = {".inf": math.inf, "+.inf": math.inf, "-.inf": -math.inf, ".nan": math.nan}
_INTEGER = re.compile(r"[-+]?\d[\d_]{0,30}(?<!_)", re.ASCII)
_FLOAT = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
# Editors and web pages put these in; YAML would take them as part of the value.
_TYPOGRAPHY = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2212": "-", "\u200b": ""})


class _Loader(yaml.SafeLoader):
    def resolve(self, *_: Any) -> str:
        return _UNTAGGED


@lru_cache(maxsize=64)
def _nodes_of(text: str) -> yaml.Node | None:
    """Many configs extend the same few, and share their papers' files."""
    return yaml.compose(text.translate(_TYPOGRAPHY).rstrip("\x1a\n\t ") + "\n", _Loader)


def read_document(path: Path) -> Document:
    content = read_bytes(path, MOST_BYTES)
    document = parse_document(decode(content, str(path))[0], str(path))
    document.texts = {path: content}
    return document


def parse_document(text: str, name: str) -> Document:
    try:
        root = _nodes_of(text)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        cause = f"{error.context}, {error.problem}" if error.context else str(error.problem)
        if "'\\t'" in cause:
            cause = "a tab; indent and separate with spaces"
        cause += "; a command with {names} in it needs quotes here" * cause.endswith("got '{'")
        line = f", line {mark.line + 1}" if mark else ""
        raise InputError(f"{name}{line}: not valid YAML: {cause}") from None
    except yaml.reader.ReaderError as error:
        line_number = text.count("\n", 0, error.position) + 1
        raise InputError(f"{name}, line {line_number}: not valid YAML: {error.reason}") from None
    except RecursionError:
        raise InputError(f"{name}: nested more than {DEEPEST} levels deep") from None
    document = Document(name)
    builder = _Builder(document, characters=2 * max(len(text), MOST_BYTES))
    document.values = None if root is None else builder.build(root, ())
    return document


@dataclass
class _Builder:
    document: Document
    characters: int
    """How many more there is room for, as for `values`."""
    values: int = MOST_VALUES
    open_nodes: list[yaml.Node] = field(default_factory=list)

    def origin(self, node: yaml.Node) -> Origin:
        return Origin(self.document.name, node.start_mark.line + 1)

    def build(self, node: yaml.Node, at: Location) -> Any:
        if node in self.open_nodes:
            raise InputError(f"{self.origin(node)}: an alias makes this value a part of itself")
        self.values -= 1
        self.characters -= len(node.value) + len(str(at[-1] if at else ""))
        is_deep = len(at) > DEEPEST or len(self.open_nodes) > _MOST_OPEN
        if is_deep or min(self.values, self.characters) < 0:
            raise InputError(
                f"{self.origin(node)}: with its aliases expanded, the file has more than "
                f"{MOST_VALUES:,} values, {2 * MOST_BYTES:,} characters or {DEEPEST} levels"
            )
        self.document.origins.setdefault(at, self.origin(node))
        self.open_nodes.append(node)
        value = self._value(node, at)
        self.open_nodes.pop()
        return value

    def _value(self, node: yaml.Node, at: Location) -> Any:
        if isinstance(node, yaml.SequenceNode) and node.tag == _TUPLE:
            return {TUPLE: self._items(node, at)}
        if not node.tag.startswith(_TAG) or "python" in node.tag:
            raise InputError(
                f"{self.origin(node)}: YAML tags such as {node.tag!r} are not supported"
            )
        if isinstance(node, yaml.SequenceNode):
            return self._items(node, at)
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, at)
        if at[-1:] == ("sha256",):  # its digits may all be decimal
            return node.value or None
        is_text = node.tag == _TEXT or getattr(node, "style", None)
        return self._text(node) if is_text else _plain_value(node.value)

    def _text(self, node: yaml.Node) -> str:
        """JSON spells an emoji as two halves. No file can hold one half, nor a command a zero."""
        text = node.value.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
        if found := re.search("[\0\ud800-\udfff]", text):
            raise InputError(f"{self.origin(node)}: text cannot hold the character {found[0]!r}")
        return text

    def _items(self, node: yaml.SequenceNode, at: Location) -> list[Any]:
        return [self.build(item, (*at, i)) for i, item in enumerate(node.value)]

    def _mapping(self, node: yaml.MappingNode, at: Location) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: list[Any] = []
        for key, value in node.value:
            if not isinstance(key, yaml.ScalarNode):
                raise InputError(f"{self.origin(key)}: a key must be a plain name")
            key.value = self._text(key)
            if key.value == "<<":
                shared = self.build(value, at)
                merged += (parts := shared if isinstance(shared, list) else [shared])
                if not all(isinstance(part, dict) for part in parts):
                    raise InputError(f"{self.origin(key)}: << takes mappings")
            elif key.value in own:
                first = self.document.origins[(*at, key.value)].line
                raise InputError(
                    f"{self.origin(key)}: {key.value!r} is repeated (first on line {first})"
                )
            else:
                self.document.origins[(*at, key.value)] = self.origin(key)
                own[key.value] = self.build(value, (*at, key.value))
        return {name: item for part in (*reversed(merged), own) for name, item in part.items()}


def _plain_value(text: str) -> Any:
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if text.lower() in _LIMITS:
        return _LIMITS[text.lower()]
    if _INTEGER.fullmatch(text) and "__" not in text:
        return int(text)
    return float(text) if _FLOAT.fullmatch(text) else text


def as_yaml(value: Any, at: Location = ()) -> str:
    """Text that `parse_document` reads as this value, which is to stand `at` that place."""
    if len(at) > DEEPEST:
        raise InputError(f"the config holds itself, or is more than {DEEPEST} levels deep")
    if hasattr(value, "tolist"):  # from numpy
        value = value.tolist()
    if isinstance(value, Mapping):
        keys = (key if isinstance(key, str) else as_yaml(key, at).strip('"') for key in value)
        items = zip(keys, value.values(), strict=True)
        return "{" + ", ".join(f"{as_yaml(k)}: {as_yaml(v, (*at, k))}" for k, v in items) + "}"
    if isinstance(value, list | tuple | range):
        tag = "!!python/tuple " if isinstance(value, tuple) and _is_a_parameter(at) else ""
        return f"{tag}[{', '.join(as_yaml(item, (*at, k)) for k, item in enumerate(value))}]"
    if isinstance(value, float) and not math.isfinite(value):
        return {"inf": ".inf", "-inf": "-.inf", "nan": ".nan"}[str(value)]
    if isinstance(value, str | int | float | PathLike | None):
        return json.dumps(value, default=str, ensure_ascii=False)
    raise InputError(
        f"a config cannot hold {value!r}; save an estimator in a file, and name it as "
        "'file.py:Class'"
    )


def _is_a_parameter(at: Location) -> bool:
    """Elsewhere, as for the values of a grid, a tuple is one more way to write a list."""
    parts = [part for key in at for part in str(key).split(".")]
    return "params" in parts[:-1] or bool({"tune", "sweep"} & set(parts[:-2]))
