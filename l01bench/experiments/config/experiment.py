"""Finding a config, applying its profile and overrides, and checking it before any work."""

import re
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from l01bench.errors import InputError, nearest
from l01bench.experiments.config.document import Document, Location, parse_document, read_document
from l01bench.experiments.config.schema import CONFIG_VERSION, Config, as_version
from l01bench.experiments.config.validation import check_meaning
from l01bench.resources import bundled

PROFILES = ("quick", "standard", "paper")
_QUICK_REPEATS = 2


@dataclass(frozen=True)
class Experiment:
    config: Config
    folder: Path
    """Relative paths in the config start here."""
    profile: str
    document: Document


def bundled_configs() -> dict[str, Path]:
    return {path.stem: path for path in _configs_in(bundled("configs"))}


def _configs_in(folder: Path) -> list[Path]:
    found = [path for path in folder.rglob("*") if path.suffix in (".yaml", ".yml")]
    return sorted(found, key=lambda path: (len(path.parts), path))


def find_configs(names: Sequence[str]) -> list[Path]:
    """Each name is a file, a folder, a bundled config, a paper's id, or `all`."""
    known, paths = bundled_configs(), []
    groups = {path.name: path for path in bundled("configs").iterdir() if path.is_dir()}
    groups["all"] = bundled("configs")
    for name in names:
        path = Path(name).expanduser()
        if path.is_file():
            paths.append(path)
        elif path.is_dir() and _configs_in(path):
            paths += _configs_in(path)
        elif name in known:
            paths.append(known[name])
        elif name in groups:
            paths += _configs_in(groups[name])
        elif path.is_dir():
            raise InputError(f"{name}: the folder holds no .yaml file")
        else:
            hint = nearest(path.stem, [*known, *groups])
            raise InputError(f"{name}: no such file or bundled experiment; {hint}")
    return list(dict.fromkeys(paths))


def read_config(path: Path, extended_by: tuple[Path, ...] = ()) -> Document:
    """The file's values, laid over those of the config that it `extends`."""
    own = read_document(path)
    if not isinstance(own.values, dict):
        raise InputError(f"{path}: a config is a mapping with the keys name, data and methods")
    own.values.setdefault("name", path.stem)
    if "extends" not in own.values:
        return own
    name = str(own.values.pop("extends"))
    parent = path.parent / name if (path.parent / name).is_file() else bundled_configs().get(name)
    if parent is None:
        hint = nearest(name, bundled_configs())
        raise own.error(("extends",), f"no file or bundled experiment {name!r}; {hint}")
    if parent.resolve() in (*extended_by, path.resolve()):
        raise own.error(("extends",), f"{name} extends this config in turn")

    document = read_config(parent, (*extended_by, path.resolve()))
    document.name = own.name
    plain = {key: value for key, value in own.values.items() if "." not in key}
    document.values |= plain
    document.places = {at: v for at, v in document.places.items() if at and at[0] not in plain}
    document.places |= own.places
    for key in [key for key in own.values if key not in plain]:
        document.override(key, own.values[key], own.places[key,])
    return document


def load_experiment(
    path: Path, profile: str = "standard", overrides: Sequence[str] = ()
) -> Experiment:
    original = read_config(path)
    profiles = original.values.pop("profiles", None) or {}
    if not isinstance(profiles, dict):
        raise original.error(("profiles",), "profiles must map a profile's name to its changes")

    # A mistake in another profile should show now, and not on the day of the long run.
    documents = {
        name: _with_profile(original, name, profiles.get(name) or {})
        for name in dict.fromkeys(["standard", *profiles, profile])
    }
    for name, document in documents.items():
        if name != profile:
            _parse(document)
    document = documents[profile]
    if profile == "quick" and "quick" not in profiles:
        repeats = min(_parse(document).protocol.repeats, _QUICK_REPEATS)
        document.override("protocol.repeats", repeats, "--profile quick")
    apply_overrides(document, overrides)
    return from_document(document, path.parent, profile)


def apply_overrides(document: Document, overrides: Sequence[str]) -> None:
    for override in overrides:
        length = document.key_length(override)
        key, text = override[:length], override[length + 1 :]
        if length < 1:
            raise InputError(f"--set {override}: write KEY=VALUE, as in protocol.repeats=5")
        place = f"--set {override}"
        document.override(key.strip(), parse_document(text, place).values, place)


def from_document(document: Document, folder: Path, profile: str) -> Experiment:
    config = _parse(document)
    check_meaning(config, document, folder)
    return Experiment(config, folder, profile, document)


def stored_experiment(record: dict[str, Any], run: Path, folder: Path) -> Experiment:
    """The experiment of the run in the folder `run`. Its relative paths start at `folder`."""
    document = Document(str(run / "run.json"), record["config"], is_stored=True)
    return from_document(document, folder, record["profile"])


def _with_profile(original: Document, name: str, changes: Any) -> Document:
    if name not in PROFILES:
        message = f"unknown profile {name!r}; {nearest(name, PROFILES)}"
        raise original.error(("profiles", name), message)
    if not isinstance(changes, dict):
        raise original.error(("profiles", name), f"profile {name} must map keys to new values")
    document = deepcopy(original)
    for key, value in changes.items():
        document.override(key, deepcopy(value), original.places[("profiles", name, key)])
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
