"""Whether a label holds classes or amounts, where it leaves no doubt."""

import numpy as np

from l01bench.data.readers.column import Column, shown
from l01bench.data.readers.columns.codings import Context
from l01bench.data.readers.columns.labels import FEW_CLASSES, MOST_CLASSES, are_numbered, numbers_in
from l01bench.data.readers.columns.row_ids import is_named_as_amount, words_of
from l01bench.data.readers.options import CLASSIFICATION, REGRESSION
from l01bench.errors import InputError

_OF_CLASSES = {"class", "category", "kind", "type", "species", "code", "id", "digit", "letter"}
_MOST_UNEVEN = 4
"""The largest numbered class over the smallest. Counts thin out towards their ends."""


class DoubtfulTaskError(InputError):
    """The label's values could be classes or amounts."""


def task_of(column: Column, context: Context) -> str:
    numbers = None if column.declared == "nominal" else numbers_in(column, context)
    if numbers is None:
        return CLASSIFICATION
    values, counts = np.unique(numbers, return_counts=True)
    are_whole = not (values % 1).any()
    if len(values) <= (FEW_CLASSES if are_whole else 2):
        return CLASSIFICATION
    if are_whole and _OF_CLASSES & set(words_of(column.name)):
        return CLASSIFICATION
    are_many = len(values) > min(MOST_CLASSES, len(numbers) / 2) if are_whole else True
    if len(values) > FEW_CLASSES and (are_many or is_named_as_amount(column.name)):
        return REGRESSION
    are_even = counts.max() <= _MOST_UNEVEN * counts.min() or "label" in words_of(column.name)
    if are_whole and are_numbered(values, counts) and are_even:
        return CLASSIFICATION
    raise DoubtfulTaskError(
        f"{column.source}: the label {shown(column.name)} has {len(values)} different numbers from "
        f"{values[0]:g} to {values[-1]:g}, which could be amounts or the codes of classes."
    )
