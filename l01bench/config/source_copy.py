"""A run's copy of its config and methods, and the experiment that a stored run describes."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any

from l01bench.config.document import Document
from l01bench.config.extends import COPIES
from l01bench.config.load import Experiment, from_document
from l01bench.config.papers import PUBLISHED
from l01bench.config.resolve_methods import resolve
from l01bench.config.schema import Config, Method
from l01bench.data.catalogue.remote import is_url
from l01bench.errors import InputError
from l01bench.methods.user_files import common_folder, within, write_code
from l01bench.resources import bundled
from l01bench.system.paths import absolute, expanded, relative


def keep_copies(experiment: Experiment, run: Path, before: dict[str, Any]) -> dict[str, Any]:
    """Write them, and return their part of the record. `before` is the record that it replaces.

    They keep their places relative to one another, so the copy of the config runs as it is.
    """
    home, run = absolute(experiment.folder), absolute(run)
    ours = [bundled("configs").resolve(), bundled("results").resolve()]
    texts = {absolute(path): text for path, text in experiment.document.texts.items()}
    files = {
        path: text
        for path, text in texts.items()
        if path.parent != run and not any(map(path.resolve().is_relative_to, ours))
    }
    methods = {
        method.name: (method, absolute(home / expanded(method.folder or ".")), code)
        for method in experiment.config.methods
        if (code := experiment.factories[method.name][0].code)
    }
    for _, _, code in methods.values():
        files |= code.paths()
    folders = [folder for _, folder, _ in methods.values()]
    top = common_folder([home, *folders, *(path.parent for path in files)])

    def place(path: Path) -> str:
        return (COPIES / within(path, top)).as_posix()

    names = {place(path): text for path, text in files.items()}
    for name in set(before.get("copies", ())) - set(names):
        if absolute(run / name).is_relative_to(run / COPIES):
            (run / name).unlink(missing_ok=True)
    for name, text in names.items():
        write_code(run / name, text)
    for folder in folders:
        (run / place(folder)).mkdir(parents=True, exist_ok=True)
    record: dict[str, Any] = {"copies": sorted(names)} if names else {}
    if methods:
        record["code"] = {
            name: {"digest": code.digest, "copy": _in_copy(method, folder, place, set(files))}
            for name, (method, folder, code) in methods.items()
        }
    config = experiment.config
    if any(data.path for data in config.data) or any(each.is_users for each in config.methods):
        record["config_folder"] = relative(home.resolve(), run.resolve())
    return record


def _in_copy(
    method: Method, folder: Path, place: Callable[[Path], str], copied: set[Path]
) -> dict[str, Any]:
    """The keys of the method that differ in the copy, where no path is absolute."""

    def moved(text: str, always: bool = False) -> str:
        path = expanded(text)
        if not path.is_absolute() or not (always or absolute(path) in copied):
            return text
        return relative(Path(place(absolute(path))), Path(place(folder)))

    keys: dict[str, Any] = {"folder": place(folder)}
    keys["files"] = [moved(pattern, always=True) for pattern in method.files]
    if method.estimator:
        file, _, name = method.estimator.rpartition(":")
        keys["estimator"] = f"{moved(file)}:{name}"
    if command := method.command:
        steps = {"fit": command.fit, "predict": command.predict}
        keys["command"] = command.model_dump() | {k: [*map(moved, v)] for k, v in steps.items()}
    return keys


def stored_experiment(
    record: dict[str, Any], run: Path, as_run: bool = False, data_folder: Path | None = None
) -> Experiment:
    """A method is read from where it was, or if it is gone or with `as_run`, from the copy."""
    values, config = deepcopy(record["config"]), Config.model_validate(record["config"])
    home = Path(relative(run.resolve() / record.get("config_folder", "."), Path.cwd()))
    warnings = []
    for method, stored in zip(config.methods, values["methods"], strict=True):
        if kept := record.get("code", {}).get(method.name):
            now = None if as_run else _digest_now(method, home)
            if now is None:
                stored |= kept["copy"] | {"folder": str(absolute(run / kept["copy"]["folder"]))}
            elif now != kept["digest"]:
                warnings.append(
                    f"The code of {method.name} has changed since the run, and is used as it is "
                    "now. `l01bench check --as-run` uses the run's own copy."
                )
    places = [*filter(None, [data_folder]), home, run / COPIES, run, run / "..", Path()]
    for data, stored in zip(config.data, values["data"], strict=True):
        for key in ("path", "test") if data.path else ():
            if isinstance(name := stored.get(key), str) and not is_url(name):
                stored |= {key: _data_file(name, home, places), "as": data.title}
    if config.paper and config.paper.published:
        values["paper"]["published"] = str(absolute(run / PUBLISHED))
    document = Document(str(run / "run.json"), values, is_stored=True)
    experiment = from_document(document, home, record["profile"])
    return replace(experiment, joins=record.get("joins"), warnings=warnings)


def _digest_now(method: Method, home: Path) -> str | None:
    try:
        code = resolve(method, home)[0].code
    except InputError:
        return None
    return code.digest if code and (code.files or code.libraries) else None


def _data_file(name: str, home: Path, places: list[Path]) -> str:
    """By its path or its bare name. The data's fingerprint will show if it is another file."""
    given = expanded(name)
    if places[0] == home and (home / given).is_file():
        return name
    found = (place / each for place in places for each in (given, given.name))
    return next((str(absolute(path)) for path in found if path.is_file()), name)
