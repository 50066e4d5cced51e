"""`extends` and `add_methods`: laying a config over another, and refitting its tables."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from l01bench.config.document import DEEPEST, Document
from l01bench.config.metrics import METRICS
from l01bench.config.papers import PAPER_ENDING, PROBES, STUDIES
from l01bench.config.resolve_methods import resolve
from l01bench.config.schema import (
    Claim,
    Config,
    Contrast,
    Figure,
    Method,
    Selection,
    Statistics,
    Table,
)
from l01bench.config.settings import axes_of, settings_of
from l01bench.config.yaml_parser import read_document
from l01bench.errors import InputError, nearest
from l01bench.resources import bundled
from l01bench.system.paths import expanded, relative

COPIES = "source"
"""The folder in which a run keeps its config and its methods' files."""
Output = TypeVar("Output", bound=Selection)
_OUTPUTS = "tables", "figures", "statistics", "contrasts"
_SECTIONS = {
    "datasets": ("data",),
    "settings": ("protocol", "sweep", "sweep_names", "noise"),
    "methods": ("methods",),
}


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
    # The papers' own tables come first, then the probes one folder down, and then our studies.
    return sorted(configs, key=lambda path: (path.parent.name == STUDIES, len(path.parts), path))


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
        elif moved := _moved(path):
            paths.append(moved)
        elif path.is_dir():
            raise InputError(f"{name}: the folder holds no .yaml file")
        else:
            hint = nearest(path.stem, [*known, *groups])
            raise InputError(f"{name}: no such file or bundled experiment; {hint}")
    return list(dict.fromkeys(paths))


def _moved(path: Path) -> Path | None:
    """The probes were released in their papers' own folders, and those paths still find them."""
    probe = path.parent / PROBES / path.name
    return probe if probe.is_file() and is_bundled(probe) else None


def read_config(path: Path) -> Document:
    """The file's values, laid over those of the config that it `extends`."""
    return extended(read_document(path), path)


def extended(own: Document, path: Path, extended_by: tuple[Path, ...] = ()) -> Document:
    if not isinstance(own.values, dict):
        raise InputError(f"{path}: a config is a mapping with the keys name, data and methods")
    values = {"name": path.stem} | own.values
    if "extends" not in values:
        return Document(own.name, values, own.origins, texts=own.texts)
    name = str(values.pop("extends"))
    file = path.parent / name
    parent = file if file.is_file() else bundled_configs().get(name) or _moved(file)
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
    origins, added = own.origins, document.values.get("add_methods")
    if isinstance(added, list) and isinstance(values.get("add_methods"), list):
        values["add_methods"] = [*added, *values["add_methods"]]
        kept = {at: origin for at, origin in document.origins.items() if at[:1] == ("add_methods",)}
        origins = kept | {_shifted(at, len(added)): origin for at, origin in origins.items()}
    plain = {key: value for key, value in values.items() if "." not in key}
    document.values |= plain
    document.origins = {at: v for at, v in document.origins.items() if at and at[0] not in plain}
    document.origins |= origins
    for key in [key for key in values if key not in plain]:
        document.override(key, values[key], own.origins[key,])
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


def narrowed(config: Config, document: Document) -> Config:
    """An inherited output does without the names that a later file, or --set, has removed."""
    known = {
        "datasets": [data.title for data in config.data],
        "settings": [setting.label for setting in settings_of(config)],
        "methods": [method.name for method in (*config.methods, *config.add_methods)],
    }
    ages = {key: min(document.age((name,)) for name in names) for key, names in _SECTIONS.items()}
    changes: dict[str, Any] = {}
    for section in _OUTPUTS:
        kept = {}
        for i, item in enumerate(getattr(config, section) or ()):
            age = document.age((section, i))
            newer = [key for key in known if ages[key] < age]
            if isinstance(item, Table):
                ours, theirs = (document.age((section, i, key)) for key in ("metrics", "beside"))
                beside = [name for name in item.beside if name in item.metrics or ours >= theirs]
                item = item.model_copy(update={"beside": beside})
            is_line = isinstance(item, Figure) and item.kind == "line"
            if is_line and "settings" in newer and item.x not in axes_of(config):
                continue
            if (left := _narrowed(item, {key: known[key] for key in newer})) is not None:
                kept[i] = left
        if getattr(config, section):
            changes[section] = list(kept.values())
            document.renumber(section, section, {old: new for new, old in enumerate(kept)})
    return config.model_copy(update=changes)


def _narrowed(item: Output, known: dict[str, list[str]]) -> Output | None:
    def among(key: str, names: Sequence[str]) -> list[str]:
        return [name for name in names if name in known.get(key, names)]

    changes: dict[str, Any] = {key: among(key, getattr(item, key)) for key in known}
    if isinstance(item, Contrast):
        changes["pairs"] = [pair for pair in item.pairs if among("methods", pair) == pair]
    if any(getattr(item, key) and not left for key, left in changes.items()):
        return None
    if isinstance(item, Statistics) and item.method and not among("methods", [item.method]):
        return None
    if isinstance(item, Figure):
        groups = {title: among("datasets", names) for title, names in item.groups.items()}
        changes["groups"] = {title: names for title, names in groups.items() if names}
        lines = {title: among("methods", names) for title, names in item.lines.items()}
        changes["lines"] = {title: names for title, names in lines.items() if names}
    if isinstance(item, Table):
        changes["within_spread"] = among("methods", item.within_spread)
        noisy = (among("methods", names) for names in item.against_noise)
        changes["against_noise"] = [names for names in noisy if len(names) > 1]
    return item.model_copy(update=changes)


def with_added_methods(config: Config, document: Document, folder: Path) -> Config:
    """They go into every output but one that names some of them, and so has made its choice."""
    if not config.add_methods:
        return config
    before = [method.name for method in config.methods]
    added = [_as_added(method, config, folder) for method in config.add_methods]
    names = [method.name for method in added]
    changes: dict[str, Any] = {"methods": [*config.methods, *added], "add_methods": []}
    for section in _OUTPUTS:
        if items := getattr(config, section):
            changes[section] = [_with_room(_joined(item, names)) for item in items]
    if config.paper:
        claims = [_against(before, claim) for claim in config.paper.claims]
        changes["paper"] = config.paper.model_copy(update={"claims": claims})
    document.renumber("add_methods", "methods", {k: len(before) + k for k in range(len(added))})
    return config.model_copy(update=changes)


def _against(names: list[str], claim: Claim) -> Claim:
    """A paper's claim against "all the others" was not made about a later method."""
    if claim.methods or claim.parameters or claim.bound is not None or claim.method not in names:
        return claim
    return claim.model_copy(update={"methods": [name for name in names if name != claim.method]})


def _as_added(method: Method, config: Config, folder: Path) -> Method:
    ignores = method.ignores
    with suppress(InputError):  # the config's own check will name the place
        names = resolve(method, folder)[0].parameter_names() if config.sweep else None
        if names is not None:
            ignores = [name for name in config.sweep if name not in names or name in ignores]
    return method.model_copy(update={"added": True, "ignores": ignores})


def _joined(item: Output, names: list[str]) -> Output:
    if isinstance(item, Contrast) and not any(set(pair) & set(names) for pair in item.pairs):
        rivals = dict.fromkeys(second for _, second in item.pairs)
        pairs = [[name, rival] for name in names for rival in rivals]
        return item.model_copy(update={"pairs": item.pairs + pairs})
    shows_methods = getattr(item, "kind", "") not in ("points", "losses")
    if shows_methods and item.methods and not set(item.methods) & set(names):
        return item.model_copy(update={"methods": item.methods + names})
    return item


def _with_room(item: Output) -> Output:
    """A table of one method had no need to name it."""
    if not isinstance(item, Table) or "method" in (*item.rows, *item.columns):
        return item
    about_data = all(name in METRICS and METRICS[name].kind == "data" for name in item.metrics)
    if about_data or len(item.methods) == 1:
        return item
    return item.model_copy(update={"rows": [*item.rows, "method"]})
