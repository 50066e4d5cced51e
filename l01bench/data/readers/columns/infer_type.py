"""Which coding suits a column of the training file, or why it is dropped."""

import re
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from l01bench.data.readers.cells import DASHES, is_number
from l01bench.data.readers.column import Column, shown
from l01bench.data.readers.columns.codings import (
    DATE_ORDER_HINT,
    Coding,
    Context,
    Dates,
    Levels,
    Numbers,
    unread,
)
from l01bench.data.readers.columns.dates import are_dates, century_of, order_of
from l01bench.data.readers.columns.quantities import (
    CLOCK,
    TWO_FIELDS,
    band,
    clock,
    quantity,
    signed,
)
from l01bench.data.readers.columns.row_ids import (
    MAX_LEVELS,
    are_numbered_kinds,
    is_named_as_code,
    is_named_as_id,
    names_the_rows,
)
from l01bench.wording import listed

Census = dict[str, int]
"""A column's commonest values, gaps aside, with the cells that hold each."""
_VALUES_JUDGED = 2000
_MOST_BANDS = 20
_LEAST_SHARE_OF_WORDS = 0.02
"""Among a few numbers, words that are rarer than this are slips and not categories."""
_CODE = re.compile(r"(?=.*[0-9])[A-Z][A-Z0-9 ./_-]*|[0-9]{5}-[0-9]{4}|[0-9]+(?:-[0-9]+){2,}")
_CODE_IN_ANY_CASE = re.compile(r"[A-Za-z]+-?[0-9]+|[0-9]+[A-Za-z]")


class Dropped(NamedTuple):
    why: str
    is_id: bool = False


def coding_for(column: Column, context: Context, is_kept: bool) -> Coding | Dropped:
    """`is_kept` overrules every reason to drop it."""
    if (numbers := context.parsed(column)) is not None:
        return Dropped("it is empty") if np.isnan(numbers).all() and not is_kept else Numbers()
    census = census_of(column, context)
    if not census:
        return Numbers() if is_kept else Dropped("it is empty")
    if column.declared == "nominal":
        return categories(column, context, is_kept)
    if not column.declared and (times := _times(column, census, is_kept)):
        unit = "hours" if times.mark != TWO_FIELDS else "hours, or minutes if they start with those"
        context.notes.append(f"Read the times in {shown(column.name)} as {unit}: 7:30 is 7.5.")
        return times
    if not column.declared and are_dates(list(census), column.name):
        return _dates(column, context, census, is_kept)
    coding = measurements(column, context, census)
    if coding == Numbers() and not column.declared:
        values = Numbers().read(column, context)
        odd, kinds = unread(column, values), values[np.isfinite(values)]
        if are_numbered_kinds(column.name, kinds, sum(census.values()), odd):
            _note_as_text(column, odd, context)
            coding = None
    return coding or categories(column, context, is_kept)


def _note_as_text(column: Column, odd: list[str], context: Context) -> None:
    examples = listed(list(map(shown, odd)), 3)
    context.notes.append(f"Read {shown(column.name)} as text, for {examples} among its numbers.")


def census_of(column: Column, context: Context) -> Census:
    values, counts = column.cells.values, column.cells.counts()
    commonest = np.argsort(-counts, kind="stable")[:_VALUES_JUDGED].tolist()
    return {values[i]: int(counts[i]) for i in commonest if not context.is_gap(column, values[i])}


def categories(column: Column, context: Context, is_kept: bool) -> Levels | Dropped:
    name, counts = shown(column.name), column.cells.counts()
    is_vast = len(counts) > 10 * MAX_LEVELS and not is_kept  # too many to be worth merging
    coding = None if is_vast else Levels.of(column, context)
    values = len(coding.levels) if coding else len(counts)
    cells = len(column.lines)
    if coding:
        pairs = zip(column.cells.values, counts.tolist(), strict=True)
        cells -= sum(count for value, count in pairs if context.is_gap(column, value))
    if not is_kept and names_the_rows(values, cells):
        why = "its text differs from row to row, like a name or an id"
        return Dropped(why, is_id=values >= 0.95 * len(column.lines))
    if coding is None or (values > MAX_LEVELS and not is_kept):
        return Dropped(f"its {values:,} values are above the limit of {MAX_LEVELS:,}")
    if coding.is_flag:
        context.notes.append(f"Read {name} as 1 for {shown(coding.levels[0])}, and 0 for a blank.")
    else:
        context.notes.append(f"One-hot encoded the text column {name} ({values:,} values).")
    return coding


def _times(column: Column, census: Census, is_kept: bool) -> Numbers | None:
    """A few times that repeat are categories, unless they carry an h, as a workbook's do."""
    texts = [text for text in census if text not in DASHES and text != "0"]
    if not any(map(clock, texts[:20])):
        return None
    marks = [time[1] for time in map(clock, texts) if time]
    if _mostly({text: census[text] for text in texts}, lambda text: text.endswith(" h")):
        return Numbers(CLOCK)
    values = len(column.cells.values)
    are_many = values > MAX_LEVELS or names_the_rows(len(census), sum(census.values()))
    are_alike = len(marks) == len(texts) and len(set(marks)) == 1
    if are_many and are_alike and not is_kept:
        return Numbers(marks[0])
    return None


def _dates(column: Column, context: Context, census: Census, is_kept: bool) -> Dates | Dropped:
    order = order_of(column.cells.values)
    if order is None and not context.date_order and not is_kept:
        return Dropped(f"its dates could have the day or the month first; {DATE_ORDER_HINT}")
    order = order or context.date_order
    spelt = f" ({order})" if order else ""
    context.notes.append(f"Read the dates in {shown(column.name)}{spelt} as days since 1970.")
    first_year, years = century_of(column.name, list(census))
    if years:
        context.notes.append(
            f"The years in {shown(column.name)} have two digits, and were read as {years[0]} to "
            f"{years[-1]}. If that is the wrong century, write them with four."
        )
    return Dates(order, first_year)


def measurements(column: Column, context: Context, census: Census) -> Numbers | None:
    """None for text, and for bands and codes among numbers. A stray word is left to fail later."""
    census = {text: count for text, count in census.items() if text not in DASHES}
    if debt := _debt_among(census):
        context.notes.append(
            f"In {shown(column.name)}, read numbers such as {shown(debt)} as negative."
        )
        return Numbers(debts=True)
    coding = Numbers(_shared_mark(census))
    if not column.declared and not _mostly(census, lambda value: _is_in(value, coding.mark)):
        return None
    name, odd = shown(column.name), unread(column, coding.read(column, context))
    odd = [text for text in odd if not is_number(text)]  # those are doubts about the decimal mark
    if odd and not column.declared:
        if _are_categories(odd, census) or _are_codes(column.name, odd, census):
            _note_as_text(column, odd, context)
            return None
        if bands := [shown(text) for text in odd if band(text)]:
            coding = coding._replace(bands=True)
            context.notes.append(
                f"In {name}, read a bound as its number and a range as its middle: "
                f"{listed(bands, 3)}."
            )
    if coding.mark:
        context.notes.append(f"Read {name} as numbers, without the {shown(coding.mark)}.")
    return coding


def _debt_among(census: Census) -> str | None:
    """One of them, if the column is decimal numbers of which some are written as debts."""
    debts = [text for text in census if text.endswith((")", "-")) and signed(text) != text]
    has_decimals = any(not text.strip("()").isdecimal() for text in debts)
    if has_decimals and len(debts) < len(census) and all(is_number(signed(t)) for t in census):
        return debts[0]
    return None


def _mostly(census: Census, test: Callable[[str], bool]) -> bool:
    """Whether most cells or most values pass, so that the others need explaining."""
    passed = [count for value, count in census.items() if test(value)]
    return 2 * sum(passed) > sum(census.values()) or 2 * len(passed) > len(census)


def _shared_mark(census: Census) -> str:
    """The currency or unit of most values, or nothing."""
    marks = Counter(
        found.mark for value in census if value.strip("0.,") and (found := quantity(value))
    )
    return marks.most_common(1)[0][0] if marks else ""


def _is_in(value: str, mark: str) -> bool:
    return is_number(value) or bool(mark and (found := quantity(value)) and found.mark == mark)


def _are_categories(odd: list[str], census: Census) -> bool:
    """A few values that repeat, as in 0, 1, 2, 3+ or 2, 4, more."""
    cells = sum(census.values())
    if len(census) > min(_MOST_BANDS, cells / 2):
        return False
    words = sum(census.get(text, 0) for text in odd)
    return any(map(band, odd)) or words >= max(2, _LEAST_SHARE_OF_WORDS * cells)


def _are_codes(name: str, odd: list[str], census: Census) -> bool:
    """Numbers that only name things, as tickets and postal codes do."""
    numbers = [value for value in census if is_number(value)]
    are_digits = all(map(str.isdecimal, numbers))
    codes = [text for text in odd[:_VALUES_JUDGED] if _CODE.fullmatch(text)]
    if len(codes) > 2 or any("-" in code and code[:5] in census for code in codes):
        return True
    if not are_digits:
        return is_named_as_id(name)
    if sum(bool(_CODE_IN_ANY_CASE.fullmatch(text)) and not quantity(text) for text in odd) > 2:
        return True
    is_padded = any(len(number) > 2 and number[0] == "0" for number in numbers)
    same_length = len(set(map(len, numbers))) == 1 and len(numbers[0]) > 3
    letters = sum(census.get(text, 0) for text in odd if text.isupper() and len(text) < 4)
    are_lettered = len(odd) > 2 and letters > _LEAST_SHARE_OF_WORDS * sum(census.values())
    return is_padded or is_named_as_code(name) or bool(codes and same_length) or are_lettered
