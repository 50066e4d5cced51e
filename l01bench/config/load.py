"""Applying a config's profile and overrides, and checking it before any work."""

import re
from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from l01bench.config.document import Document, Location, Origin
from l01bench.config.extends import extended, is_bundled, narrowed, with_added_methods
from l01bench.config.papers import complete_paper
from l01bench.config.resolve_methods import resolve
from l01bench.config.schema import CONFIG_VERSION, Config, as_version
from l01bench.config.validation import check_meaning, check_size
from l01bench.config.yaml_parser import parse_document, read_document
from l01bench.errors import InputError, nearest
from l01bench.methods.factory import Factory

PROFILES = ("quick", "standard", "paper")
_QUICK_REPEATS = 2


@dataclass(frozen=True)
class Experiment:
    config: Config
    folder: Path
    """Relative paths in the config start here."""
    profile: str
    document: Document
    joins: str | None = None
    """The bundled experiment that it adds methods to."""
    warnings: list[str] = field(default_factory=list)

    @cached_property
    def factories(self) -> dict[str, tuple[Factory, dict[str, Any]]]:
        """Read once, so that an edit during a run changes nothing in it."""
        return {method.name: resolve(method, self.folder) for method in self.config.methods}


def load_experiment(
    path: Path, profile: str = "standard", overrides: Sequence[str] = (),
    own: Document | None = None,
) -> Experiment:  # fmt: skip
    """`own` stands for the file's contents."""
    given = own or read_document(path)

    def load(keys: int | None = None, changes: int | None = None) -> Experiment:
        """With only the first few of the file's keys, and of the overrides."""
        part = deepcopy(given)
        if keys is not None:
            part.values = {key: part.values[key] for key in ["extends", *named[:keys]]}
        return _loaded(extended(part, path), path.parent, profile, overrides[:changes])

    try:
        return load()
    except InputError as error:
        if not isinstance(given.values, dict) or "extends" not in given.values:
            raise
        bare = replace(given, values={"extends": given.values["extends"]})
        if not extended(bare, path).is_inherited(error):
            raise
        named = [key for key in given.values if key != "extends"]
        steps: list[tuple[str, Callable[[], Experiment]]] = [("", partial(load, 0, 0))]
        steps += [(str(given.origin((k,))), partial(load, n, 0)) for n, k in enumerate(named, 1)]
        steps += [(f"--set {each}", partial(load, None, n)) for n, each in enumerate(overrides, 1)]
        raise _blamed(error, steps) from None


def _blamed(error: InputError, steps: list[tuple[str, Callable[[], Experiment]]]) -> InputError:
    """An error in a config that is extended goes to the first change that brings it about."""
    for origin, load in steps:
        try:
            load()
        except InputError as other:
            if str(other) == str(error):
                return InputError(f"{origin}: this does not fit {error}") if origin else error
    return error


def _loaded(original: Document, folder: Path, profile: str, overrides: Sequence[str]) -> Experiment:
    profiles = original.values.pop("profiles", None) or {}
    if not isinstance(profiles, dict):
        raise original.error(("profiles",), "profiles must map a profile's name to its changes")
    document = _with_profile(original, profile, profiles.get(profile) or {})
    if profile == "quick" and "quick" not in profiles:
        complete_paper(document, folder)
        repeats = min(_parse(document).protocol.repeats, _QUICK_REPEATS)
        document.override("protocol.repeats", repeats, Origin("--profile quick", is_flag=True))
    apply_overrides(document, overrides)
    experiment, warnings = from_document(document, folder, profile), []
    # A mistake in another profile should show now, and not on the day of the long run.
    for name in profiles:
        if name != profile and original.age(("profiles", name)) == 0:
            try:
                complete_paper(other := _with_profile(original, name, profiles[name] or {}), folder)
                _parse(other)
            except InputError as error:
                warnings.append(f"The profile {name} would not run: {error}")
    joins = next((name for name, path in document.parents if is_bundled(path)), None)
    adds = any(method.added for method in experiment.config.methods)
    return replace(experiment, joins=joins if adds else None, warnings=warnings)


def apply_overrides(document: Document, overrides: Sequence[str]) -> None:
    for override in overrides:
        length = document.key_length(override)
        key, text = override[:length], override[length + 1 :]
        if length < 1:
            raise InputError(f"--set {override}: write KEY=VALUE, as in protocol.repeats=5")
        origin = Origin(f"--set {override}", is_flag=True)
        document.override(key.strip(), parse_document(text, origin.source).values, origin)


def from_document(document: Document, folder: Path, profile: str) -> Experiment:
    if not document.is_stored:
        complete_paper(document, folder)
    config = _parse(document)
    check_size(config, document)
    config = with_added_methods(narrowed(config, document), document, folder)
    check_meaning(config, document, folder)
    return Experiment(config, folder, profile, document)


def _with_profile(original: Document, name: str, changes: Any) -> Document:
    if name not in PROFILES:
        message = f"unknown profile {name!r}; {nearest(name, PROFILES)}"
        raise original.error(("profiles", name), message)
    if not isinstance(changes, dict):
        raise original.error(("profiles", name), f"profile {name} must map keys to new values")
    document = deepcopy(original)
    for key, value in changes.items():
        document.override(key, deepcopy(value), original.origins[("profiles", name, key)])
    return document


def _parse(document: Document) -> Config:
    version = as_version(document.values.get("version", CONFIG_VERSION))
    if isinstance(version, int) and version > CONFIG_VERSION:
        message = (
            f"config version {version} needs a newer l01bench; this one reads {CONFIG_VERSION}"
        )
        raise document.error(("version",), message)
    try:
        return Config.model_validate(document.values)
    except ValidationError as failure:
        # A misspelt key also makes the right one missing; the misspelling is the cause.
        error = min(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
    location: Location = error["loc"]
    keys = [key for key in location if isinstance(key, str) and key not in ("str", "int", "bool")]
    if error["type"] == "extra_forbidden":
        message = f"unknown key {keys[-1]!r}; {nearest(keys[-1], _keys_of(keys[:-1]))}"
    elif error["type"] == "missing":
        message = f"the key {'.'.join(keys)!r} is missing"
    elif error["type"] == "literal_error" and isinstance(error["input"], str):
        choices = re.findall(r"'([^']*)'", error["ctx"]["expected"]) or [str(CONFIG_VERSION)]
        message = (
            f"{'.'.join(keys)} cannot be {error['input']!r}; {nearest(error['input'], choices)}"
        )
    else:
        cause = re.sub(r"dictionary.*", "mapping", error["msg"]).replace("Input should", "must")
        cause = cause.removeprefix("Value error, ")
        message = f"{'.'.join(keys)}: {cause[0].lower()}{cause[1:]} (got {error['input']!r:.60})"
    raise document.error(location, message)


def _keys_of(keys: Sequence[str]) -> list[str]:
    section: Any = Config
    for key in keys:
        if key not in section.model_fields:  # a name of the user's own, such as a reading's
            continue
        pending = [section.model_fields[key].annotation]
        while not (isinstance(section := pending.pop(), type) and issubclass(section, BaseModel)):
            pending += get_args(section)
    names = [field.alias or name for name, field in section.model_fields.items()]
    return names if keys else [*names, "profiles", "extends"]
