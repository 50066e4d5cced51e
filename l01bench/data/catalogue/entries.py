"""What is known of each data set: address, layout, shape, checksum and credit."""

from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal

import yaml

from l01bench.errors import InputError, nearest
from l01bench.resources import bundled

FORMAT_VERSION = 1


@dataclass(frozen=True)
class FileLayout:
    """How one copy of a data set is written."""

    format: Literal["delimited", "arff", "libsvm"] = "delimited"
    delimiter: str = ","
    header: bool = False
    columns: list[str] = field(default_factory=list)
    # This copy's spelling of a label -> the catalogue's.
    labels: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class PackageCopy:
    """A file inside an installed Python package."""

    package: str
    path: str
    layout: FileLayout
    reordered: bool = False
    # False for a package that serves if it is there, but whose pins would break an environment.
    advised: bool = True


@dataclass(frozen=True)
class DataFile:
    """One file: its path in the cache and the mirror, its address and what it must hold."""

    path: str
    rows: int
    classes: dict[str | int, int] | None = None
    url: str | None = None
    member: str | None = None
    # Of the unpacked bytes, and only where those are known to be upstream's own.
    sha256: str | None = None
    uci_id: int | None = None
    copies: list[PackageCopy] = field(default_factory=list)


@dataclass(frozen=True)
class Entry:
    """A data set: a training file and perhaps a test file, or else other sets joined."""

    name: str
    rows: int
    features: int
    credit: str
    layout: FileLayout
    label: str = "label"
    train: DataFile | None = None
    test: DataFile | None = None
    # Label -> the data set whose rows get it.
    join: dict[str, str] = field(default_factory=dict)
    drop: list[str] = field(default_factory=list)
    # Text column -> value -> the number that stands for it when the column is a feature.
    codes: dict[str, dict[str, int]] = field(default_factory=dict)
    # Row, counted from 1 -> column -> the right value.
    corrections: dict[int, dict[str, float]] = field(default_factory=dict)
    page: str | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def files(self) -> list[DataFile]:
        return [file for file in (self.train, self.test) if file]

    @property
    def feature_names(self) -> list[str]:
        if self.layout.format == "libsvm":
            return [f"x{i}" for i in range(1, self.features + 1)]
        return [name for name in self.layout.columns if name not in (self.label, *self.drop)]


@cache
def catalogue() -> dict[str, Entry]:
    """Every data set, by name."""
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    entries = {}
    for path in sorted(bundled("datasets").glob("*.yaml"), reverse=True):
        document = yaml.load(path.read_bytes(), loader)
        if document.get("version") != FORMAT_VERSION:
            raise InputError(f"{path}: is not a catalogue of format version {FORMAT_VERSION}")
        for name, fields in document["datasets"].items():
            entries[name] = _entry(name, fields)
    return entries


def entry(name: str) -> Entry:
    if name not in catalogue():
        raise InputError(f"unknown data set {name!r}; {nearest(name, catalogue())}")
    return catalogue()[name]


def _entry(name: str, fields: dict[str, Any]) -> Entry:
    layout = FileLayout(**fields["layout"])
    built: dict[str, Any] = {"name": name, "layout": layout}
    for part in ("train", "test"):
        if file := fields.get(part):
            copies = [_copy(copy, layout) for copy in file.get("copies", [])]
            built[part] = DataFile(**file | {"copies": copies})
            built.setdefault("rows", file["rows"])
    return Entry(**fields | built)


def _copy(fields: dict[str, Any], original: FileLayout) -> PackageCopy:
    """A copy states only how its layout differs from the original's."""
    built: dict[str, Any] = {"layout": replace(original, **fields.get("layout", {}))}
    return PackageCopy(**fields | built)
