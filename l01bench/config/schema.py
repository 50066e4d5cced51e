"""The keys of a config. docs/configs.md describes them."""

import re
import shlex
import unicodedata
from collections.abc import Iterator
from itertools import product
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from l01bench.data.catalogue.remote import file_name
from l01bench.data.noise import NoiseKind
from l01bench.data.preparation import Scaling
from l01bench.data.readers.options import REGRESSION

CONFIG_VERSION = 1
TUPLE = "!tuple"
"""JSON has no tuples, so a parameter's is kept as a mapping of this one key to its items."""


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _named(value: Any) -> Any:
    return {"name": value} if isinstance(value, str) else value


def _as_text(value: Any) -> Any:
    return str(value) if isinstance(value, int | float) and not isinstance(value, bool) else value


def _as_whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def as_version(value: Any) -> Any:
    """Many tools write a version as "1" or 1.0."""
    is_number = isinstance(value, str) and re.fullmatch(r"[0-9]{1,9}(\.0)?", value.strip())
    return _as_whole(float(value) if is_number else value)


def _composed(text: str) -> str:
    """macOS stores é as e and an accent."""
    return unicodedata.normalize("NFC", text)


def _with_tuples(value: Any) -> Any:
    if isinstance(value, dict) and list(value) == [TUPLE]:
        return tuple(_with_tuples(_listed(value[TUPLE])))
    if isinstance(value, dict):
        return {key: _with_tuples(item) for key, item in value.items()}
    return list(map(_with_tuples, value)) if isinstance(value, list) else value


def _without_tuples(value: Any) -> Any:
    if isinstance(value, tuple):
        return {TUPLE: _without_tuples(list(value))}
    if isinstance(value, dict):
        return {key: _without_tuples(item) for key, item in value.items()}
    return list(map(_without_tuples, value)) if isinstance(value, list) else value


Parameter = Annotated[Any, BeforeValidator(_with_tuples)]
Text = Annotated[str, BeforeValidator(_as_text)]
Whole = Annotated[int, BeforeValidator(_as_whole), Field(ge=0)]
Count = Annotated[Whole, Field(ge=1)]
Digits = Annotated[Whole, Field(le=8)]
"""table.csv holds no more."""
Seconds = Annotated[float, Field(gt=0, le=1e8)]
Names = Annotated[list[Text], BeforeValidator(_listed)]
ClassList = Annotated[list[Any], BeforeValidator(_listed), Field(min_length=1)]
Grid = dict[str, Annotated[list[Parameter], BeforeValidator(_listed), Field(min_length=1)]]
ScoreName = Literal["mean_pct", "balanced_pct", "auc", "rmse", "mae"]
OF_CLASSES, OF_AMOUNTS = ("mean_pct", "balanced_pct", "auc"), ("rmse", "mae", "r2")
Dimension = Literal["dataset", "setting", "method", "metric"]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _empty_means_default(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        return {k: v for k, v in given.items() if v is not None or k not in cls.model_fields}


class Data(Section):
    """One of `name` (the catalogue), `path` (a file), `url`, `openml` and `generate`.

    Keys that are not listed here are options for the file reader.
    """

    model_config = ConfigDict(extra="allow")

    name: Text | None = None
    path: Text | None = None
    url: str | None = None
    sha256: Text | None = None
    openml: Count | None = None
    generate: str | None = None
    shown_as: Text | None = Field(None, alias="as")
    label: str | int | None = None
    classes: ClassList | None = None
    positive: ClassList | None = None
    first_rows: Count | None = None
    unique: bool = False
    leak_label: bool = False
    test: bool | str = True
    repeats: Count | None = None
    rows: Annotated[Count, Field(ge=2, le=10_000_000)] = 100
    features: Annotated[Count, Field(le=100_000)] = 2
    outliers: Annotated[Whole, Field(le=100_000)] = 0
    flipped: Annotated[Whole, Field(le=100_000)] = 0

    @property
    def title(self) -> str:
        file = self.path and self.path.replace("\\", "/").rpartition("/")[2]
        remote = file_name(self.url) if self.url else self.openml and f"openml-{self.openml}"
        return self.shown_as or self.name or self.generate or file or remote or ""

    @property
    def is_regression(self) -> bool:
        return (self.model_extra or {}).get("task") == REGRESSION

    @property
    def is_file(self) -> bool:
        """Whether the reader of users' files reads it."""
        return bool(self.path or self.url or self.openml)


class Protocol(Section):
    kind: Literal["holdout", "kfold", "official", "sample", "whole"] = "holdout"
    train_rates: Annotated[
        list[Annotated[float, Field(gt=0, lt=1)]], BeforeValidator(_listed), Field(min_length=1)
    ] = [0.8]
    folds: Annotated[Count, Field(ge=2)] = 10
    sizes: list[Annotated[list[Count], Field(min_length=2, max_length=2)]] = []
    repeats: Count = 1
    seed: Whole = 0
    test_scale: Literal["training", "own", "none"] = "training"


class Noise(Section):
    """Each kind at each rate is a setting. A rate of 0 is one setting, with clean labels."""

    kinds: Annotated[list[NoiseKind], BeforeValidator(_listed), Field(min_length=1)] = ["uniform"]
    rates: Annotated[
        list[Annotated[float, Field(ge=0, lt=0.5)]], BeforeValidator(_listed), Field(min_length=1)
    ]


class Tuning(Section):
    selection: Literal["nested", "pooled"] = "nested"
    folds: Annotated[Count, Field(ge=2)] = 3
    max_rows: Annotated[Count, Field(ge=10)] | None = None
    budget: Annotated[Count, Field(ge=2)] | None = None
    metric: ScoreName = "mean_pct"
    ties: Literal["middle", "first", "last"] = "middle"


def _as_arguments(value: Any) -> Any:
    """Quotes group words, and a backslash is itself. In a list, YAML reads {C} as a mapping."""
    if isinstance(value, str):
        words = shlex.shlex(value, posix=True)
        words.whitespace_split, words.commenters, words.escape = True, "", ""
        return list(words)

    def spelt(item: Any) -> Any:
        is_name = isinstance(item, dict) and list(item.values()) == [None]
        return f"{{{next(iter(item))}}}" if is_name else item

    return list(map(spelt, value)) if isinstance(value, list) else value


Arguments = Annotated[list[Text], BeforeValidator(_as_arguments), Field(min_length=1)]


class Command(Section):
    fit: Arguments
    predict: Arguments
    format: Literal["libsvm", "csv"] = "libsvm"


class Method(Section):
    name: Text
    use: str | None = None
    estimator: str | None = None
    command: Command | None = None
    files: Names = []
    """Those that it needs, and that reading its code would not find."""
    folder: Text | None = None
    """Where its paths start, and its command runs."""
    params: dict[str, Parameter] = {}
    tune: Grid = {}
    tuned_as: Text | None = None
    time_limit: Seconds | None = None
    may_time_out: Names = []
    published_as: Text | None = None
    balance: bool = False
    about: Text = ""
    ignores: Names = []
    """The swept parameters that it is not given."""
    aside: bool = False
    """Whether a brief config leaves it to each table's full form."""
    added: bool = False
    """By `add_methods`."""

    @property
    def is_users(self) -> bool:
        return bool(self.estimator or self.command)


class Selection(Section):
    """Which cells something is about. An empty list means all."""

    datasets: Names = []
    settings: Names = []
    methods: Names = []

    def covers(self, dataset: str, setting: str, method: str) -> bool:
        pairs = (self.datasets, dataset), (self.settings, setting), (self.methods, method)
        return all(not names or name in names for names, name in pairs)


class Cap(Selection):
    """Upper limits on the effort that some cells get. The last three are those of `tuning`."""

    repeats: Whole | None = None
    """With 0 the cells are not run."""
    folds: Annotated[Count, Field(ge=2)] | None = None
    max_rows: Annotated[Count, Field(ge=10)] | None = None
    budget: Annotated[Count, Field(ge=2)] | None = None


class Table(Selection):
    id: Text
    title: Text = ""
    caption: Text = ""
    """In LaTeX, where it stands for the title."""
    metrics: Annotated[Names, Field(min_length=1)]
    digits: dict[str, Digits] = {}
    """By the metric. One number stands for them all."""
    rows: list[Dimension] = ["dataset", "setting", "method"]
    columns: list[Dimension] = ["metric"]
    beside: Names = []
    spread: Names = []
    interval: Names = []
    bold: Names = []
    within_spread: Names = []
    against_noise: list[Annotated[Names, Field(min_length=2)]] = []
    aside: bool | Names = False
    """The metrics that a brief config leaves to the table's full form, or else the whole table."""

    @model_validator(mode="before")
    @classmethod
    def _one_number_for_all(cls, given: Any) -> Any:
        if not isinstance(given, dict) or isinstance(given.get("digits"), dict | None):
            return given
        metrics = map(str, _listed(given.get("metrics")))
        return given | {"digits": dict.fromkeys(metrics, given["digits"])}


class Figure(Selection):
    id: Text
    title: Text = ""
    kind: Literal[
        "points", "surfaces", "curves", "gaps", "grid", "line", "means", "effort", "size", "losses"
    ]
    metric: str = ""
    curves: Names = []
    against: Literal["step", "time"] = "step"
    x: Text = ""
    """What a line runs along: noise, train_size or a swept parameter."""
    losses: Names = []
    groups: dict[str, Names] = {}
    lines: dict[str, Names] = {}


class Statistics(Selection):
    """Average ranks, or with a `method` its signed-rank test against each of the others."""

    id: Text
    metric: str
    method: Text | None = None


class Contrast(Selection):
    """Each pair's first method less its second, split by split. `methods` is not used."""

    id: Text
    title: Text = ""
    metric: str
    pairs: Annotated[list[Annotated[Names, Field(min_length=2, max_length=2)]], Field(min_length=1)]
    relative: bool = False


class Reading(Section):
    """What one way of filling a gap in a paper changes in a claim."""

    method: Text | None = None
    methods: Names | None = None
    metric: str | None = None
    when: Grid = {}


class Claim(Selection):
    """That `method` is `relation` in `metric` than each of `methods`, or than `bound`.

    `steadier` says that the metric moves less with the first of `parameters` than with the second,
    and `rising` that it rises with the one parameter. The first of each of the `readings` is the
    main one, which gives the verdict.
    """

    id: Text = ""
    text: str
    gist: str = ""
    main: bool = False
    section: Text = ""
    method: Text
    published_as: Text | None = None
    """The method whose published figures stand beside it, if they are not its own."""
    metric: str
    relation: Literal["higher", "lower", "steadier", "rising"]
    bound: float | None = None
    parameters: Names = []
    same: str | None = None
    """A metric. Each method is taken in the first setting in which it reaches a common value."""
    where: Literal["most", "all", "some", "mean", "draws"] = "most"
    rivals: Literal["all", "most", "some"] = "all"
    least_rows: Whole = 0
    when: Grid = {}
    readings: dict[str, Annotated[dict[Text, Reading], Field(min_length=1)]] = {}

    def read_each_way(self) -> Iterator[tuple[dict[str, str], "Claim"]]:
        """The claim under every combination of its readings, with the choices that give it."""
        for names in product(*self.readings.values()):
            claim, choices = self, dict(zip(self.readings, names, strict=True))
            for choice, name in choices.items():
                reading = self.readings[choice][name]
                changes = reading.model_dump(exclude_none=True)
                claim = claim.model_copy(update=changes | {"when": claim.when | reading.when})
            yield choices, claim


class Exclusion(Selection):
    metrics: Names = []
    why: str


class Setup(Section):
    """What the paper says it did. A table's note lists where its run differs."""

    protocol: Protocol | None = None
    scale: Scaling | None = None
    tuning_folds: Count | None = None
    values: Grid = {}


class Explanation(Section):
    """A row that may show why the published figures of `methods` are far from ours.

    It must fit the paper's whole column. With `at_most` it is a constant classifier, and explains
    each figure that equals it.
    """

    row: Text | None = None
    """By default, the one with the published method's name."""
    cause: str
    methods: Names = []
    datasets: Names = []
    at_most: bool = False


class Paper(Section):
    id: str
    authors: Text = ""
    title: Text = ""
    published: Text | None = None
    """The file with its figures, unless it is a bundled paper."""
    repeats: Count = 1
    scored: bool = True
    counted: Names = []
    own: Names = []
    setup: Setup | None = None
    families: list[Names] = []
    explains: list[Explanation] = []
    reading: dict[str, Text] = {}
    not_comparable: list[Exclusion] = []
    claims: list[Claim] = []


class Config(Section):
    version: Annotated[Literal[1], BeforeValidator(as_version)] = 1
    name: Annotated[Text, AfterValidator(_composed)]
    title: Text = ""
    paper: Paper | None = None
    data: Annotated[
        list[Annotated[Data, BeforeValidator(_named)]],
        BeforeValidator(_listed),
        Field(min_length=1),
    ]
    scale: Scaling = "symmetric"
    protocol: Protocol = Protocol(repeats=10)
    noise: Noise | None = None
    sweep: Grid = {}
    sweep_names: dict[str, Text] = {}
    methods: Annotated[list[Annotated[Method, BeforeValidator(_named)]], Field(min_length=1)]
    add_methods: Annotated[
        list[Annotated[Method, BeforeValidator(_named)]], BeforeValidator(_listed)
    ] = []
    """Empty once the config is loaded, when they have joined `methods`."""
    tuning: Tuning = Tuning()
    caps: list[Cap] = []
    time_limit: Seconds | None = None
    refit_seconds: Annotated[float, Field(ge=0, le=1e4)] = 0.0
    tables: list[Table] = []
    figures: list[Figure] = []
    statistics: list[Statistics] | None = None
    contrasts: list[Contrast] = []
    rank_by: ScoreName | None = None
    brief: bool = False
    notes: Names = []
    departures: Names = []

    @model_validator(mode="before")
    @classmethod
    def _regression_tunes_on_rmse(cls, given: Any) -> Any:
        if not isinstance(given, dict) or not isinstance(tuning := given.get("tuning") or {}, dict):
            return given
        tasks = (each.get("task") for each in _listed(given.get("data")) if isinstance(each, dict))
        is_open = REGRESSION in tasks and tuning.get("metric") is None
        return given | {"tuning": tuning | {"metric": "rmse"}} if is_open else given

    @property
    def is_regression(self) -> bool:
        return self.data[0].is_regression

    @property
    def scores(self) -> tuple[str, ...]:
        """The metrics of a leaderboard."""
        return OF_AMOUNTS if self.is_regression else OF_CLASSES

    def printed_name(self, row: str) -> str:
        """The name under which the paper prints the figures of one of our rows."""
        return next((each.published_as for each in self.methods if each.name == row), None) or row

    def grid_of(self, method: Method) -> dict[str, list[Any]]:
        """Its own, or that of the method whose picks it takes."""
        others = (each.tune for each in self.methods if each.name == method.tuned_as)
        return method.tune or next(others, {})

    def paired_metrics(self) -> list[str]:
        """Those that tests and intervals need."""
        claims = self.paper.claims if self.paper else []
        claimed = [read.metric for claim in claims for _, read in claim.read_each_way()]
        claimed += [claim.same for claim in claims if claim.same]
        contrasted = [each.metric for each in self.contrasts]
        bounded = [metric for table in self.tables for metric in table.interval]
        ranked = self.scores if self.rank_by else ()
        return list(dict.fromkeys([*claimed, *contrasted, *bounded, *ranked]))

    def shows(self, metric: str) -> bool:
        """Whether any table, figure or test may need this metric."""
        others = [each.metric for each in (*self.figures, *(self.statistics or ()))]
        in_tables = any(metric in table.metrics for table in self.tables)
        return in_tables or metric in (*others, *self.paired_metrics())

    def plain(self) -> dict[str, Any]:
        """The config as it would be written in YAML, with every default filled in."""
        return _without_tuples(self.model_dump(by_alias=True))
