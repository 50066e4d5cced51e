"""Columns that name rows. As features they leak the label whenever a file is sorted by class."""

import re

import numpy as np

from l01bench.data.readers.cells import key
from l01bench.data.readers.columns.quantities import quantity

MAX_LEVELS = 1000
_FEW_VALUES = 20
_NO_HEADING = re.compile(r"column 0|unnamed: ?0(\.\d+)*|\.\.\.1|row[ ._]?names?")
_ID = {"id", "uid", "uuid", "guid", "identifier"}
_NUMBERING = {"#", "no", "nr", "num", "number", "n°", "index", "idx", "key", "serial", "seq"}
_OF_A_ROW = {
    "row", "obs", "observation", "record", "case", "subject", "patient", "participant",
    "respondent", "sample", "instance", "sno", "sr", "sl", "rowid", "rownum", "x",
}  # fmt: skip
_OF_A_CODE = {"code", "zip", "zipcode", "postcode", "postal", "ticket", "phone", "sku", "invoice"}
_NUMBERED_THINGS = {"boat", "lifeboat", "bus", "route", "seat", "cabin", "room", "gate", "ward"}
_NAME = re.compile(r"[^\W\d].*|[0-9]+-?[^\W\dOoIl]")
_SUBJECTS = {
    "subject", "subj", "patient", "participant", "respondent", "user", "customer", "client",
    "speaker", "person", "individual", "student", "pupil", "employee", "member", "volunteer",
    "donor", "author", "writer", "player", "athlete", "driver", "household", "animal", "mouse",
    "rat", "account", "device", "session", "pid", "mrn", "usubjid", "proband", "paciente",
}  # fmt: skip
_SUBJECT = re.compile(
    rf"(?:(?:id|no|nr) ?)?(?:{'|'.join(_SUBJECTS)})"
    rf"(?: ?(?:{'|'.join(_ID | _NUMBERING)}|nbr|code|name|ref))*"
)
_OF_A_KIND = {"type", "category", "class", "status", "source", "kind", "level", "reason", "code"}
_OF_AN_AMOUNT = {
    "age", "year", "years", "count", "total", "amount", "price", "income", "salary", "weight",
    "height", "score", "days",
}  # fmt: skip


def words_of(name: str) -> list[str]:
    """`PassengerId`, `passenger_id` and `OBS#` are two words each."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return re.findall(r"n°|[^\W_]+|#", key(spaced)) or [""]


def has_no_heading(name: str) -> bool:
    """Whether it is what we, pandas or R call a first column that has no name."""
    return bool(_NO_HEADING.fullmatch(key(name)))


def is_named_as_id(name: str) -> bool:
    words = words_of(name)
    return bool({words[0], words[-1]} & _ID) or has_no_heading(name)


def is_named_as_code(name: str) -> bool:
    words = words_of(name)
    return is_named_as_id(name) or words[-1] in _NUMBERING or bool(_OF_A_CODE & set(words))


def is_named_as_subject(name: str) -> bool:
    """As `speaker`, `Participant No` and `userid` are."""
    return bool(_SUBJECT.fullmatch(" ".join(words_of(name))))


def is_named_as_thing(name: str) -> bool:
    """As `store_id` is. `type_id` names a kind of thing, and a column with no heading a row."""
    words = words_of(name)
    return bool({words[0], words[-1]} & _ID) and not _OF_A_KIND & set(words)


def is_named_as_amount(name: str) -> bool:
    return bool(_OF_AN_AMOUNT & set(words_of(name))) and not is_named_as_id(name)


def are_numbered_kinds(name: str, numbers: np.ndarray, cells: int, odd: list[str]) -> bool:
    """Whether these different numbers are codes, of which the odd texts are further ones.

    Codes are whole, repeat, and are few or counted off. The odd ones are no slips or amounts.
    """
    if not odd or not all(_NAME.fullmatch(text) and not quantity(text) for text in odd):
        return False
    if not len(numbers) or (numbers % 1).any() or is_named_as_amount(name):
        return False
    most = MAX_LEVELS if odd[0][0].isdecimal() else 100  # 136A is never a word for a gap
    are_counted_off = 0 <= numbers.min() <= 1 and numbers.max() < min(most, 1.5 * len(numbers))
    are_few = 2 * len(numbers) < cells and (len(numbers) < _FEW_VALUES or are_counted_off)
    return are_few or key(name) in _NUMBERED_THINGS


def numbers_the_rows(name: str, numbers: np.ndarray, names: list[str] | None) -> bool:
    """`names` are those of all the columns, or None in a file with no header."""
    words = words_of(name)
    if names is None:
        return name == "column 0" and numbers[0] in (0, 1) and _counts_up(numbers)
    is_coordinate = words == ["x"] and (name != names[0] or "y" in map(key, names[1:-1]))
    is_hinted = (" ".join(words) in _OF_A_ROW and not is_coordinate) or (
        # A few values of a `price index` may differ by chance.
        words[-1] in _NUMBERING and (set(words[:-1]) <= _OF_A_ROW or len(numbers) > _FEW_VALUES)
    )
    ends_in_id = words[-1].endswith("id")  # so does lipid
    if not (is_named_as_id(name) or is_hinted or ends_in_id):
        return False
    present = numbers[~np.isnan(numbers)]
    distinct, are_whole = len(np.unique(present)), not (present % 1).any()
    if has_no_heading(name):  # joined frames repeat their row numbers
        return distinct == len(present) or (are_whole and distinct > _FEW_VALUES)
    if ends_in_id and is_named_as_subject(name) and are_whole and distinct == len(present):
        return True
    if is_named_as_id(name):
        return are_whole and (
            distinct == len(present) or distinct > max(_FEW_VALUES, len(present) / 2)
        )
    are_distinct = are_whole and distinct == len(present)
    if words == ["x"] or not is_hinted:
        return are_distinct and len(present) > 10 and np.ptp(present) < 2 * len(present)
    return are_distinct


def _counts_up(numbers: np.ndarray) -> bool:
    return len(numbers) > 10 and bool((np.diff(numbers) == 1).all())


def names_the_rows(values: int, cells: int) -> bool:
    """Whether text with this many different values in this many cells is a name or an id."""
    return values == cells > 3 or values > max(_FEW_VALUES, cells / 2)
