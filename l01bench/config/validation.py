"""The checks on a config that go beyond its shape: names, references, values and size."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import accumulate, chain
from math import prod
from pathlib import Path
from typing import Any

from l01bench.config.curve_names import check_curve_names
from l01bench.config.document import Document, Location
from l01bench.config.metrics import METRICS
from l01bench.config.resolve_methods import MethodError, resolve
from l01bench.config.schema import (
    Claim,
    Config,
    Contrast,
    Data,
    Exclusion,
    Figure,
    Method,
    Selection,
    Statistics,
    Table,
)
from l01bench.config.settings import (
    axes_of,
    noises_of,
    repeats_of,
    settings_of,
    splits_per_repeat,
)
from l01bench.config.task_checks import check_suits_task, check_task
from l01bench.data.catalogue.entries import catalogue
from l01bench.data.catalogue.remote import is_url
from l01bench.data.generators import GENERATORS, PLANAR
from l01bench.data.readers import READ_OPTIONS
from l01bench.errors import InputError, nearest
from l01bench.methods.builtin import searched
from l01bench.methods.command import GIVEN, Program, names_in
from l01bench.methods.factory import Factory
from l01bench.methods.tracebacks import users_line
from l01bench.problems.losses import LOSSES

MOST_TRIALS = 2_000_000
MOST_GRID_POINTS = 100_000
MOST_READINGS = 64
MOST_GENERATED_CELLS = 500_000_000
_SECTIONS = {"datasets": "data", "settings": "protocol", "methods": "methods"}
_FILE_NAME = re.compile(r"\w[\w .+=,()-]{0,99}")


def check_meaning(config: Config, document: Document, folder: Path) -> None:
    _check_file_name(document, ("name",), config.name)
    check_size(config, document)
    _check_distinct(document, "data", [data.title for data in config.data], "as")
    _check_distinct(document, "methods", [method.name for method in config.methods], "name")
    _check_protocol(config, document)
    for i, data in enumerate(config.data):
        _check_data(data, document, ("data", i) if ("data", i) in document.origins else ("data",))
    for i, method in enumerate(config.methods):
        _check_method(method, config, document, ("methods", i), folder)
    _check_outputs(config, document)
    check_task(config, document)
    check_curve_names(config, document)


def _check_name(
    document: Document, at: Location, what: str, name: str, known: Iterable[str]
) -> None:
    known = list(known)
    if name not in known:
        raise document.error(at, f"unknown {what} {name!r}; {nearest(name, known)}")


def _check_file_name(document: Document, at: Location, name: str) -> None:
    without_accents = "".join(c for c in name if not unicodedata.category(c).startswith("M"))
    if not _FILE_NAME.fullmatch(without_accents):
        raise document.error(
            at,
            f"{name!r} names a file or folder, so it must start with a letter or digit and hold "
            "at most 100 letters, digits, spaces and . _ - + = , ( )",
        )


def _check_distinct(document: Document, section: str, names: Sequence[str], key: str) -> None:
    seen = set()
    for i, name in enumerate(names):
        if name in seen:
            message = f"{name!r} appears twice in {section}; give one another {key!r}"
            raise document.error((section, i), message)
        seen.add(name)


def check_size(config: Config, document: Document) -> None:
    protocol = config.protocol
    splits = sum(repeats_of(protocol, data) for data in config.data) * splits_per_repeat(protocol)
    trials = (
        splits
        * len(noises_of(config))
        * len(config.methods)
        * prod(map(len, config.sweep.values()))
    )
    if trials > MOST_TRIALS:
        message = f"this is {trials:,} trials, and the limit is {MOST_TRIALS:,}"
        raise document.error(("sweep",) if config.sweep else ("protocol",), message)
    for i, method in enumerate(config.methods):
        points = prod(map(len, method.tune.values()))
        if points > MOST_GRID_POINTS:
            message = f"the grid has {points:,} points, and the limit is {MOST_GRID_POINTS:,}"
            raise document.error(("methods", i, "tune"), message)


def _check_protocol(config: Config, document: Document) -> None:
    protocol = config.protocol
    if protocol.kind == "sample" and not protocol.sizes:
        raise document.error(("protocol",), "kind: sample needs sizes: [[training, test], ...]")
    readers = {
        "train_rates": ("holdout", "official"), "folds": ("kfold",), "sizes": ("sample",),
        "test_scale": ("official",),
    }  # fmt: skip
    for key, kinds in readers.items():
        changed = getattr(protocol, key) != type(protocol).model_fields[key].default
        if changed and protocol.kind not in kinds:
            message = f"{key} belongs to kind: {kinds[0]}, and this is kind: {protocol.kind}"
            raise document.error(("protocol", key), message)
    if config.rank_by and protocol.kind == "whole":
        raise document.error(("rank_by",), "rank_by needs test rows, and kind: whole has none")
    labels = [setting.label for setting in settings_of(config)]
    if len(set(labels)) < len(labels):
        at = ("sweep",) if config.sweep else ("noise",) if config.noise else ("protocol",)
        raise document.error(at, "a rate, size or swept value is listed twice")


def _check_data(data: Data, document: Document, at: Location) -> None:
    own = [field.alias or name for name, field in Data.model_fields.items()]
    for key in data.model_extra or {}:
        _check_name(
            document, (*at, key), "key", key, [*own, *(READ_OPTIONS if data.is_file else ())]
        )
    if [data.name, data.path, data.url, data.openml, data.generate].count(None) != 4:
        raise document.error(at, "data needs exactly one of name, path, url, openml and generate")
    if data.url is not None and not is_url(data.url):
        raise document.error(
            (*at, "url"), "a url starts with https:// or http://; a file is a path"
        )
    if data.sha256 is not None and not (data.url and re.fullmatch("[0-9a-fA-F]{64}", data.sha256)):
        raise document.error((*at, "sha256"), "sha256 is 64 hexadecimal digits, and goes with url")
    if data.name is not None:
        _check_name(document, (*at, "name"), "data set", data.name, catalogue())
    if isinstance(data.test, str) and not (data.path or data.url):
        raise document.error(
            (*at, "test"), "a test file goes with path or url; here test is true or false"
        )
    if data.leak_label and data.name is None:
        raise document.error((*at, "leak_label"), "leak_label goes only with name")
    drawn = ("rows", "features", "outliers", "flipped")
    for key in ("label", "classes", "positive", "first_rows", "unique") if data.generate else drawn:
        if getattr(data, key) != Data.model_fields[key].default:
            side = "does not go" if data.generate else "goes only"
            raise document.error((*at, key), f"{key} {side} with generate")
    if data.generate is None:
        return
    _check_name(document, (*at, "generate"), "generator", data.generate, GENERATORS)
    if data.title in catalogue():
        raise document.error(at, f"generated data cannot take the name of the real {data.title!r}")
    if data.generate in PLANAR and data.features != 2:
        raise document.error((*at, "features"), f"{data.generate} has two features")
    if data.rows * data.features > MOST_GENERATED_CELLS:
        raise document.error(at, f"the limit is {MOST_GENERATED_CELLS:,} generated values")


def _check_method(
    method: Method, config: Config, document: Document, at: Location, folder: Path
) -> None:
    ways = [key for key in ("use", "estimator", "command") if getattr(method, key)]
    if len(ways) > 1:
        raise document.error(at, f"give {ways[0]} or {ways[1]}, not both")
    try:
        factory, implied = resolve(method, folder)
        names = factory.parameter_names()
    except ValueError as error:
        keys = error.keys if isinstance(error, MethodError) else ways or ["name"]
        raise document.error((*at, *keys), str(error)) from None

    given = given_values(method, config, at)
    if factory.program:
        _check_placeholders(factory.program, method, config, document, at)
    for place, name, _ in given:
        if names is not None and "__" not in name:
            _check_name(document, place, f"parameter of {method.name}:", name, names)
    given = [each for each in given if each[1] not in searched(factory.target, method.tune)]
    places = {name: place for place, name, _ in given}
    firsts = implied | {name: values[0] for _, name, values in given}
    model = _check_params(factory, firsts, document, at, places)
    check_suits_task(method, model, config, document, at)
    for place, name, values in given:
        for value in values[1:]:
            _check_params(factory, firsts | {name: value}, document, place, places)
    if method.balance and "class_weight" in firsts:
        raise document.error((*at, "balance"), "give balance or class_weight, not both")
    if method.tuned_as:
        tuners = [each.name for each in config.methods if each.tune or not each.tuned_as]
        _check_name(document, (*at, "tuned_as"), "method to tune as:", method.tuned_as, tuners)
    for name in config.grid_of(method) if names is not None else ():
        if "__" not in name:
            _check_name(
                document, (*at, "tuned_as"), f"parameter of {method.name}:", name, names or ()
            )
    place = (*at, "may_time_out")
    for title in () if document.was_replaced("data", place) else method.may_time_out:
        _check_name(document, place, "data set", title, _titles(config))


def _check_placeholders(
    program: Program, method: Method, config: Config, document: Document, at: Location
) -> None:
    given = {name: place for place, name, _ in given_values(method, config, at)}
    known = [*given, *config.grid_of(method), *GIVEN["predict"]]
    for step, arguments in (("fit", program.fit), ("predict", program.predict)):
        for name in names_in(arguments):
            if name not in known:
                message = f"{{{name}}} has no value in params or tune; {nearest(name, known)}"
                raise document.error((*at, "command", step), message)
    for name, place in given.items():
        if name not in program.parameter_names():
            cause = "is ours to fill in" if name in GIVEN["predict"] else "is in neither command"
            raise document.error(place, f"{{{name}}} {cause}, so its value would have no effect")


def given_values(
    method: Method, config: Config, at: Location
) -> list[tuple[Location, str, list[Any]]]:
    """The place, name and values of each parameter that the config gives this method."""
    return [
        *(((*at, "params", name), name, [value]) for name, value in method.params.items()),
        *(((*at, "tune", name), name, values) for name, values in method.tune.items()),
        *(
            (("sweep", name), name, v)
            for name, v in config.sweep.items()
            if name not in method.ignores
        ),
    ]


def _check_params(
    factory: Factory, params: dict[str, Any], document: Document, at: Location,
    places: dict[str, Location],
) -> Any:  # fmt: skip
    """Returns the model that they give."""
    try:
        model = factory.build(params)
        if not (hasattr(model, "fit") and hasattr(model, "predict")):
            raise InputError(f"{factory.target} has no fit and predict methods")
        if hasattr(model, "check_params"):
            model.check_params()
        elif hasattr(model, "_parameter_constraints"):  # scikit-learn's own estimators
            model._validate_params()
    except Exception as error:  # a user's constructor can raise anything
        message = ": ".join(filter(None, (users_line(error), str(error))))
        raise document.error(places.get(getattr(error, "name", ""), at), message) from None
    return model


def _titles(config: Config) -> list[str]:
    return [data.title for data in config.data]


def _check_outputs(config: Config, document: Document) -> None:
    sections: dict[Location, Sequence[Selection]] = {
        ("tables",): config.tables,
        ("figures",): config.figures,
        ("statistics",): config.statistics or [],
        ("contrasts",): config.contrasts,
    }
    for (section,), items in sections.items():
        _check_distinct(document, str(section), [getattr(item, "id", "") for item in items], "id")
    drawn = {figure.id for figure in config.figures} | {each.id for each in config.statistics or ()}
    for i, contrast in enumerate(config.contrasts):
        if contrast.id in drawn:
            raise document.error(("contrasts", i), f"a figure has the id {contrast.id!r} already")
    if config.paper:
        _check_file_name(document, ("paper", "id"), config.paper.id)
        sections["paper", "claims"] = config.paper.claims
        sections["paper", "not_comparable"] = config.paper.not_comparable
    known = {
        "datasets": _titles(config),
        "settings": [setting.label for setting in settings_of(config)],
        "methods": [method.name for method in config.methods],
    }
    for i, each in enumerate(config.paper.explains if config.paper else ()):
        own = Selection(datasets=each.datasets, methods=[each.row] if each.row else [])
        _check_selection(own, known, document, ("paper", "explains", i))
    for i, cap in enumerate(config.caps):
        _check_selection(cap, known, document, ("caps", i))
    for where, items in sections.items():
        for i, item in enumerate(items):
            if isinstance(item, Claim):
                _check_claim(item, config, known, document, (*where, i))
            elif isinstance(item, Exclusion):
                _check_selection(item, known, document, (*where, i))
            else:
                _check_output(item, known, document, (*where, i))
    for i, figure in enumerate(config.figures):
        _check_x(figure, config, document, ("figures", i, "x"))


def _check_x(figure: Figure, config: Config, document: Document, at: Location) -> None:
    axes = axes_of(config)
    if figure.x and figure.kind != "line":
        raise document.error(at, f"x belongs to kind: line, and this is kind: {figure.kind}")
    if figure.kind == "line" and not axes:
        raise document.error(at, "a line needs noise, a sweep or train_rates to run along")
    if figure.kind == "line" and figure.x not in axes:
        given = f", and not {figure.x!r}" * bool(figure.x)
        raise document.error(at, f"a line needs `x`, one of {', '.join(axes)}{given}")


def _check_caption(caption: str, document: Document, at: Location) -> None:
    """These mistakes would stop LaTeX far from their cause."""
    if re.search(r"[\x00-\x09\x0b-\x1f]", caption):
        message = "between double quotes YAML reads \\b or \\t as one character; use single quotes"
        raise document.error(at, f"the caption holds a control character: {message}")
    bare = re.sub(r"\\.", "", caption, flags=re.S)
    if bare.count("$") % 2 or "$$" in re.sub(r"\$[^$]+\$", "", re.sub(r"\\.", "x", caption)):
        raise document.error(at, "a formula in a caption is $...$, and a dollar sign is \\$")
    depths = list(accumulate(((c == "{") - (c == "}") for c in bare), initial=0))
    if min(depths) < 0 or depths[-1]:
        raise document.error(at, "the caption's braces do not match; a plain one is \\{ or \\}")


def _check_claim(
    claim: Claim, config: Config, known: dict[str, list[str]], document: Document, at: Location
) -> None:
    if prod(map(len, claim.readings.values())) > MOST_READINGS:
        raise document.error((*at, "readings"), f"a claim has at most {MOST_READINGS} readings")
    needed = {"steadier": 2, "rising": 1}.get(claim.relation, 0)
    if (needed or len(claim.parameters) == 2) and not (
        len(set(claim.parameters)) == needed == len(claim.parameters)
    ):
        message = "relation: steadier goes with two different swept parameters, and rising with one"
        raise document.error(at, message)
    if claim.bound is not None and (claim.methods or claim.parameters):
        raise document.error((*at, "bound"), "a claim with a bound has no methods or parameters")
    if (claim.same or claim.where == "draws") and (claim.bound is not None or needed):
        raise document.error(at, "same and where: draws compare methods, with no bound or sweep")
    if claim.same:
        _check_name(document, (*at, "same"), "metric", claim.same, METRICS)
    for _, read in claim.read_each_way():
        _check_name(document, (*at, "metric"), "metric", read.metric, METRICS)
        with_subject = read.model_copy(update={"methods": [read.method, *read.methods]})
        _check_selection(with_subject, known, document, at)
        for name in () if document.was_replaced("sweep", at) else (*read.when, *read.parameters):
            _check_name(document, at, "swept parameter", name, config.sweep)


def _check_selection(
    item: Selection, known: dict[str, list[str]], document: Document, at: Location
) -> None:
    """Names in a list that was replaced since are let through, and cover nothing."""
    for key, section in _SECTIONS.items():
        for name in () if document.was_replaced(section, at) else getattr(item, key):
            _check_name(document, (*at, key), key[:-1], name, known[key])


def _check_output(
    item: Selection, known: dict[str, list[str]], document: Document, at: Location
) -> None:
    for key, names in known.items():
        for name in getattr(item, key):
            _check_name(document, (*at, key), key[:-1], name, names)
    if hasattr(item, "id"):
        _check_file_name(document, (*at, "id"), item.id)
    metric = getattr(item, "metric", None)
    if (
        metric
        or isinstance(item, Contrast)
        or (isinstance(item, Figure) and item.kind in ("grid", "line", "means", "effort", "size"))
    ):
        _check_name(document, (*at, "metric"), "metric", metric or "", METRICS)
    if isinstance(item, Figure):
        for name in item.losses:
            _check_name(document, (*at, "losses"), "loss", name, LOSSES)
        for name in chain(*item.groups.values()):
            _check_name(document, (*at, "groups"), "data set", name, known["datasets"])
        for name in chain(*item.lines.values()):
            _check_name(document, (*at, "lines"), "method", name, known["methods"])
    if isinstance(item, Statistics) and item.method is not None:
        _check_name(document, (*at, "method"), "method", item.method, known["methods"])
    if isinstance(item, Contrast):
        if item.methods:
            raise document.error((*at, "methods"), "a contrast names its methods under pairs")
        for name in chain(*item.pairs):
            _check_name(document, (*at, "pairs"), "method", name, known["methods"])
    if isinstance(item, Table):
        for name in item.metrics:
            _check_name(document, (*at, "metrics"), "metric", name, METRICS)
        for name in () if isinstance(item.aside, bool) else item.aside:
            _check_name(document, (*at, "aside"), "metric", name, METRICS)
        for key in ("beside", "spread", "interval", "bold", "digits"):
            for name in getattr(item, key):
                _check_name(document, (*at, key), "metric of this table:", name, item.metrics)
        for name in chain(item.within_spread, *item.against_noise):
            _check_name(document, at, "method", name, known["methods"])
        _check_caption(item.caption, document, (*at, "caption"))
        _check_layout(item, known, document, at)


def _check_layout(
    table: Table, known: dict[str, list[str]], document: Document, at: Location
) -> None:
    placed = [*table.rows, *table.columns]
    if len(set(placed)) < len(placed):
        raise document.error(at, "rows and columns name the same thing twice")
    about_data = all(METRICS[name].kind == "data" for name in table.metrics)
    for key, names in (known | {"metrics": table.metrics}).items():
        shared = about_data and key in ("methods", "settings")
        if key[:-1] not in placed and len(getattr(table, key) or names) > 1 and not shared:
            raise document.error(at, f"there are several {key}: put {key[:-1]} in rows or columns")
