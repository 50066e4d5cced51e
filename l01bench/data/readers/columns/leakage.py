"""Columns and rows through which a model could learn the label without learning the task.

- A giveaway tells the label alone, as a copy of it does, or a column filled in afterwards.
- The rows of one subject, if split apart, let a model recognise the subject and not the class.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from l01bench.data.dataset import WARNING, Dataset
from l01bench.data.readers.cells import DASHES, is_number, key
from l01bench.data.readers.column import Column, shown
from l01bench.data.readers.columns.codings import GAP, Coding, Context, Levels, Numbers
from l01bench.data.readers.columns.dates import are_dates
from l01bench.data.readers.columns.labels import MOST_CLASSES
from l01bench.data.readers.columns.row_ids import (
    is_named_as_amount,
    is_named_as_subject,
    is_named_as_thing,
)
from l01bench.data.subsets import row_keys
from l01bench.wording import listed

_ROWS_JUDGED = 600
_LEAST_CHANGES_BY_CHANCE = 9
# The share of chance's label changes that is left. iris's best column leaves about a tenth.
_LEFT_BY_VALUES = 0.03
_LEFT_BY_GAPS = 0.15
_MANY_GROUPS = 10
_LEAST_SUBJECTS = 5
"""Under a name such as `speaker`, which is worth a warning even when they are few."""
_LEAST_SHARE_OF_REPEATS = 0.1
_LARGEST_SHARE_OF_A_GROUP = 0.25
# Shares of the label changes that chance would give.
_MOST_LEFT_WITHIN = 0.25
_LEAST_LEFT_BETWEEN = 0.55
_FALSE_ALARMS = 1e-4


def giveaways(columns: Mapping[str, np.ndarray], y: np.ndarray) -> list[str]:
    """A warning, if there are any. The columns are as their codings give them.

    Sorted by such a column, the rows change their label hardly more often than they must.
    Categories have no order, so for them only the changes within a value count.
    """
    rows, labels = _sample(y)
    shares = np.bincount(labels) / len(labels)
    needed = len(shares) - 1
    by_chance = len(labels) * (1 - shares @ shares) - needed
    if by_chance < _LEAST_CHANGES_BY_CHANCE or len(shares) > MOST_CLASSES:
        return []

    def left(values: np.ndarray) -> float:
        changes = np.count_nonzero(np.diff(labels[np.argsort(values, kind="stable")]))
        return float((changes - needed) / by_chance)

    def is_fixed_by(levels: np.ndarray) -> bool:
        changes, pairs = changes_within(levels, labels)
        expected = pairs * (1 - shares @ shares)
        return bool(expected >= _LEAST_CHANGES_BY_CHANCE and changes <= _LEFT_BY_VALUES * expected)

    found = []
    for name, column in columns.items():
        values = column[rows]
        is_text = values.dtype != float
        gaps = values == GAP if is_text else np.isnan(values)
        by_values = left(values) <= _LEFT_BY_VALUES or (is_text and is_fixed_by(values))
        if by_values or (gaps.any() and left(gaps) <= _LEFT_BY_GAPS):
            found.append(shown(name))
    if not found:
        return []
    return [
        f"{WARNING}{listed(found)} {'each ' * (len(found) > 1)}alone gives away the label, or "
        "nearly. If it is a copy of the label, or known only afterwards, list it in `drop`."
    ]


def changes_within(values: np.ndarray, labels: np.ndarray) -> tuple[int, int]:
    """How often the label changes from a row to the next of its value, and how often it could."""
    order = np.argsort(values, kind="stable")
    is_pair = np.diff(values[order]) == 0
    return int(np.count_nonzero(np.diff(labels[order])[is_pair])), int(is_pair.sum())


def _sample(y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Rows in a random order, with rare classes well represented, and their classes' numbers."""
    rows = np.random.default_rng(0).choice(len(y), min(len(y), 100 * _ROWS_JUDGED), replace=False)
    classes, labels = np.unique(y[rows], return_inverse=True)
    if len(classes) > MOST_CLASSES:
        return rows, labels
    each = max(10, _ROWS_JUDGED // len(classes))
    chosen = np.concatenate([np.flatnonzero(labels == k)[:each] for k in range(len(classes))])
    chosen = np.random.default_rng(0).permutation(chosen)
    return rows[chosen], labels[chosen]


def with_groups(data: Dataset, column: Column, context: Context) -> Dataset:
    groups = _groups_of(column, context)
    context.notes.append(
        f"The rows fall into {groups.max() + 1:,} groups by {shown(column.name)}, "
        "and no split divides a group."
    )
    if len(gaps := np.flatnonzero(np.isnan(_owners(column, context)))):
        context.notes.append(
            f"{WARNING}rows with no {shown(column.name)} are each a group of their own, so a split "
            f"may part them from their subject: {len(gaps):,}, the first on line "
            f"{column.lines[gaps[0]]}. If a blank means the same as above, fill it in."
        )
    return replace(data, groups=groups, group_name=column.name)


def _groups_of(column: Column, context: Context) -> np.ndarray:
    """Numbered in the order of first use. A row with a gap is a group of its own."""
    values = _owners(column, context)
    codes = np.unique(values, return_inverse=True)[1]
    codes = np.where(np.isnan(values), -1 - np.arange(len(codes)), codes)
    _, firsts, codes = np.unique(codes, return_index=True, return_inverse=True)
    return firsts.argsort().argsort()[codes]


def _owners(column: Column, context: Context) -> np.ndarray:
    """A number for each subject, and NaN for a gap."""
    values = context.parsed(column)
    if values is None or (abs(values) >= 2**53).any():  # longer numbers lose digits as floats
        places: dict[object, int] = {}

        def place(text: str) -> float:
            if context.is_gap(column, text) or text in DASHES:
                return math.nan
            number = context.notation.number(text)  # pandas writes 3 as 3.0 beside a gap
            name = key(text) if number is None or abs(number) >= 2**53 else number
            return places.setdefault(name, len(places))

        values = np.array([place(text) for text in column.cells.values])[column.cells.codes]
    return values


def with_likely_group(
    data: Dataset, columns: Iterable[Column], codings: Mapping[str, Coding], context: Context
) -> Dataset:
    """With a warning, if one of these columns looks like a subject's id."""
    assert isinstance(data.X, np.ndarray)
    # Even if every group is a pair, a sample of this size holds about 200 whole ones.
    count = len(data.y)
    rows = np.random.default_rng(0).choice(count, min(count, int(20 * count**0.5)), replace=False)
    labels = np.unique(data.strata[rows], return_inverse=True)[1]
    found = []
    for column in columns:
        codes = _as_codes(column, rows, codings.get(column.name), context)
        if codes is None:
            continue
        values, are_ordered = codes
        is_subject = is_named_as_subject(column.name)
        is_named = is_subject or is_named_as_thing(column.name)
        if not is_named and not _fixes_the_label(values, labels, are_ordered, len(codings)):
            continue
        present = np.flatnonzero(~np.isnan(values))
        chosen = rows[present]
        keys = row_keys(np.column_stack((data.X[chosen], values[present])), data.y[chosen])
        own = present[np.sort(np.unique(keys, return_index=True)[1])]  # no duplicated rows
        fixes = _fixes_the_label(values[own], labels[own], are_ordered, len(codings))
        distinct = len(np.unique(values[own]))
        if distinct < (_LEAST_SUBJECTS if is_subject else _MANY_GROUPS) or distinct == len(own):
            continue
        share = (len(own) - distinct) / (len(present) - distinct)
        repeats = count - 1 - _groups_of(column, context).max()
        if (is_named or fixes) and share * repeats >= _LEAST_SHARE_OF_REPEATS * count:
            is_sure = is_named and distinct >= _MANY_GROUPS
            found.append((is_sure, fixes, is_subject, distinct, column.name))
    if not found:
        return data
    is_sure, fixes, *_, name = max(found, key=lambda each: each[:-1])
    why = ", and the rows of one value tend to share their label" * fixes
    context.notes.append(
        f"{WARNING}{shown(name)} looks like a subject's id: its values repeat{why}. Scores are "
        "too high if a subject has rows on both sides of a split. To keep its rows together, "
        "name the column with `group`, or --group; if it is no id, set `group` to false."
    )
    return replace(data, likely_group=name, sure_of_group=is_sure)


def _as_codes(
    column: Column, rows: np.ndarray, coding: Coding | None, context: Context
) -> tuple[np.ndarray, bool] | None:
    """These rows' values with NaN for a gap, and whether they have an order. None for amounts."""
    if not (coding is None or isinstance(coding, Levels) or coding == Numbers()):
        return None
    if is_named_as_amount(column.name):
        return None
    if (numbers := context.parsed(column)) is not None:
        return None if (numbers[rows[:20]] % 1 > 0).any() else _if_whole(numbers[rows])
    cells = column.cells.take(rows)
    first = [text for text in cells.values[:20] if not context.is_gap(column, text)]
    if coding == Numbers() or (coding is None and all(map(is_number, first))):
        if any((context.notation.number(text) or 0) % 1 for text in first):
            return None
        numbers = np.array([context.notation.number(text) for text in cells.values], float)
        return _if_whole(numbers[cells.codes])
    if coding is None and are_dates(first, column.name):
        return None
    is_gap = np.array([context.is_gap(column, text) for text in cells.values])
    return np.where(is_gap[cells.codes], np.nan, cells.codes), False


def _if_whole(numbers: np.ndarray) -> tuple[np.ndarray, bool] | None:
    return None if (np.floor(numbers) < numbers).any() else (numbers, True)


def _fixes_the_label(values: np.ndarray, labels: np.ndarray, are_ordered: bool, tried: int) -> bool:
    """Whether the label is constant within many values, far beyond chance in `tried` columns.

    A measurement can do that too, but then its neighbouring values have like labels as well.
    """
    present = ~np.isnan(values)
    values, labels = values[present], labels[present]
    counts = np.unique(values, return_counts=True)[1]
    if len(counts) < _MANY_GROUPS or counts.max() > _LARGEST_SHARE_OF_A_GROUP * len(values):
        return False
    shares = np.bincount(labels) / len(labels)
    chance = 1 - shares @ shares
    changes, pairs = changes_within(values, labels)
    if len(shares) > MOST_CLASSES or changes >= _MOST_LEFT_WITHIN * chance * pairs:
        return False
    if are_ordered:
        firsts = labels[np.unique(values, return_index=True)[1]]
        between = np.count_nonzero(np.diff(firsts))
        # Subjects may be numbered in runs of one class, but in more runs than a measurement has.
        are_runs = changes == 0 and between > 2 * len(shares)
        if between < _LEAST_LEFT_BETWEEN * chance * (len(firsts) - 1) and not are_runs:
            return False
    from scipy.special import bdtr

    return bool(bdtr(changes, pairs, chance) * tried < _FALSE_ALARMS)
