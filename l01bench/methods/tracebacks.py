"""What to keep of an error in a user's code."""

import traceback
from pathlib import Path

from l01bench.methods.find_files import is_installed

_MOST_CHARACTERS, _MOST_TRACEBACK = 1000, 8000


def described(error: BaseException) -> dict[str, str]:
    """The fields of a failed trial's row."""
    text = f"{type(error).__name__}: {error}"
    if type(error).__name__ == "BdbQuit":
        text = "breakpoint() was reached, and it needs --debug"
    half = _MOST_CHARACTERS // 2
    fields = {
        "error": text if len(text) <= _MOST_CHARACTERS else f"{text[:half]} ... {text[-half:]}",
        "traceback": "".join(traceback.format_exception(error))[-_MOST_TRACEBACK:],
    }
    return fields | ({"where": place} if (place := users_line(error)) else {})


def users_line(error: BaseException) -> str:
    """The innermost line of the user's own that the error passed through, with its text."""
    frames = traceback.extract_tb(error.__traceback__)
    places = [(frame.filename, frame.lineno, frame.line) for frame in frames]
    if isinstance(error, SyntaxError) and error.filename:
        places.append((error.filename, error.lineno, error.text))
    for file, line, text in reversed(places):
        if (path := Path(file)).is_absolute() and not is_installed(path):
            shown = path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
            return f"{shown}, line {line}" + (f" ({text.strip()})" if text else "")
    return ""
