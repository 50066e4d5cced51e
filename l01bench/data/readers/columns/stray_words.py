"""Words in columns of measurements, and the advice that gets such a file read."""

import json

from l01bench.data.readers.column import Column
from l01bench.errors import InputError, OptionNeededError

_MOST_STRAYS_LISTED = 12


class StrayError(InputError):
    def __init__(self, column: Column, strays: list[str]) -> None:
        cause = "is not a plain number, though much of the column is numeric"
        super().__init__(column.about(strays[0], cause))
        self.column, self.strays = column, strays


def with_remedy(errors: list[StrayError], gaps_in_use: list[str], dropped: list[str]) -> InputError:
    """The first error, with the one change of options that mends them all.

    An option replaces what was there, so the advice repeats what the file already relies on.
    """
    strays = list(dict.fromkeys(stray for error in errors for stray in error.strays))
    names = [error.column.name for error in errors]
    if len(strays) > _MOST_STRAYS_LISTED:
        message = (
            f"{errors[0]}, and there are {len(strays) - 1:,} more such values; correct them, or "
            f"set the option `drop` to {_as_list([*dropped, *names])}"
        )
        return OptionNeededError(message, "drop", [*dropped, *names])
    missing = [*gaps_in_use, *strays]
    message = (
        f"{errors[0]}; correct it, set the option `missing` to {_as_list(missing)}, "
        f"or add {_as_list(names)} to `categorical` or `drop`"
    )
    return OptionNeededError(message, "missing", missing)


def _as_list(texts: list[str]) -> str:
    return json.dumps(texts, ensure_ascii=False)
