"""What a command prints while it works."""

from rich.console import Console
from rich.text import Text

from l01bench.reports.tables.formats import printable
from l01bench.system.console import fitted


def say(text: str, style: str = "", stderr: bool = False) -> None:
    """Print text as it is, with no markup read into it."""
    lines = "\n".join(map(printable, text.split("\n")))
    console = Console(stderr=stderr)
    console.print(Text(fitted(lines, console.encoding), style=style), soft_wrap=True)
