"""Dates in their usual spellings, as days since 1970."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta

import numpy as np

from l01bench.data.readers.cells import shapes_of, tidy
from l01bench.data.readers.columns.row_ids import (
    has_no_heading,
    is_named_as_code,
    is_named_as_subject,
    words_of,
)
from l01bench.data.readers.options import DATE_ORDERS

DAY_FIRST, MONTH_FIRST = DATE_ORDERS
_MONTHS = (
    "january", "february", "march", "april", "may", "june", "july", "august", "september",
    "october", "november", "december",
)  # fmt: skip
_MONTH_NUMBERS = {name[:k]: i for i, name in enumerate(_MONTHS, 1) for k in (3, 4, None)}
_DAY, _NAME, _YEAR = r"(?P<d>\d\d?)(?:st|nd|rd|th)?", r"(?P<m>[a-z]{3,9})\.?", r"(?P<y>\d{4}|\d\d)"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_TIME = (
    r"(?:(?:t|,? |:)(?P<H>\d\d?):(?P<M>\d\d)(?::(?P<S>\d\d(?:\.\d+)?))? ?(?P<half>[ap]m)?"
    r" ?(?:z|utc|gmt)?(?:(?P<zone>[-+]\d\d):?(?P<zone_minutes>\d\d)?)?)?"
)
# `a` and `b` are the day and the month, in an order that only the whole column can show.
_SPELLINGS = [
    re.compile(_WEEKDAY + day + _TIME, re.ASCII)
    for day in (
        r"(?P<y>\d{4})([-/.])(?P<m>\d\d?)\2(?P<d>\d\d?)",
        rf"(?P<a>\d\d?)([-/])(?P<b>\d\d?)\2{_YEAR}",
        r"(?P<d>\d\d?)\. ?(?P<m>\d\d?)\. ?(?P<y>\d{4})",
        r"(?P<d>\d\d)\.(?P<m>\d\d)\.(?P<y>\d\d)",
        rf"{_DAY}\.?[-/ ]?{_NAME},?[-/ ]?{_YEAR}",
        rf"{_NAME}[-/ ]{_DAY}(?:, ?|[-/ ]){_YEAR}",
        rf"(?P<y>\d{{4}})[-/ ]{_NAME}(?:[-/ ]{_DAY})?",
        rf"{_NAME},?[-/ ](?P<y>\d{{4}})",
        rf"{_NAME}-(?P<y>\d\d)",
        r"(?P<y>\d{4})[-/](?P<m>\d\d)",
        r"(?P<m>\d\d?)/(?P<y>\d{4})",
    )
]
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:[-+:.\dZ]*)?", re.ASCII)
_DAY_AND_MONTH = re.compile(r"(?:[A-Za-z]+\.?,? )?(\d\d?)[-/](\d\d?)[-/]", re.ASCII)
_PLAIN_ISO = re.compile(r"|\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?", re.ASCII)
_SEASON = re.compile(r"\d{4}[-/]\d\d")
_BARE_MONTH = re.compile(r"(\d{4})[-/]\d\d|\d\d?/(\d{4})")
_OF_A_TIME = re.compile(r"\b(?:date|datum|fecha|month|monat|mois|mes|period|time|year)")
_EPOCH, _EPOCH_IN_UTC = datetime(1970, 1, 1), datetime(1970, 1, 1, tzinfo=UTC)
_ONE_DAY = timedelta(1)
# The first of the hundred years in which a year of two digits lies, unless its column shows better.
_FIRST_YEAR, _FIRST_YEAR_OF_A_DEADLINE = 1940, 1969
_OF_A_BIRTH = re.compile(
    r"birth|\bborn\b|\bd ?o ?b\b|\bb(?:day|date)|geb(?:urt|oren)|naissance|nacim"
)
_OF_A_DEADLINE = re.compile(r"expir|matur|retire|deadline|renew|\b(?:due|until|exp)\b")


def days(cell: str, order: str, first_year: int = _FIRST_YEAR) -> float | None:
    """None if the cell is no date. A time with no zone counts as UTC."""
    try:
        is_iso = _ISO.fullmatch(cell)
        moment = datetime.fromisoformat(cell) if is_iso else _moment(cell, order, first_year)
    except (ValueError, KeyError, OverflowError):
        return None
    if moment is None:
        return None
    return (moment - (_EPOCH_IN_UTC if moment.tzinfo else _EPOCH)) / _ONE_DAY


def all_days(texts: list[str], order: str, first_year: int) -> np.ndarray:
    """With NaN for what is no date."""
    if all(map(_PLAIN_ISO.fullmatch, set(shapes_of(texts) or texts))):
        with suppress(ValueError):  # a day that does not exist
            moments = np.array(texts, "datetime64[s]")
            return (moments - np.datetime64(_EPOCH, "s")) / np.timedelta64(1, "D")
    return np.array([days(text, order, first_year) for text in texts], float)


def _spelt(cell: str) -> re.Match[str] | None:
    text = tidy(cell).lower()
    return next(filter(None, (spelling.fullmatch(text) for spelling in _SPELLINGS)), None)


def _moment(cell: str, order: str, first_year: int) -> datetime | None:
    if not (found := _spelt(cell)):
        return None
    parts = found.groupdict()
    if "a" in parts:
        parts["d"], parts["m"] = found.group(*("ab" if order == DAY_FIRST else "ba"))
    year, month, hour = int(parts["y"]), parts["m"], int(parts["H"] or 0)
    if len(parts["y"]) == 2:
        year = first_year + (year - first_year) % 100
    if parts["half"]:
        hour = hour % 12 + 12 * (parts["half"] == "pm")
    number = int(month) if month.isdecimal() else _MONTH_NUMBERS[month]
    moment = datetime(year, number, int(parts.get("d") or 1), hour, int(parts["M"] or 0))
    zone = parts["zone"] or "+00"
    ahead = timedelta(hours=int(zone), minutes=int(zone[0] + (parts["zone_minutes"] or "0")))
    return moment + timedelta(seconds=float(parts["S"] or 0)) - ahead


def century_of(name: str, values: Sequence[str]) -> tuple[int, list[int]]:
    """The first of the hundred years around these dates, and the years that two digits stand for.

    The usual hundred years move if that brings the dates closer together by more than the move.
    """
    written = {found["y"] for found in map(_spelt, values) if found}
    short = np.array([int(year) for year in written if len(year) == 2])
    words = " ".join(words_of(name))
    usual = _FIRST_YEAR_OF_A_DEADLINE if _OF_A_DEADLINE.search(words) else _FIRST_YEAR
    latest = date.max.year - 99
    if _OF_A_BIRTH.search(words):
        usual = latest = date.today().year - 99
    years = np.array([int(year) for year in written] or [usual + 49])
    if len(short):
        firsts = np.arange(usual - 50, min(usual + 50, latest) + 1)[:, None]
        readings = firsts + (short - firsts) % 100
        years = readings[np.argmin(np.ptp(readings, axis=1) + abs(firsts[:, 0] - usual))]
    first = min(int(years.min() + years.max()) // 2 - 49, latest)
    return first, sorted(years.tolist()) if len(short) else []


def _years_under(name: str) -> range:
    """Those of a bare month. 1001-02 may as well be a clinic's second patient."""
    if _OF_A_TIME.search(" ".join(words_of(name))):
        return range(date.max.year + 1)
    is_code = (is_named_as_code(name) and not has_no_heading(name)) or is_named_as_subject(name)
    return range(1900, 2100) if is_code else range(1500, 2400)


def are_dates(values: Sequence[str], name: str) -> bool:
    """Whether these different texts of a column are dates, apart from a few words and slips."""
    if not any(is_date(value) for value in values[:20]):
        return False
    years = _years_under(name)

    def fits(value: str) -> bool:
        month = _BARE_MONTH.fullmatch(value)
        return is_date(value) and (not month or int(month[1] or month[2]) in years)

    others = [value for value in values if not fits(value)]
    slips = [value for value in others if any(map(str.isdigit, value))]
    if any(map(_SEASON.fullmatch, slips)):  # 2012-13 shows that 2011-12 is no month
        return False
    return 2 * len(others) < len(values) and len(slips) <= max(len(values) > 5, len(values) / 50)


def is_date(cell: str) -> bool:
    return any(days(cell, order) is not None for order in DATE_ORDERS)


def order_of(values: Sequence[str]) -> str | None:
    """Which of day and month comes first: empty if that does not matter, and None if in doubt."""
    starts = filter(None, map(_DAY_AND_MONTH.match, values))
    pairs = {(int(a), int(b)) for a, b in {start.groups() for start in starts}}
    day_first, month_first = (sum(pair[k] > 12 >= pair[1 - k] for pair in pairs) for k in (0, 1))
    if all(a == b for a, b in pairs):
        return ""
    if bool(day_first) == bool(month_first):
        return None
    return DAY_FIRST if day_first else MONTH_FIRST
