"""A table to features and labels, in a way that other files can then follow."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from l01bench.data.dataset import WARNING, Dataset, bands_of
from l01bench.data.preparation import Matrix
from l01bench.data.readers.cells import MISSING, Notation, key
from l01bench.data.readers.column import Column, ColumnTable, shown
from l01bench.data.readers.columns.codings import Coding, Context, Numbers
from l01bench.data.readers.columns.infer_type import Dropped, categories, coding_for
from l01bench.data.readers.columns.labels import Labels, guess_label, has_value
from l01bench.data.readers.columns.leakage import giveaways, with_groups, with_likely_group
from l01bench.data.readers.columns.matrix import as_matrix
from l01bench.data.readers.columns.row_ids import (
    MAX_LEVELS,
    are_numbered_kinds,
    has_no_heading,
    is_named_as_id,
    numbers_the_rows,
)
from l01bench.data.readers.columns.stray_words import StrayError, with_remedy
from l01bench.data.readers.columns.subheadings import (
    Subheadings,
    below,
    check_units,
    subheadings_of,
)
from l01bench.data.readers.columns.task import task_of
from l01bench.data.readers.naming import by_name, by_name_or_index, named
from l01bench.data.readers.options import CLASSIFICATION, REGRESSION, ReadOptions
from l01bench.errors import InputError, nearest
from l01bench.wording import listed

_CELLS_FOR_NOTATION = 50_000


class DoubtfulLabelError(InputError):
    """No label was named, and the column that would be taken does not look like one."""


class ColumnsError(InputError):
    """A file lacks columns that the training file has."""


class NewRows(NamedTuple):
    """Every row of a file other than the training file, encoded as that was."""

    X: Matrix
    labelled: np.ndarray
    """The rows that have a label."""
    y: np.ndarray
    """Their labels."""
    lines: np.ndarray
    ids: list[Column]


class Codes(NamedTuple):
    """The different whole numbers of a training column, or the first so many as codes can be."""

    numbers: list[float]
    cells: int


@dataclass
class TableEncoder:
    options: ReadOptions
    context: Context
    names: list[str]
    has_header: bool
    label: str = ""
    labels: Labels = field(default_factory=lambda: Labels(None))
    codings: dict[str, Coding] = field(default_factory=dict)
    ids: list[str] = field(default_factory=list)
    dropped: list[str] = field(default_factory=list)
    """By the user."""
    group: str | None = None
    subheadings: Subheadings = field(default_factory=list)
    codes: Callable[[str], Codes | None] = field(default_factory=lambda: lambda _: None)
    """Of a column of numbers, by its name."""
    spellings: Callable[[], dict[object, str]] = dict
    """Of the classes."""

    @classmethod
    def fit(
        cls, tables: list[ColumnTable], label: str | int | None, options: ReadOptions, sure: bool
    ) -> tuple["TableEncoder", Dataset]:
        """Fitted to the first table. See `read_training` for `sure`."""
        table, notes = tables[0], list[str]()
        columns = named(table.columns, notes)
        encoder = cls(
            options, Context(Notation(), options.dates, notes), list(columns), table.named
        )
        encoder.subheadings = subheadings_of(table, columns)
        source = table.columns[0].source
        kept, categorical, dropped = (
            [by_name_or_index(column, encoder.names, source) for column in chosen]
            for chosen in (options.keep, options.categorical, options.drop)
        )
        encoder.dropped = [name for name in columns if name in dropped and name not in kept]
        encoder.ids = list(filter(is_named_as_id, encoder.dropped))
        usable = {name: column for name, column in columns.items() if name not in encoder.dropped}
        if options.has_group:
            encoder.group = by_name_or_index(options.group, encoder.names, source)
            encoder.ids.append(encoder.group)
            if encoder.group not in (*kept, *categorical):
                usable.pop(encoder.group, None)
        if len(usable) < 2:
            raise InputError(f"{source}: needs a label and at least one other column")
        others = (column for other in tables[1:] for column in other.columns)
        notation = encoder._notation_of(usable.values()) or encoder._notation_of(others)
        encoder.context = encoder._context(notation or Notation(missing=options.gaps), notes)

        target = encoder._find_label(usable, table.label if label is None else label, sure)
        notes += [f"Dropped the column {shown(name)}, as asked." for name in encoder.dropped]
        encoder.label, is_text = target.name, target.name in categorical
        if sure and not options.task:
            task = CLASSIFICATION if is_text else task_of(target, encoder.context)
            encoder.options = replace(options, task=task)
        encoder.labels = Labels.of(target, encoder.context, is_text, encoder.options.task)
        if (rows := encoder.labels.rows(target, encoder.context)) is not None:
            columns = {name: column.take(rows) for name, column in columns.items()}
        encoder.spellings = partial(encoder.labels.spellings, columns[target.name], encoder.context)
        data = encoder._fit_columns({name: columns[name] for name in usable}, kept, categorical)
        return encoder, encoder._grouped(data, columns)

    def _grouped(self, data: Dataset, columns: dict[str, Column]) -> Dataset:
        if self.group is not None:
            return with_groups(data, columns[self.group], self.context)
        if self.options.group is False:
            return data
        others = [column for column in columns.values() if column.name != self.label]
        return with_likely_group(data, others, self.codings, self.context)

    def _notation_of(self, columns: Iterable[Column]) -> Notation | None:
        samples = [column.sample for column in columns]
        each = max(20, _CELLS_FOR_NOTATION // max(1, len(samples)))
        cells = chain.from_iterable(sample[:each] for sample in samples)
        return self.options.notation() or Notation.infer(cells, self.options.gaps)

    def _context(self, notation: Notation, notes: list[str]) -> Context:
        if notation.decimal == ",":
            notes.append("Numbers have a decimal comma.")
        return Context(notation, self.options.dates, notes)

    def _find_label(self, usable: dict[str, Column], label: str | int | None, sure: bool) -> Column:
        source = next(iter(usable.values())).source
        if label is not None:
            name = by_name_or_index(label, self.names, source)
            if name == self.group:
                raise InputError(f"{source}: the label {shown(name)} is also the `group`")
            if name not in usable:
                raise InputError(f"{source}: the label {shown(name)} is also listed in `drop`")
            return usable[name]
        columns = [column for column in usable.values() if column.name != self.group]
        task = self.options.task or (None if sure else CLASSIFICATION)
        guess, doubt = guess_label(columns, self.context, task)
        if doubt and sure:
            raise DoubtfulLabelError(f"{source}: {doubt}")
        if doubt:
            self.context.notes.append(f"{WARNING}{doubt} Name it with `label`, or --label.")
        return guess

    def _fit_columns(
        self, columns: dict[str, Column], kept: list[str], categorical: list[str]
    ) -> Dataset:
        context, label, encoded = self.context, columns[self.label], dict[str, np.ndarray]()
        with self._gathering_strays(columns.values()) as strays:
            for name, column in columns.items():
                try:
                    if column is label:
                        y = self.labels.encode(label, context)
                    else:
                        is_kept = name in kept or name in categorical
                        encoded |= self._fit_column(column, is_kept, name in categorical)
                except StrayError as error:
                    strays.append(error)
        if not encoded:
            notes = " ".join(context.notes)
            raise InputError(f"{label.source}: no column is left to be a feature. {notes}")
        is_regression = self.options.task == REGRESSION
        context.notes.extend(giveaways(encoded, bands_of(y, 2) if is_regression else y))
        X, names = as_matrix(self.codings, encoded, label.source, context.notes), self.features()
        self.codes = partial(_codes_in, X, {name: k for k, name in enumerate(names)})
        return Dataset(X, y, names, label.name, notes=context.notes, is_regression=is_regression)

    def _fit_column(self, column: Column, is_kept: bool, is_text: bool) -> dict[str, np.ndarray]:
        context, name = self.context, column.name
        is_text = is_text and bool(has_value(column, context).any())
        coding = (categories if is_text else coding_for)(column, context, is_kept)
        if not isinstance(coding, Dropped):
            values = coding.encode(column, context)
            if coding == Numbers() and not is_kept:
                if numbers_the_rows(name, values, self.names if self.has_header else None):
                    coding = Dropped("it numbers the rows", is_id=True)
                elif _is_one_or_blank(values):
                    context.notes.append(f"Read the blanks among the 1s of {shown(name)} as 0.")
                    coding = Numbers(gap=0.0)
                    values = coding.encode(column, context)
        if isinstance(coding, Dropped):
            context.notes.append(f"Dropped the column {shown(name)}: {coding.why}.")
            self.ids += [name] * (coding.is_id or is_named_as_id(name))
            return {}
        self.codings[name] = coding
        return {name: values}

    def features(self) -> list[str]:
        return [each for name, coding in self.codings.items() for each in coding.names(name)]

    def encode(self, table: ColumnTable, options: ReadOptions, notes: list[str]) -> NewRows:
        """Another file, whose numbers may be written another way."""
        encoder = replace(self, options=options)
        columns = self._aligned(table, options.labelled, notes)
        numeric = {n: columns[n] for n, coding in self.codings.items() if coding == Numbers()}
        check_units(self.subheadings, subheadings_of(table, columns), numeric)
        columns = below(self.subheadings, columns, notes)
        notation = encoder._notation_of(columns[name] for name in self.codings)
        context = encoder._context(
            replace(notation or self.context.notation, missing=options.gaps), notes
        )
        context = replace(context, is_training=False)
        first, label = next(iter(columns.values())), columns.get(self.label)
        labelled, y, encoded = np.arange(0), np.array([]), {}
        with encoder._gathering_strays(columns.values()) as strays:
            for name in self.codings:
                try:
                    encoded[name] = self._follow(columns[name], context)
                except StrayError as error:
                    strays.append(error)
            if label is not None and (options.labelled or self.labels.are_in(label, context)):
                rows = self.labels.rows(
                    label, context if options.labelled else Context(context.notation)
                )
                labelled = np.arange(len(first.lines)) if rows is None else rows
                try:
                    y = self.labels.encode(label.take(labelled), context)
                except StrayError as error:
                    strays.append(error)
        ids = [
            column for name, column in columns.items() if column is not label and self._is_id(name)
        ]
        return NewRows(
            as_matrix(self.codings, encoded, first.source, notes), labelled, y, first.lines, ids
        )

    def _is_id(self, name: str) -> bool:
        """Having no heading is a sign of an id only in a column that is no feature."""
        is_feature = name in self.codings and has_no_heading(name)
        return name in self.ids or (is_named_as_id(name) and not is_feature)

    def _follow(self, column: Column, context: Context) -> np.ndarray:
        """Among codes, a word is one that training lacks, and no reason to refuse the file."""
        name, coding = column.name, self.codings[column.name]
        try:
            return coding.encode(column, context)
        except StrayError as error:
            words, codes = error.strays, self.codes(name) if coding == Numbers() else None
            if not codes or len(words) > 1:
                raise
            if not are_numbered_kinds(name, np.array(codes.numbers), codes.cells, words):
                raise
        context.notes.append(
            f"{WARNING}read {shown(words[0])} in {shown(name)} as missing, since the training "
            "file has only numbers there."
        )
        notation = replace(context.notation, missing=context.notation.missing | {key(words[0])})
        return coding.encode(column, replace(context, notation=notation, last_read={}))

    def _aligned(self, table: ColumnTable, labelled: bool, notes: list[str]) -> dict[str, Column]:
        """The file's columns, in its own order, under the training file's names."""
        columns, source = named(table.columns, []), table.columns[0].source
        if table.named and self.has_header:
            found = {name: by_name(name, list(columns)) for name in self.names}
            needed = [*self.codings, *[self.label] * labelled]
            if lacking := [name for name in needed if found[name] is None]:
                spare = set(columns) - set(found.values())
                hint = nearest(lacking[0], spare) if spare else ""
                raise ColumnsError(
                    f"{source}: has no column {listed(list(map(shown, lacking)))}, which the "
                    f"training file has{f'; {hint}' * hint.endswith('?')}"
                )
            ours = {theirs: name for name, theirs in found.items()}
            names = [ours.get(name, name) for name in columns]
        else:
            names = self.names
            optional = [self.label] * (not labelled)
            if self.group is not None and self.group not in self.codings:
                optional.append(self.group)
            if 0 < (absent := len(names) - len(columns)) <= len(optional):
                names = [name for name in names if name not in optional[:absent]]
            if len(columns) != len(names):
                raise ColumnsError(
                    f"{source}: has {len(columns)} columns where the training file has "
                    f"{len(names)}, and they cannot be matched by name without two headers"
                )
            if self.has_header or table.named:
                notes.append("Columns were matched by position, since one file has no header.")
        return {n: replace(c, name=n) for n, c in zip(names, columns.values(), strict=True)}

    @contextmanager
    def _gathering_strays(self, columns: Iterable[Column]) -> Iterator[list[StrayError]]:
        strays: list[StrayError] = []
        yield strays
        if strays:
            in_use = list(self.options.missing)
            if self.options.missing is MISSING:
                texts = (v for c in columns if c.parsed is None for v in c.cells.values)
                in_use = list({key(v): v for v in texts if key(v) in MISSING[2:]}.values())
            raise with_remedy(strays, in_use, self.dropped)


def _codes_in(X: np.ndarray, places: dict[str, int], name: str) -> Codes | None:
    known = X[:, places[name]]
    known = known[~np.isnan(known)]
    if (known % 1).any():
        return None
    return Codes(np.unique(known)[: MAX_LEVELS + 1].tolist(), len(known))


def _is_one_or_blank(values: np.ndarray) -> bool:
    if not ((values[:100] == 1) | np.isnan(values[:100])).all():
        return False
    gaps = np.isnan(values)
    return bool(gaps.any() and (values[~gaps] == 1).all())
