"""Fitting a config's tables, figures and tests to the methods and data that it ends up with."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from l01bench.config.document import Document
from l01bench.config.metrics import METRICS
from l01bench.config.resolve_methods import resolve
from l01bench.config.schema import (
    Claim,
    Config,
    Contrast,
    Figure,
    Method,
    Selection,
    Table,
)
from l01bench.config.settings import settings_of
from l01bench.errors import InputError

Output = TypeVar("Output", bound=Selection)
_OUTPUTS = "tables", "figures", "statistics", "contrasts"
_SECTIONS = {
    "datasets": ("data",),
    "settings": ("protocol", "sweep", "sweep_names", "noise"),
    "methods": ("methods",),
}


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
    if isinstance(item, Figure):
        groups = {title: among("datasets", names) for title, names in item.groups.items()}
        changes["groups"] = {title: names for title, names in groups.items() if names}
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
