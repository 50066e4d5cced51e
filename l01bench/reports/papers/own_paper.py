"""The figures of a user's own paper, read before any work and matched to the config's cells."""

from collections.abc import Iterator

from l01bench.config.load import Experiment
from l01bench.config.schema import Config
from l01bench.config.settings import settings_of
from l01bench.errors import InputError, nearest
from l01bench.reports.results import Key, Values, numbered_values, tables_of
from l01bench.system.paths import expanded


def own_figures(experiment: Experiment) -> tuple[Values | None, list[str]]:
    """With a warning for each that names one of this config's tables, and nothing in it.

    An empty table stands for the one that shows the value, and an empty setting for the only one.
    """
    config = experiment.config
    if not (config.paper and config.paper.published):
        return None, []
    path = experiment.folder / expanded(config.paper.published)
    if not path.is_file():
        raise experiment.document.error(("paper", "published"), f"there is no file {path}")
    figures: Values = {}
    faults: list[tuple[bool, str]] = []
    lines = list(numbered_values(path))
    for line, given, value in lines:
        key = _completed(given, config)
        if key in figures:
            raise InputError(f"{path}, line {line}: {key} appears twice")
        if fault := next(_faults(key, config), None):
            is_ours = any(table.id == key.table for table in tables_of(config))
            faults.append((is_ours, f"{path}, line {line}: {fault}"))
        if given.table or not fault:
            figures[key] = value
    if len(faults) == len(lines):
        first = faults[0][1] if faults else f"{path}: it holds no figure"
        return figures, [f"No published figure matches this experiment. {first}"]
    return figures, [text for is_ours, text in faults if is_ours][:5]


def _completed(key: Key, config: Config) -> Key:
    settings = [each.label for each in settings_of(config)]
    if key.dataset not in [data.title for data in config.data]:
        return key
    if len(settings) == 1 and key.method and not key.setting:
        key = key._replace(setting=settings[0])
    showing = (table.id for table in tables_of(config) if key.metric in table.metrics)
    return key if key.table else key._replace(table=next(showing, ""))


def _faults(key: Key, config: Config) -> Iterator[str]:
    tables = {table.id: table for table in tables_of(config)}
    known = {
        "data set": (key.dataset, [data.title for data in config.data]),
        "table": (key.table, list(tables)),
        "setting": (key.setting, [each.label for each in settings_of(config)]),
        "method": (key.method, [config.printed_name(each.name) for each in config.methods]),
    }
    for what, (name, names) in known.items():
        if name not in names and (name or key.method) and (name or what != "table"):
            yield f"the config has no {what} {name!r}; {nearest(name, names)}"
    if key.table not in tables or key.metric not in tables[key.table].metrics:
        yield f"no table of the config shows this {key.metric}"
