"""The label: which column it is, whether that is a plausible guess, and its classes."""

from dataclasses import dataclass

import numpy as np

from l01bench.data.readers.cells import DASHES, key, tidy
from l01bench.data.readers.column import Column, shown, text_array
from l01bench.data.readers.columns.codings import GAP, UNSEEN, Context, Levels, Numbers
from l01bench.data.readers.columns.dates import are_dates
from l01bench.data.readers.columns.infer_type import census_of, measurements
from l01bench.data.readers.columns.row_ids import is_named_as_amount, is_named_as_id, words_of
from l01bench.data.readers.options import CLASSIFICATION, REGRESSION
from l01bench.errors import InputError
from l01bench.wording import listed

LABEL_NAMES = ("label", "labels", "class", "target", "outcome", "y")
MOST_CLASSES = 100
BLANK = "(blank)"
_YES = {"1", "1.0", "x", "y", "yes", "t", "true", "ja", "oui", "si", "sí", "✓", "✔"}
FEW_CLASSES = 10
_YEARS = 1800, 2100
_A_MEASUREMENT = "looks like a measurement"
_HINTS = {
    *LABEL_NAMES, "species", "diagnosis", "result", "survived", "churn", "status", "kind", "type",
    "default", "fraud", "response", "category", "attrition", "died", "approved",
}  # fmt: skip


@dataclass(frozen=True)
class Labels:
    """How the label's cells become classes. `levels` is None for numbers."""

    levels: Levels | None
    is_flag: bool = False
    """One value and blanks, where a blank is the other class and not a row with no label."""
    amounts: Numbers | None = None
    """How the cells are read for regression."""

    @classmethod
    def of(
        cls, column: Column, context: Context, is_text: bool = False, task: str | None = None
    ) -> "Labels":
        if task == REGRESSION:
            if (amounts := _coding_of(column, context)) is None:
                cause = "is no number, and regression needs a label of numbers"
                texts = census_of(column, context)
                odd = (text for text in texts if context.notation.number(text) is None)
                raise InputError(column.about(next(odd, column.cells.values[0]), cause))
            return cls(None, amounts=amounts)
        if task == CLASSIFICATION and (numbers := numbers_in(column, context)) is not None:
            is_text = is_text or bool((numbers % 1).any())  # scikit-learn refuses such classes
        if (flag := _flag_of(column, context)) is not None:
            is_one = not is_text and context.notation.number(flag) == 1
            count = np.count_nonzero(has_value(column, context))
            context.notes.append(
                f"The label {shown(column.name)} has only {shown(flag)} and blanks, so they are "
                f"two classes: {shown(flag)} ({count:,} rows) and {0 if is_one else repr(BLANK)} "
                f"({len(column.lines) - count:,})."
            )
            return cls(None if is_one else Levels([flag], exact=False), is_flag=True)
        if not is_text and _holds_numbers(column, context):
            return cls(None)
        return cls(Levels.of(column, context))

    def rows(self, column: Column, context: Context) -> np.ndarray | None:
        """Those that have a label, or None if all do."""
        return None if self.is_flag else labelled_rows(column, self._gaps(context))

    def are_in(self, column: Column, context: Context) -> bool:
        """Whether a file of new rows has any."""
        return bool(has_value(column, self._gaps(context)).any())

    def _gaps(self, context: Context) -> Context:
        return context if self.levels else context.among_numbers()

    def encode(self, column: Column, context: Context) -> np.ndarray:
        if self.amounts is not None:
            return self.amounts.encode(column, context)
        if self.levels is None:
            values = (Numbers(gap=0.0) if self.is_flag else Numbers()).encode(column, context)
            are_whole = ((values == values.round()) & (abs(values) < 2**53)).all()
            return values.astype(int) if are_whole else values
        places = self.levels.places(column, context)
        levels = dict(enumerate(self.levels.levels)) | {GAP: BLANK}
        names = [
            tidy(text) if place == UNSEEN else levels[place]
            for text, place in zip(column.cells.values, places, strict=True)
        ]
        return text_array(names)[column.cells.codes]

    def spellings(self, column: Column, context: Context) -> dict[object, str]:
        """Each class as the file most often writes it."""
        if self.amounts is not None:
            return {}
        cells, spelt = column.cells, dict[object, str]()
        classes = np.empty(len(cells.values), object)
        classes[cells.codes] = self.encode(column, Context(context.notation))
        for i in np.argsort(-cells.counts(), kind="stable"):
            spelt.setdefault(classes[i], cells.values[i] or str(classes[i]))
        return spelt


def _flag_of(column: Column, context: Context) -> str | None:
    """The one value of a column whose other cells are empty. `NA` says unknown, and not no."""
    if column.declared:
        return None
    if (numbers := context.parsed(column)) is not None:
        gaps = np.isnan(numbers)
        if not gaps.any() or gaps.all() or np.ptp(numbers[~gaps]):
            return None
    texts = column.cells.values
    if "" not in texts or len(texts) > FEW_CLASSES:
        return None
    if any(text and context.is_gap(column, text) for text in texts):
        return None
    levels = Levels.of(column, context).levels
    return levels[0] if len(levels) == 1 else None


def _holds_numbers(column: Column, context: Context) -> bool:
    if context.parsed(column) is not None:
        return True
    census = census_of(column, context)
    if column.declared == "nominal":
        numbers = set(map(context.notation.number, census))
        return len(numbers) == len(census) and all(n is not None and n % 1 == 0 for n in numbers)
    if len(census) == 2 and DASHES & set(census):  # the dash is the other class
        return False
    return measurements(column, Context(context.notation), census) == Numbers()


def _coding_of(column: Column, context: Context) -> Numbers | None:
    if context.parsed(column) is not None:
        return Numbers()
    return measurements(column, context, census_of(column, context))


def numbers_in(column: Column, context: Context) -> np.ndarray | None:
    """Those of the cells that have one, if it is a column of numbers."""
    if (numbers := context.parsed(column)) is None:
        if (coding := _coding_of(column, Context(context.notation))) is None:
            return None
        numbers = coding.read(column, context)[column.cells.codes]
    return numbers[np.isfinite(numbers)]


def are_numbered(values: np.ndarray, counts: np.ndarray) -> bool:
    """Many numbered classes run from 0 or 1 without a break, and none is nearly empty."""
    return bool(values[0] <= 1 and np.ptp(values) < len(values) and counts.min() > 2)


def has_value(column: Column, context: Context) -> np.ndarray:
    if (numbers := context.parsed(column)) is not None:
        return ~np.isnan(numbers)
    is_gap = [context.is_gap(column, value) for value in column.cells.values]
    return ~np.array(is_gap)[column.cells.codes]


def _is_empty(column: Column, context: Context) -> bool:
    if (numbers := context.parsed(column)) is not None:
        return bool(np.isnan(numbers).all())
    return all(context.is_gap(column, value) for value in column.cells.values)


def labelled_rows(labels: Column, context: Context) -> np.ndarray | None:
    """The rows that have a label, or None if all do."""
    is_labelled = has_value(labels, context)
    if is_labelled.all():
        return None
    if not is_labelled.any():
        raise InputError(f"{labels.source}: the label column {shown(labels.name)} is empty")
    if labels.parsed is None:
        context.note_gaps(labels, labels.cells.take(~is_labelled).values)
    context.notes.append(
        f"Dropped rows with no label: {np.count_nonzero(~is_labelled):,}, the first on line "
        f"{labels.lines[is_labelled.argmin()]}."
    )
    return np.flatnonzero(is_labelled)


def guess_label(
    columns: list[Column], context: Context, task: str | None
) -> tuple[Column, str | None]:
    """The column named like a label, or else the last that is not empty; and any doubt of it.

    With no `task`, the label may be of either kind.
    """
    # Beside a column x, y is a coordinate.
    telling = set(LABEL_NAMES) - ({"y"} if "x" in (key(c.name) for c in columns) else set())
    named = [column for column in columns if key(column.name) in telling]
    last = next((c for c in reversed(columns) if not _is_empty(c, context)), columns[-1])
    guess = named[0] if len(named) == 1 else last
    others = [column for column in columns if column is not guess]
    name, why = shown(guess.name), _why_implausible(guess, context)
    if why and why.endswith(_A_MEASUREMENT) and task != CLASSIFICATION:
        is_named = len(named) == 1 or task == REGRESSION
        why = None if is_named or _has_no_rival(guess, others, context) else why
    if why and task == REGRESSION:
        return guess, f"{name} was taken for the label, but {why}."
    if why:
        likely = _names(_likely_labels(others, context))
        advice = f"Likely ones: {likely}." if likely else "No other column looks like classes."
        return guess, f"{name} was taken for the label, but {why}. {advice}"
    if guess is not last:
        context.notes.append(f"The label is the column {name}, going by its name.")
        return guess, None
    hinted = [] if _is_hinted(guess) or task == REGRESSION else list(filter(_is_hinted, others))
    rivals = _likely_labels(hinted, context)
    instead = f" If you meant {_names(rivals)}, name it as the label." if rivals else ""
    context.notes.append(f"The label is the last column, {name}.{instead}")
    return guess, None


def _has_no_rival(measurement: Column, others: list[Column], context: Context) -> bool:
    """Beside a name such as `price`, only classes with a telling name are a likelier label."""
    if is_named_as_id(measurement.name):
        return False
    if is_named_as_amount(measurement.name) or _is_hinted(measurement):
        others = list(filter(_is_hinted, others))
    return not _likely_labels(others, context)


def _is_hinted(column: Column) -> bool:
    return bool(_HINTS & set(words_of(column.name)))


def _names(columns: list[Column]) -> str:
    return listed([shown(column.name) for column in columns])


def _likely_labels(columns: list[Column], context: Context) -> list[Column]:
    """Those with a telling name first, and then text before numbers."""
    likely = [column for column in columns if _why_implausible(column, context) is None]
    return sorted(likely, key=lambda c: (not _is_hinted(c), _holds_numbers(c, context)))


def _why_implausible(column: Column, context: Context) -> str | None:
    if key(_flag_of(column, context) or "") in _YES:
        return None
    present = has_value(column, context)
    rows, cells = len(present), int(present.sum())
    if 2 * cells < rows:
        return f"it is empty in {rows - cells:,} of {rows:,} rows"
    may_be_dates = context.parsed(column) is None and not column.declared
    if may_be_dates and are_dates(list(census_of(column, context)), column.name):
        return "it holds dates"
    numbers = None if column.declared == "nominal" else numbers_in(column, context)
    if numbers is None:
        many = len(column.cells.values) > 10 * MOST_CLASSES
        values = len(column.cells.values if many else Levels.of(column, context).levels)
        return _why_not_classes(values, cells, is_named_as_id(column.name))
    classes, counts = np.unique(numbers, return_counts=True)
    if len(classes) > 1 and not (classes % 1).any():
        if _YEARS[0] <= classes[0] and classes[-1] <= _YEARS[1]:
            return "it looks like a year"
        if len(classes) <= FEW_CLASSES or are_numbered(classes, counts):
            return _why_not_classes(len(classes), cells, is_named_as_id(column.name))
    elif len(classes) < 2:
        return _why_not_classes(len(classes), cells, False)
    return f"it has {len(classes):,} different values and {_A_MEASUREMENT}"


def _why_not_classes(values: int, cells: int, is_id: bool) -> str | None:
    if values < 2:
        return "it has only one value"
    if values > min(MOST_CLASSES, max(2, cells / 2)) or (is_id and values > FEW_CLASSES):
        return f"it has {values:,} different values in {cells:,} rows"
    return None
