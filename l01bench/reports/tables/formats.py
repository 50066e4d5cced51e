"""A sheet as Markdown, LaTeX or a terminal table. Users' text stays text in each."""

import re
from collections import Counter
from dataclasses import replace
from functools import partial

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text as RichText

from l01bench.data.dataset import WARNING
from l01bench.reports.tables.sheet import Sheet, TableCell
from l01bench.system.console import fitted, printable

_GREEK = {
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "η": "eta", "θ": "theta",
    "κ": "kappa", "λ": "lambda", "μ": "mu", "ν": "nu", "ρ": "rho", "σ": "sigma", "τ": "tau",
}  # fmt: skip
_LATEX = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"{{{character}}}" for character in "[]*"},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "±": r"$\pm$", "–": "--",
    "−": "$-$", "†": r"\dag{}", "×": r"$\times$", "≥": r"$\geq$", "≤": r"$\leq$", "²": "$^2$",
    "√": r"$\surd$", "χ": r"$\chi$", "‖": r"$\|$", "·": r"$\cdot$", "½": "1/2",
    "‡": r"\ddag{}", "°": r"$^\circ$",
    **{letter: f"$\\{name}$" for letter, name in _GREEK.items()},
}  # fmt: skip


def markdown_text(text: str) -> str:
    special = r"([\\`*\[\]|~$]|(?<![^\W_])_|_(?![^\W_])|^[#+-](?=\D))"
    text = re.sub(special, r"\\\1", printable(text))
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def latex_text(text: str) -> str:
    parts = printable(text).split("--")  # which LaTeX would set as a dash
    return "-{}-".join("".join(_LATEX.get(each, each) for each in part) for part in parts)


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


def as_latex(sheets: list[Sheet], name: str) -> str:
    """Table II of the run `name` gets the label tab:name-II, and LaTeX's own number."""
    parts, labels = ["% Needs \\usepackage{booktabs,adjustbox}"], Counter[str]()
    for sheet in sheets:
        numbered = re.fullmatch(r"(?:Table|Figure) (.+?)\.(?: (.*))?", sheet.title)
        key, caption = numbered.groups(sheet.title) if numbered else (sheet.title, sheet.title)
        label = re.sub(r"[^A-Za-z0-9.]+", "-", f"{name}-{key.partition(',')[0]}").strip("-")
        labels[label] += 1
        label += f"-{labels[label]}" * (labels[label] > 1)
        parts.append(_latex_table(sheet, caption, f"tab:{label}"))
    return "\n".join(parts)


def _latex_table(sheet: Sheet, caption: str, label: str) -> str:
    def line(cells: list[TableCell]) -> str:
        texts = (rf"\textbf{{{latex_text(t)}}}" if bold else latex_text(t) for t, bold in cells)
        return " & ".join(texts) + r" \\"

    columns = "l" * sheet.labels + "r" * (len(sheet.header) - sheet.labels)
    body = ["\\midrule\n" * (i in sheet.breaks) + line(row) for i, row in enumerate(sheet.body)]
    lines = [
        r"\begin{table}[htp]\centering",
        rf"\caption{{{latex_text(caption)}}}\label{{{label}}}\smallskip",
        r"\begin{adjustbox}{max width=\linewidth,max totalheight=0.8\textheight}",
        rf"\begin{{tabular}}{{{columns}}}\toprule",
        line([TableCell(name) for name in sheet.header]) + r"\midrule",
        *body,
        r"\bottomrule\end{tabular}\end{adjustbox}\par\smallskip\raggedright\footnotesize",
        *(
            latex_text(note) + r"\par"
            for note in filter(None, (*sheet.all_notes, sheet.conclusion))
        ),
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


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
