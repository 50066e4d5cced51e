"""Errors that the user can fix. The command line prints them without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches

from l01bench.wording import listed


class InputError(ValueError):
    """A config, file or option is wrong. The message names the file, the place and the cause."""


class DataUnavailableError(InputError):
    """No source could supply a catalogued data set. The message says where to put the file."""


class OptionNeededError(InputError):
    """A file can be read once the reader's `option` has this `value`."""

    def __init__(self, message: str, option: str, value: object) -> None:
        super().__init__(message, option, value)
        self.option, self.value = option, value

    def __str__(self) -> str:
        return str(self.args[0])


class TrialError(RuntimeError):
    """A trial failed under --debug. The message holds its traceback."""


def nearest(name: object, valid: Iterable[str]) -> str:
    """The end of a message about an unknown name: the closest valid one, or the list."""
    choices = sorted(valid)
    lowered = {choice.lower(): choice for choice in choices}
    close = get_close_matches(str(name).lower(), lowered, n=1, cutoff=0.5)
    if close:
        return f"did you mean {lowered[close[0]]!r}?"
    return f"choose from {listed(choices, 20)}"
