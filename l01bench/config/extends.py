"""Finding configs by name, and laying one over the config that it extends."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from l01bench.config.document import DEEPEST, Document
from l01bench.config.papers import PAPER_ENDING
from l01bench.config.yaml_parser import read_document
from l01bench.errors import InputError, nearest
from l01bench.resources import bundled
from l01bench.system.paths import expanded, relative

COPIES = "source"
"""The folder in which a run keeps its config and its methods' files."""


def bundled_configs() -> dict[str, Path]:
    return {path.stem: path for path in _configs_in(bundled("configs"))}


def is_bundled(path: Path) -> bool:
    return path.resolve().is_relative_to(bundled("configs").resolve())


def _configs_in(folder: Path) -> list[Path]:
    def is_a_copy(path: Path) -> bool:
        above = (folder / each for each in path.relative_to(folder).parents)
        return any(each.name == COPIES and (each.parent / "run.json").is_file() for each in above)

    found = [path for path in folder.rglob("*") if path.suffix in (".yaml", ".yml")]
    configs = [each for each in found if not (each.name.endswith(PAPER_ENDING) or is_a_copy(each))]
    return sorted(configs, key=lambda path: (len(path.parts), path))


def find_configs(names: Sequence[str]) -> list[Path]:
    """Each name is a file, a folder, a bundled config, a paper's id, or `all`."""
    known, paths = bundled_configs(), []
    groups = {path.name: path for path in bundled("configs").iterdir() if path.is_dir()}
    groups["all"] = bundled("configs")
    for name in names:
        path = expanded(name)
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


def read_config(path: Path) -> Document:
    """The file's values, laid over those of the config that it `extends`."""
    return extended(read_document(path), path)


def extended(own: Document, path: Path, extended_by: tuple[Path, ...] = ()) -> Document:
    if not isinstance(own.values, dict):
        raise InputError(f"{path}: a config is a mapping with the keys name, data and methods")
    values = {"name": path.stem} | own.values
    if "extends" not in values:
        return Document(own.name, values, own.places, texts=own.texts)
    name = str(values.pop("extends"))
    parent = path.parent / name if (path.parent / name).is_file() else bundled_configs().get(name)
    if parent is None:
        hint = nearest(name, bundled_configs())
        raise own.error(("extends",), f"no file or bundled experiment {name!r}; {hint}")
    if parent.resolve() in (*extended_by, path.resolve()):
        raise own.error(("extends",), f"{name} extends this config in turn")
    if len(extended_by) > 3 * DEEPEST:
        raise own.error(("extends",), f"more than {3 * DEEPEST} configs extend one another")

    document = extended(read_document(parent), parent, (*extended_by, path.resolve()))
    _rebase(document.values, parent.parent, path.parent)
    document.parents = [(str(document.values["name"]), parent), *document.parents]
    document.name, document.texts = own.name, document.texts | own.texts
    places, added = own.places, document.values.get("add_methods")
    if isinstance(added, list) and isinstance(values.get("add_methods"), list):
        values["add_methods"] = [*added, *values["add_methods"]]
        kept = {at: place for at, place in document.places.items() if at[:1] == ("add_methods",)}
        places = kept | {_shifted(at, len(added)): place for at, place in places.items()}
    plain = {key: value for key, value in values.items() if "." not in key}
    document.values |= plain
    document.places = {at: v for at, v in document.places.items() if at and at[0] not in plain}
    document.places |= places
    for key in [key for key in values if key not in plain]:
        document.override(key, values[key], own.places[key,])
    return document


def _shifted(at: tuple[Any, ...], count: int) -> tuple[Any, ...]:
    return (at[0], at[1] + count, *at[2:]) if at[1:] and at[0] == "add_methods" else at


def _rebase(values: dict[str, Any], old: Path, new: Path) -> None:
    """A parent's files stay beside it. One of the same name beside the child is taken first."""
    if old.resolve() == new.resolve():
        return

    def moved(name: Any) -> bool:
        return isinstance(name, str) and not (new / name).exists() and (old / name).exists()

    def items(key: str) -> list[dict[str, Any]]:
        listed = values.get(key) if isinstance(values.get(key), list) else [values.get(key)]
        return [item for item in listed or () if isinstance(item, dict)]

    for item in items("data") + items("paper"):
        for key in ("path", "test", "published"):
            if moved(item.get(key)):
                item[key] = relative(old / item[key], new)
    for item in items("methods") + items("add_methods"):
        module = str(item.get("estimator")).rpartition(":")[0]
        is_beside = module and (moved(module) or moved(module.replace(".", "/") + ".py"))
        if is_beside or item.get("command") or item.get("folder"):
            item["folder"] = relative(old / expanded(str(item.get("folder") or ".")), new)
