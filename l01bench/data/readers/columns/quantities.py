"""Numbers with something attached: a currency, a per cent sign, a unit, a bound, or minutes."""

import re
from typing import NamedTuple

from l01bench.data.readers.cells import plain_signs

_CURRENCY = r"[A-Z]{0,2}\$|[€£¥₹₩₽₺₪฿]|USD|EUR|GBP|CHF|JPY|CNY|INR|AUD|CAD|Rs\.?"
# Any word after a space may be a unit. Without the space, 4WD and 2nd would be quantities too.
_JOINED_UNIT = (
    r"[%‰]|°[CF]?|(?i:[mkµμ]?g|[mkcµμn]?m[23]?|[mcd]?l|lbs?|oz|ft|in|mi|mph|km/h|m/s|cc|[mµμ]?s|sec"
    r"|mins?|h|hrs?|yrs?|years?|days?|[kmgt]b|[kmg]?hz|k?wh?|hp|kcal|bpm|mmhg|ppm)"
)
_DIGITS = r"[0-9.,]+(?:[ '][0-9]{3}(?![0-9])[0-9.,]*)*+(?<=[0-9])"
_QUANTITY = re.compile(
    rf"(?P<sign>[-+]?)(?:(?P<before>{_CURRENCY}) ?)?(?P<bracket>\()?(?P<number>[-+]?{_DIGITS})\)?"
    rf"(?: ?(?P<joined>{_CURRENCY}|{_JOINED_UNIT})"
    r"| (?P<word>[^\W\d](?:[^\W\d]|[/.]){0,11}[23]?))?"
)
_IS_CURRENCY = re.compile(_CURRENCY, re.IGNORECASE)
_ACCOUNTING_ZERO = re.compile(rf"({_CURRENCY}) *-|- *({_CURRENCY})")
_BOUND = re.compile(
    r"(?:[<>]=?|[≤≥~]|(?:up to|over|under|above|below|(?:less|more) than) ) ?(.+)"
    r"|(.+?) ?(?:\+|-?(?:or|and)?[ -]?(?:more|less|over|above|older|plus))( \D+)?",
    re.IGNORECASE,
)
_RANGE = re.compile(r"(\D?[0-9][0-9.,]*) ?(?:-|to) ?(\D?[0-9].*)")
_DEBT = re.compile(r"\(([0-9][0-9., ']*)\)|([0-9]+[.,][0-9.,]+)-")
_CLOCK = re.compile(
    r"(-?)([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9](?:\.[0-9]+)?))? ?([ap]m|h)?", re.IGNORECASE
)
CLOCK, TWO_FIELDS, THREE_FIELDS = CLOCKS = "hours and minutes", "h:mm", "h:mm:ss"
"""The marks of times. Only the first is sure to start with hours: 12:30 may be minutes too."""


class Quantity(NamedTuple):
    number: str
    mark: str
    """The currency or unit in a standard form, or nothing."""


def quantity(cell: str) -> Quantity | None:
    cell = plain_signs(cell)
    bracketed = cell[:1] == "(" and cell[-1:] == ")"
    found = _QUANTITY.fullmatch(cell[1:-1] if bracketed else cell)
    if not found:
        zero = _ACCOUNTING_ZERO.fullmatch(cell)
        return Quantity("0", (zero[1] or zero[2]).casefold()) if zero else None
    sign, before, bracket, number, joined, word = found.groups()
    mark = before or joined or word or ""
    if before and (joined or word):  # as in $5m
        return None
    if bracketed or bracket or ")" in cell:  # how accounts write a debt
        is_debt = is_currency(mark) and not sign and "(" in cell and ")" in cell
        return Quantity("-" + number, mark.casefold()) if is_debt else None
    mark = mark.casefold()
    return Quantity(sign + number, mark.removesuffix("s") if len(mark) > 2 else mark)


def clock(cell: str) -> tuple[float, str] | None:
    """A duration or a time of day in hours, and its mark."""
    if ":" not in cell or not (found := _CLOCK.fullmatch(plain_signs(cell))):
        return None
    sign, hours, minutes, seconds, suffix = found.groups("")
    suffix = suffix.lower()
    whole = int(hours) % 12 + 12 * (suffix == "pm") if suffix.endswith("m") else int(hours)
    value = whole + int(minutes) / 60 + float(seconds or 0) / 3600
    return -value if sign else value, CLOCK if suffix else THREE_FIELDS if seconds else TWO_FIELDS


def signed(cell: str) -> str:
    """With a minus in front, if accounts would read it as a debt: `(0.5)` or `0.5-`."""
    found = _DEBT.fullmatch(cell)
    return f"-{found[1] or found[2]}" if found else cell


def is_currency(mark: str) -> bool:
    return bool(_IS_CURRENCY.fullmatch(mark))


def band(cell: str) -> tuple[Quantity, ...]:
    """The end of a band such as `3+` or `< 50 kg`, or both ends of `10-19`. Else nothing."""
    cell = plain_signs(cell)
    if found := _BOUND.fullmatch(cell):
        texts = [found[1] or found[2] + (found[3] or "")]
    else:
        texts = list(found.groups()) if (found := _RANGE.fullmatch(cell)) else []
    ends = [quantity(text.strip()) for text in texts]
    return tuple(end for end in ends if end) if all(ends) else ()


def mark_of(cell: str) -> str:
    """The currency or unit of a quantity or a band, or nothing."""
    if time := clock(cell):
        return time[1]
    ends = band(cell) or (quantity(cell),)
    return next((end.mark for end in ends if end and end.mark), "")
