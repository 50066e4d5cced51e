"""A sheet as Markdown or a terminal table. Users' text stays text in each."""

import re
from dataclasses import replace
from functools import partial

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text as RichText

from l01bench.data.dataset import WARNING
from l01bench.reports.tables.sheet import Sheet, TableCell
from l01bench.system.console import fitted, printable


def markdown_text(text: str) -> str:
    special = r"([\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])|^[#+-](?=\D))"
    text = re.sub(special, r"\\\1", printable(text))
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def markdown_table(header: list[str], body: list[list[TableCell]], labels: int) -> list[str]:
    def line(cells: list[str]) -> str:
        return "| " + " | ".join(cells) + " |"

    def entry(cell: TableCell) -> str:
        return f"**{markdown_text(cell.text)}**" if cell.bold else markdown_text(cell.text)

    rule = "|" + "---|" * labels + "--:|" * (len(header) - labels)
    lines = [line([entry(cell) for cell in row]) for row in body]
    return [line([markdown_text(name) for name in header]), rule, *lines]


def as_markdown(sheet: Sheet) -> str:
    table = markdown_table(sheet.header, sheet.body, sheet.labels)
    notes = [f"- {markdown_text(note)}" for note in sheet.all_notes]
    notes += ["", f"**{markdown_text(sheet.conclusion)}**"] * bool(sheet.conclusion)
    return "\n".join([f"## {markdown_text(sheet.title)}", "", *table, "", *notes]).rstrip() + "\n"


def print_sheet(sheet: Sheet, console: Console, wraps: bool = False) -> None:
    """A table too wide for the console is printed in parts, so that no figure is ever cut."""
    fit = partial(fitted, encoding=console.encoding)  # before the columns are measured
    body = [[cell._replace(text=fit(cell.text)) for cell in row] for row in sheet.body]
    header, notes = [*map(fit, sheet.header)], [*map(fit, sheet.notes)]
    sheet = replace(sheet, title=fit(sheet.title), header=header, body=body, notes=notes)
    console.print(RichText(f"\n{printable(sheet.title)}", style="bold"))
    for part in _parts(sheet, console.width):
        table = Table(box=box.HORIZONTALS, pad_edge=False, collapse_padding=True)
        for k in part:
            justify = "left" if k < sheet.labels else "right"
            heading = RichText(printable(sheet.header[k]))
            table.add_column(heading, justify=justify, width=_width(sheet, k), overflow="fold")  # type: ignore[arg-type]
        for i, row in enumerate(sheet.body):
            cells = (RichText(printable(row[k].text), style="bold" * row[k].bold) for k in part)
            table.add_row(*cells, end_section=i + 1 in sheet.breaks)
        console.print(table, crop=False)
    for note in sheet.notes:
        style = "yellow" if note.startswith(WARNING) else "dim"
        console.print(RichText(printable(note), style=style), soft_wrap=not wraps)
    if wraps and sheet.conclusion:
        console.print(RichText(printable(fit(sheet.conclusion)), style="bold"))


def _width(sheet: Sheet, column: int) -> int:
    """Headings wrap between words; entries do not wrap."""
    texts = [*re.split(" (?!%)", sheet.header[column]), *(row[column].text for row in sheet.body)]
    return min(60, max(RichText(text).cell_len for text in texts))


def _parts(sheet: Sheet, room: int) -> list[list[int]]:
    labels = list(range(sheet.labels))
    parts = [labels.copy()]
    for k in range(sheet.labels, len(sheet.header)):
        needed = sum(_width(sheet, column) + 2 for column in (*parts[-1], k))
        if needed > room and parts[-1] != labels and sheet.header[k] != "Paper":
            parts.append(labels.copy())
        parts[-1].append(k)
    return parts
