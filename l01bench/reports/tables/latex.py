"""Sheets as floats for a manuscript: a file for each, and table.tex with them all."""

import re

from l01bench.reports.tables.latex_text import latex_caption, latex_text
from l01bench.reports.tables.sheet import Sheet, TableCell
from l01bench.system.console import fitted

ALL_TABLES = "table.tex"
_OPENING = "% Needs \\usepackage{booktabs,adjustbox}. The run's other notes are in table.md.\n"
_LONGEST_KEY = 100


def latex_files(sheets: list[Sheet], name: str) -> dict[str, str]:
    """Table II of the run `name` is table-II.tex, with the label tab:name-II."""
    floats: dict[str, str] = {}
    for sheet in sheets:
        numbered = re.fullmatch(r"(?:Table|Figure) (.+?)\.(?: (.*))?", sheet.title)
        id, title = numbered.groups(sheet.title) if numbered else (sheet.title, sheet.title)
        key = first = _as_key(id.partition(",")[0])[:_LONGEST_KEY] or "0"
        count = 1
        while key.lower() in map(str.lower, floats):  # as some file systems compare names
            key = f"{first}-{(count := count + 1)}"
        caption = latex_caption(sheet.caption) or latex_text(title)
        floats[key] = _float(sheet, caption, f"tab:{_as_key(f'{name}-{key}')}")
    files = {f"table-{key}.tex": _OPENING + text for key, text in floats.items()}
    return files | {ALL_TABLES: _OPENING + "\n".join(floats.values())}


def _as_key(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9.]+", "-", fitted(text, "ascii")).strip("-")


def _float(sheet: Sheet, caption: str, label: str) -> str:
    def entry(cell: TableCell) -> str:
        words = cell.text.split(" ")  # a heading may join a setting to a method
        text = sheet.printed_names.get(cell.text) or " ".join(
            sheet.printed_names.get(word, word) for word in words
        )
        return rf"\textbf{{{latex_text(text)}}}" if cell.bold else latex_text(text)

    def line(cells: list[TableCell]) -> str:
        return " & ".join(map(entry, cells)) + r" \\"

    columns = "l" * sheet.labels + "r" * (len(sheet.header) - sheet.labels)
    body = ["\\midrule\n" * (i in sheet.breaks) + line(row) for i, row in enumerate(sheet.body)]
    lines = [
        r"\begin{table}[htp]\centering",
        rf"\caption{{{caption}}}\label{{{label}}}\smallskip",
        r"\begin{adjustbox}{max width=\linewidth,max totalheight=0.75\textheight}",
        rf"\begin{{tabular}}{{{columns}}}\toprule",
        line([TableCell(name) for name in sheet.header]) + r"\midrule",
        *body,
        r"\bottomrule\end{tabular}\end{adjustbox}\par\smallskip\raggedright\footnotesize",
        *map(latex_text, sheet.footnotes),
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"
