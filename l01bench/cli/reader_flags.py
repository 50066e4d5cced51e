"""The reader's options as a command takes them, and its errors in that command's terms."""

import json
import re
import shlex
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from l01bench.errors import InputError, OptionNeededError


def data_settings(file: Path, overrides: Sequence[str], given: dict[str, Any]) -> dict[str, Any]:
    """`given`, with what the overrides set under `data`."""
    from l01bench.config.document import Document
    from l01bench.config.load import apply_overrides

    document = Document(str(file), {"data": given})
    apply_overrides(document, [each for each in overrides if each.startswith("data.")])
    return document.values["data"]


@contextmanager
def hints_for_the_command_line() -> Iterator[None]:
    from l01bench.data.readers import READ_OPTIONS
    from l01bench.data.readers.columns.task import DoubtfulTaskError
    from l01bench.data.readers.encoder import DoubtfulLabelError

    try:
        yield
    except DoubtfulLabelError as error:
        raise InputError(f"{error}\nName the label with --label COLUMN.") from None
    except DoubtfulTaskError as error:
        advice = "Say which, with --task regression or --task classification."
        raise InputError(f"{error}\n{advice}") from None
    except OptionNeededError as error:
        setting = f"data.{error.option}={json.dumps(error.value, ensure_ascii=False)}"
        raise InputError(f"{error}\nOn this command: --set {shlex.quote(setting)}") from None
    except InputError as error:
        named = re.search(f"`({'|'.join(READ_OPTIONS)})\\b", str(error))
        hint = (
            f"\nOn this command, give that option as --set data.{named[1]}=VALUE." if named else ""
        )
        raise InputError(f"{error}{hint}") from None
