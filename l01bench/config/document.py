"""A config as plain values that remember their lines, and overrides by dotted key."""

import re
from copy import deepcopy
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any, NamedTuple

from l01bench.config.class_weights import is_class_weight
from l01bench.data.catalogue.remote import file_name
from l01bench.errors import InputError, nearest

Location = tuple[str | int, ...]
DEEPEST = 30


class Origin(NamedTuple):
    """Where a value was written."""

    source: str
    """A file, or a flag with its argument."""
    line: int | None = None
    is_flag: bool = False

    def __str__(self) -> str:
        return self.source if self.line is None else f"{self.source}, line {self.line}"

    def __deepcopy__(self, _: object) -> "Origin":
        return self


class ConfigError(InputError):
    def __init__(self, origin: Origin, cause: str) -> None:
        super().__init__(origin, cause)
        self.origin, self.cause = origin, cause

    def __str__(self) -> str:
        return f"{self.origin}: {self.cause}"


@dataclass
class Document:
    name: str
    values: Any = None
    origins: dict[Location, Origin] = field(default_factory=dict)
    is_stored: bool = False
    """From a run's record, which does not say where each value came from."""
    parents: list[tuple[str, Path]] = field(default_factory=list)
    """The name and file of each config that it extends, the nearest first."""
    texts: dict[Path, bytes] = field(default_factory=dict)
    """Each file that it was read from."""

    def error(self, location: Location, message: str) -> InputError:
        """An error at the nearest enclosing value whose place is known."""
        return ConfigError(self.origin(location), message)

    def was_replaced(self, section: str, user: Location) -> bool:
        """Whether a list may have been set by another file than one that refers to it, or by --set.

        A config that extends a bundled one must go on working when that gains a row with a claim.
        """
        return self.is_stored or self.origin((section,)).source != self.origin(user).source

    def age(self, location: Location) -> int:
        """Of the last change here: -1 from --set, 0 from this file, 1 from its parent and so on."""
        ages = {str(path): k for k, (_, path) in enumerate(self.parents, 1)} | {self.name: 0}
        inside = (origin for at, origin in self.origins.items() if at[: len(location)] == location)
        found = (-1 if each.is_flag else ages.get(each.source, 0) for each in inside)
        return min(found, default=len(ages))

    def is_inherited(self, error: InputError) -> bool:
        inherited = [str(path) for _, path in self.parents]
        return isinstance(error, ConfigError) and error.origin.source in inherited

    def as_own(self, error: InputError) -> InputError:
        """One in a config that is extended goes to the line that extends it."""
        if not self.is_inherited(error):
            return error
        return self.error(("extends",), f"this does not fit {error}")

    def renumber(self, old: str, new: str, numbers: dict[int, int]) -> None:
        """Follow the items of a list to their new places."""
        moved = {at: origin for at, origin in self.origins.items() if at[1:] and at[0] == old}
        self.origins = {at: origin for at, origin in self.origins.items() if at not in moved}
        for (_, i, *rest), origin in moved.items():
            if isinstance(i, int) and i in numbers:
                self.origins[new, numbers[i], *rest] = origin

    def origin(self, location: Location) -> Origin:
        while location and location not in self.origins:
            location = location[:-1]
        return self.origins.get(location, Origin(self.name))

    def override(self, key: str, value: Any, origin: Origin) -> None:
        """Set `a.b.c`. A list item is chosen by its name, its index, or `*` for all.

        A name may have dots of its own. A mapping is merged into a mapping, and an empty one
        clears it.
        """
        keys, data = key.split(".", DEEPEST), self.values.get("data")
        added = self.values.get("add_methods")
        if keys[0] == "data" and isinstance(data, dict | str):  # one data set, written bare
            name, rest = _first_name([data], keys[1:] or [""])
            if rest and name in ("*", "0", *_names_in([data])) and name not in _as_mapping(data):
                keys = ["data", *rest]
            if keys[1:]:
                self.values["data"] = _as_mapping(data)
        if keys[0] == "methods" and keys[1:] and isinstance(added, list):
            if _first_name(self._every_method(), keys[1:])[0] in _names_in(added):
                keys[0] = "add_methods"
            elif keys[1] == "*" and origin.is_flag:
                self._assign(self.values, (), ["add_methods", *keys[1:]], deepcopy(value), origin)
        self._assign(self.values, (), keys, value, origin)

    def _every_method(self) -> list[Any]:
        lists = (self.values.get(key) for key in ("methods", "add_methods"))
        return [method for each in lists if isinstance(each, list) for method in each]

    def key_length(self, setting: str) -> int:
        """Where the key of KEY=VALUE ends. The name of an item may hold = too, as in C=0.5."""
        section = setting.partition(".")[0]
        items = self._every_method() if section == "methods" else self.values.get(section)
        names = _names_in(items) if isinstance(items, list) else []
        starts = [f"{section}.{name}" for name in names]
        known = [start for start in starts if setting.startswith((f"{start}.", f"{start}="))]
        return setting.find("=", max(map(len, known), default=0))

    def _assign(
        self, holder: Any, at: Location, keys: list[str], value: Any, origin: Origin
    ) -> None:
        if len(at) + len(keys) > DEEPEST:
            raise ConfigError(origin, f"the key goes more than {DEEPEST} levels deep")
        key, rest = _first_name(holder, keys)
        if isinstance(holder, dict) and any(map(is_class_weight, at[-2:])):
            key, rest = ".".join(keys), []  # a label may hold dots
        slots: list[Any] = [key]
        if isinstance(holder, list):
            slots = _items_named(holder, key, origin)
        elif not isinstance(holder, dict):
            raise ConfigError(origin, f"{at[-1]!r} is a single value and has no key {key!r}")
        for slot in slots:
            here = (*at, slot)
            if isinstance(holder, dict) and holder.get(slot) is None:
                holder[slot], self.origins[here] = {}, origin
            if isinstance(holder, list) and rest and isinstance(holder[slot], str):
                holder[slot] = _as_mapping(holder[slot])
            if rest:
                self._assign(holder[slot], here, rest, value, origin)
            elif value and isinstance(value, dict) and isinstance(holder[slot], dict):
                for inner, item in value.items():
                    self._assign(holder[slot], here, inner.split("."), item, origin)
            else:
                holder[slot] = value
                self.origins = {k: v for k, v in self.origins.items() if k[: len(here)] != here}
                self.origins[here] = origin


def _as_mapping(item: str | dict[str, Any]) -> dict[str, Any]:
    return {"name": item} if isinstance(item, str) else item


def _first_name(holder: Any, keys: list[str]) -> tuple[str, list[str]]:
    """The longest run of keys that is a name in the holder, and the keys after it."""
    names = _names_in(holder) if isinstance(holder, list | dict) else []
    runs = [".".join(keys[:count]) for count in range(1, len(keys) + 1)]
    found = [run for run in runs if run in names]
    if not found and isinstance(holder, list) and not (keys[0] == "*" or keys[0].isdecimal()):
        # So that the error quotes the whole of a misspelt name.
        found = [max(runs, key=lambda run: _likeness(run, names))]
    key = found[-1] if found else keys[0]
    return key, keys[runs.index(key) + 1 :]


def _likeness(text: str, names: list[str]) -> float:
    return max((SequenceMatcher(None, text, name).ratio() for name in names), default=0)


def _names_in(holder: list[Any] | dict[str, Any]) -> list[str]:
    def name_of(item: Any) -> Any:
        if not isinstance(item, dict):
            return item
        file = re.split(r"[/\\]", str(item["path"]))[-1] if item.get("path") else None
        if item.get("url") or item.get("openml"):
            file = file_name(str(item["url"])) if item.get("url") else f"openml-{item['openml']}"
        names = (*map(item.get, ("as", "name", "id", "generate")), file)
        return next((name for name in names if name is not None), "")

    return [str(name_of(item)) for item in holder]


def _items_named(items: list[Any], key: str, origin: Origin) -> list[int]:
    if key == "*":
        return list(range(len(items)))
    names = _names_in(items)
    if key in names:
        return [names.index(key)]
    if key.isdecimal() and int(key) < len(items):
        return [int(key)]
    raise ConfigError(origin, f"the list has no item {key!r}; {nearest(key, names)}")
