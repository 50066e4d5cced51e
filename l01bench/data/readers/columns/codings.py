"""The ways in which a column becomes features. Each is fixed on the training file."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol

import numpy as np

from l01bench.data.readers.cells import (
    DASHES,
    Notation,
    is_error,
    is_number,
    key,
    numbers_by_shape,
    tidy,
)
from l01bench.data.readers.column import Column, check_size, shown
from l01bench.data.readers.columns.dates import DAY_FIRST, all_days, days, order_of
from l01bench.data.readers.columns.quantities import (
    CLOCK,
    CLOCKS,
    Quantity,
    band,
    clock,
    is_currency,
    mark_of,
    quantity,
    signed,
)
from l01bench.data.readers.columns.stray_words import StrayError
from l01bench.errors import InputError, OptionNeededError
from l01bench.wording import listed

GAP, UNSEEN = -1, -2
_MANY_VALUES = 5000
_LONGEST_REPEATED_NAME = 2000
DATE_ORDER_HINT = "set the option `dates` to day-first or month-first"


@dataclass(frozen=True)
class Context:
    """What holds for every column of one file."""

    notation: Notation
    date_order: str | None = None
    notes: list[str] = field(default_factory=list)
    last_read: dict[object, np.ndarray] = field(default_factory=dict)
    """A column's numbers are needed twice in a row: to choose its coding, and to encode it."""
    is_training: bool = True

    def is_gap(self, column: Column, value: str) -> bool:
        return not value if column.declared == "nominal" else self.notation.is_missing(value)

    def among_numbers(self) -> "Context":
        return replace(self, notation=self.notation.among_numbers())

    def note_gaps(self, column: Column, gaps: Iterable[str]) -> None:
        """Those of these texts that a user may not expect to be missing."""
        if odd := [shown(text) for text in gaps if text in DASHES or is_error(text)]:
            self.notes.append(f"In {shown(column.name)}, read {listed(sorted(odd))} as missing.")

    def parsed(self, column: Column) -> np.ndarray | None:
        """The bulk parser's numbers, if it had the right decimal mark."""
        parsed = column.parsed
        return parsed.numbers if parsed and parsed.decimal in ("", self.notation.decimal) else None


class Coding(Protocol):
    def names(self, column: str) -> list[str]: ...

    def encode(self, column: Column, context: Context) -> np.ndarray:
        """A number for each row, with NaN for a gap. For `Levels`, the index of its level."""


class Numbers(NamedTuple):
    mark: str = ""
    """The currency or unit that the numbers share."""
    bands: bool = False
    """Whether `<5` is read as 5, and `10-20` as 15."""
    gap: float = math.nan
    debts: bool = False
    """Whether `(5)` is read as -5, with no currency to show that it is money."""

    def names(self, column: str) -> list[str]:
        return [column]

    def encode(self, column: Column, context: Context) -> np.ndarray:
        numbers = None if self.mark in ("%", *CLOCKS) else context.parsed(column)
        if numbers is None:
            values = self.read(column, context)
            if np.isinf(values).any():
                raise self._refusal(column, values, context)
            texts = column.cells.values
            context.note_gaps(column, (texts[i] for i in np.flatnonzero(np.isnan(values))))
            numbers = values[column.cells.codes]
        if self.mark and not context.is_training and any(map(is_number, column.sample[:100])):
            context.notes.append(
                f"Took the bare numbers in {shown(column.name)} to be in {shown(self.mark)}, "
                "as the training file's are."
            )
        return numbers if math.isnan(self.gap) else np.nan_to_num(numbers, nan=self.gap)

    def read(self, column: Column, context: Context) -> np.ndarray:
        """For each different text: its number, NaN for a gap, or infinity if it has none."""
        which = column, self.mark, self.bands, self.debts
        if which not in context.last_read:
            context.last_read.clear()
            notation = context.notation.among_numbers()
            texts = list(map(signed, column.cells.values)) if self.debts else column.cells.values
            context.last_read[which] = self._read(texts, notation)
        return context.last_read[which]

    def _read(self, texts: list[str], notation: Notation) -> np.ndarray:
        inner = self._inside_marks(texts, notation) if self.mark or self.bands else notation

        def one(text: str) -> float:
            if self.mark in CLOCKS:
                value = self._hours(text)
            elif self.mark or self.bands:
                value = (found := quantity(text)) and self._number(found, inner)
            else:
                value = notation.number(text)
            if (value is None or notation.sentinels) and notation.is_missing(text):
                return math.nan
            if value is None and self.bands:
                value = self._middle(band(text), inner)
            return math.inf if value is None else value

        if len(texts) < _MANY_VALUES or notation.sentinels:
            return np.array([one(text) for text in texts], float)
        return numbers_by_shape(texts, one, inner.decimal)

    def _inside_marks(self, texts: list[str], notation: Notation) -> Notation:
        """The file's notation comes from its bare numbers, which may be none."""
        numbers = (found.number for found in map(quantity, texts[:_MANY_VALUES]) if found)
        own = Notation.infer(numbers, notation.missing)
        if own and (own.decimal != notation.decimal or own.grouping):
            notation = own
        # The comma of $1,100 groups thousands, but that of €1,100 may not.
        if is_currency(self.mark) and self.mark not in ("€", "eur") and notation.decimal == ".":
            return replace(notation, grouping=True)
        return notation

    def _number(self, found: Quantity, notation: Notation) -> float | None:
        number = notation.number(found.number)
        # A bare 0.12 among percentages could be either 12% or 0.12%.
        is_bare = not found.mark and (self.mark != "%" or number == 0)
        return number if found.mark == self.mark or is_bare else None

    def _hours(self, text: str) -> float | None:
        if not (time := clock(text)):
            return 0.0 if text == "0" else None
        return time[0] if time[1] == self.mark or CLOCK in (time[1], self.mark) else None

    def _middle(self, ends: tuple[Quantity, ...], notation: Notation) -> float | None:
        marked = (end._replace(mark=end.mark or self.mark) for end in ends)
        numbers = [n for end in marked if (n := self._number(end, notation)) is not None]
        is_sound = ends and len(numbers) == len(ends) and numbers == sorted(numbers)
        return sum(numbers) / len(numbers) if is_sound else None

    def _refusal(self, column: Column, values: np.ndarray, context: Context) -> InputError:
        bad = unread(column, values)
        if any(Notation(mark).number(bad[0]) in (math.inf, -math.inf) for mark in ".,"):
            return InputError(column.about(bad[0], "is too large for a floating-point number"))
        found = quantity(bad[0])
        if is_number(bad[0]) and self.mark == "%":
            return InputError(column.about(bad[0], "lacks the % that the column has elsewhere"))
        if is_number(bad[0]) and self.mark in CLOCKS:
            return InputError(column.about(bad[0], "is no time such as 7:30, as the others are"))
        if is_number(bad[0]) or (found and found.mark == self.mark and is_number(found.number)):
            cause = (
                "has a doubtful decimal mark; correct it, or set the option `decimal` to '.' or ','"
            )
            return InputError(column.about(bad[0], cause))
        for text in bad:
            if (mark := mark_of(text)) and mark != self.mark:
                where = "the rest of the column" if context.is_training else "the training file"
                ours = shown(self.mark) if self.mark else "no unit"
                cause = f"has {shown(mark)} where {where} has {ours}; write them in one unit"
                return InputError(column.about(text, cause))
        return StrayError(column, bad)


def unread(column: Column, values: np.ndarray) -> list[str]:
    """The texts for which `Numbers.read` found no number."""
    return [column.cells.values[i] for i in np.flatnonzero(np.isinf(values))]


class Dates(NamedTuple):
    order: str | None
    """The training file's, which serves for a file that does not show its own."""
    first_year: int
    """Of the hundred in which a year of two digits lies."""

    def names(self, column: str) -> list[str]:
        return [column]

    def encode(self, column: Column, context: Context) -> np.ndarray:
        texts = column.cells.values
        order = order_of(texts)
        if order is None and not (order := context.date_order or self.order):
            example = next(text for text in texts if days(text, DAY_FIRST) != days(text, ""))
            message = column.about(example, f"could have its day or month first; {DATE_ORDER_HINT}")
            raise OptionNeededError(message, "dates", DAY_FIRST)
        values = all_days(texts, order, self.first_year)
        others = [texts[i] for i in np.flatnonzero(np.isnan(values))]
        context.note_gaps(column, others)
        context = context.among_numbers()
        if others := [text for text in others if not context.is_gap(column, text)]:
            if np.isnan(values).all():
                raise InputError(column.about(others[0], "is no date, as those of training are"))
            context.notes.append(
                f"In {shown(column.name)}, took for missing what is no date: "
                f"{listed(list(map(shown, others)))}."
            )
        return values[column.cells.codes]


@dataclass(frozen=True)
class Levels:
    """Categories, with a feature for each."""

    levels: list[str]
    exact: bool
    """Whether values that differ only in how they were typed stay apart."""
    is_flag: bool = False
    """One value and blanks, where a blank says no and is not a gap."""

    @classmethod
    def of(cls, column: Column, context: Context) -> "Levels":
        """Each level in its commonest spelling."""
        texts, exact = column.cells.values, column.declared == "nominal"
        counts = Counter(dict(zip(texts, column.cells.counts().tolist(), strict=True)))
        present = [text for text, _ in counts.most_common() if not context.is_gap(column, text)]
        chosen: dict[str, str] = {}
        for text in present:
            chosen.setdefault(text if exact else _level(text), text if exact else tidy(text))
        levels = sorted(chosen.values(), key=lambda level: (key(level), level))
        return cls(levels, exact, len(levels) == 1 and len(present) < len(texts))

    def names(self, column: str) -> list[str]:
        return [f"{column[:_LONGEST_REPEATED_NAME]}={level}" for level in self.levels]

    def places(self, column: Column, context: Context) -> list[int]:
        """For each different text: the index of its level, GAP or UNSEEN."""
        as_written = {level: i for i, level in enumerate(self.levels)}
        as_typed = {_level(level): i for i, level in enumerate(self.levels)}
        as_number = {context.notation.number(level): i for i, level in enumerate(self.levels)}
        places, merged = [], []
        for text in column.cells.values:
            if context.is_gap(column, text) and not (self.exact and text in as_written):
                places.append(GAP)
                continue
            place = as_written.get(text, UNSEEN)
            if place == UNSEEN and not (self.exact and column.declared):
                place = as_typed.get(_level(text), UNSEEN)
            if place == UNSEEN and (number := context.notation.number(text)) is not None:
                place = as_number.get(number, UNSEEN)  # pandas writes 3 as 3.0 beside a gap
            if place != UNSEEN and self.levels[place] not in (text, tidy(text)):
                merged.append(f"{shown(text)} as {shown(self.levels[place])}")
            places.append(place)
        if merged:
            context.notes.append(f"In {shown(column.name)}, read {listed(merged)}.")
        return places

    def encode(self, column: Column, context: Context) -> np.ndarray:
        check_size(column.source, len(column.lines), len(self.levels))
        places = self.places(column, context)
        pairs = zip(column.cells.values, places, strict=True)
        context.note_gaps(column, (text for text, place in pairs if place == GAP))
        if UNSEEN in places:
            example = shown(column.cells.values[places.index(UNSEEN)])
            context.notes.append(
                f"Values of {shown(column.name)} that the training file lacks, such as "
                f"{example}, are all zeros."
            )
        codes = np.array(places, np.int32)[column.cells.codes]
        return np.where(codes == GAP, UNSEEN, codes) if self.is_flag else codes


def _level(cell: str) -> str:
    # Some files, such as the test file of UCI's Adult, end each row with a full stop.
    return key(cell).removesuffix(".")
