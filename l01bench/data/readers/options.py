"""The options that settle what a file leaves ambiguous."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

from l01bench.data.readers.cells import MISSING, Notation, key
from l01bench.errors import InputError, nearest

FORMATS = ("delimited", "xlsx", "arff", "libsvm")
DATE_ORDERS = ("day-first", "month-first")
CLASSIFICATION, REGRESSION = TASKS = "classification", "regression"
_ALIASES = {"csv": "delimited", "tsv": "delimited", "svmlight": "libsvm"}


@dataclass(frozen=True)
class ReadOptions:
    """None means that the file decides. docs/reading.md describes each option."""

    format: str | None = None
    member: str | None = None
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: bool | int | None = None
    missing: tuple[str, ...] = MISSING
    categorical: tuple[str | int, ...] = ()
    drop: tuple[str | int, ...] = ()
    keep: tuple[str | int, ...] = ()
    dates: str | None = None
    group: str | int | None = None
    """False means that there are no groups, and that none is to be guessed."""
    task: str | None = None
    drop_empty: bool | None = None
    labelled: bool = True
    """No option of the user's: it is False for rows that are yet to be labelled."""

    @property
    def gaps(self) -> frozenset[str]:
        """The cells that stand for a missing value."""
        return frozenset(map(key, ("", "?", *self.missing)))

    @property
    def own_gaps(self) -> frozenset[str]:
        """Those that the user named, which overrule even what a file declares."""
        return frozenset(() if self.missing is MISSING else map(key, self.missing))

    @property
    def has_group(self) -> bool:
        return self.group is not None and self.group is not False

    def notation(self) -> Notation | None:
        return Notation(self.decimal, True, self.gaps) if self.decimal else None

    @classmethod
    def checked(cls, given: Mapping[str, Any], source: str) -> "ReadOptions":
        """Options from a config or a caller, who may have given anything."""
        values: dict[str, Any] = {}
        for name, value in given.items():
            if name not in READ_OPTIONS:
                hint = nearest(name, READ_OPTIONS)
                raise InputError(f"{source}: unknown option {name!r}; {hint}")
            if value is None:
                continue
            items = tuple(value) if isinstance(value, list | tuple) else (value,)
            if name in ("categorical", "drop", "keep"):
                values[name] = items
            elif name == "missing":
                values[name] = tuple(map(str, items))
            else:
                values[name] = value if name in ("header", "group", "drop_empty") else str(value)
        if kind := values.get("format"):
            values["format"] = _ALIASES.get(kind, kind)
            if values["format"] not in FORMATS:
                raise InputError(f"{source}: unknown format {kind!r}; {nearest(kind, FORMATS)}")
        if values.get("decimal", ".") not in (".", ","):
            raise InputError(f"{source}: `decimal` must be '.' or ','")
        if values.get("dates", DATE_ORDERS[0]) not in DATE_ORDERS:
            raise InputError(f"{source}: `dates` must be {' or '.join(DATE_ORDERS)}")
        if (task := values.get("task", TASKS[0])) not in TASKS:
            raise InputError(f"{source}: unknown task {task!r}; {nearest(task, TASKS)}")
        if not isinstance(values.get("drop_empty", False), bool):
            raise InputError(f"{source}: `drop_empty` must be true or false")
        header = values.get("header", True)
        if header is not False and not (isinstance(header, int) and header > 0):
            raise InputError(f"{source}: `header` must be true, false or a line number from 1")
        if values.get("group") is True or not isinstance(values.get("group", ""), str | int):
            raise InputError(f"{source}: `group` must be one column's name or index, or false")
        return cls(**values)


READ_OPTIONS = tuple(option.name for option in fields(ReadOptions) if option.name != "labelled")
