"""Arranging results as a paper's table."""

from dataclasses import dataclass, replace

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Table
from l01bench.config.settings import grid_points, settings_of
from l01bench.reports.results import Key, Results, Value, tables_of
from l01bench.reports.stats.friedman import AverageRanks, rankings_of
from l01bench.reports.stats.leaderboard import interval, leaderboards_of, standings_of
from l01bench.reports.stats.t_tests import LEVEL
from l01bench.reports.tables.caveats import caveats, of_tuning
from l01bench.reports.tables.conclusion import conclusion
from l01bench.reports.tables.leaderboard import leaderboard_sheet
from l01bench.reports.tables.notes import table_footnotes, table_notes, why_absent
from l01bench.reports.tables.paired import contrast_sheets
from l01bench.reports.tables.sanity_checks import MARK
from l01bench.reports.tables.sheet import ABSENT, FOREIGN, Sheet, TableCell
from l01bench.reports.tables.signed_rank import signed_rank_sheet
from l01bench.reports.tables.standing import standing_sheet

_HEADINGS = {"dataset": "Data", "setting": "Setting", "method": "Method", "metric": "Measure"}


def sheets_of(results: Results) -> list[Sheet]:
    """Those that are set aside come last."""
    config = results.config
    own = config.tables if config.rank_by else tables_of(config)
    tables = [sheet for table in own for sheet in _forms_of(results, table)]
    tables += [sheet for each in config.contrasts for sheet in contrast_sheets(results, each)]
    tables += [
        replace(_ranking_sheet(results, each), is_aside=config.brief)
        for each in rankings_of(results)
    ]
    tables += [signed_rank_sheet(results, each) for each in config.statistics or () if each.method]
    tables += [leaderboard_sheet(results, board) for board in leaderboards_of(results)]
    tables += [standing_sheet(results, standing) for standing in standings_of(results)]
    return sorted(tables, key=lambda sheet: sheet.is_aside)


def _forms_of(results: Results, table: Table) -> list[Sheet]:
    """In a brief config, the table without what is set aside and then in full, if those differ."""
    layout, config = _Layout(results, table), results.config
    full = layout.sheet()
    if not config.brief or table.aside is True:
        return [replace(full, is_aside=config.brief)]
    hidden = {method.name for method in config.methods if method.aside}
    methods = [name for name in layout.levels()["method"] if name and name not in hidden]
    metrics = [name for name in table.metrics if name not in (table.aside or ())]
    changes = {"methods": methods or table.methods, "metrics": metrics or table.metrics}
    changes["within_spread"] = []
    if table.beside and table.columns != ["metric"]:  # brackets and ± together are too wide
        changes["spread"] = []
    short = table.model_copy(update=changes)
    sentence = conclusion(results, short, table.metrics)
    first = replace(_Layout(results, short).sheet(), conclusion=sentence)
    if (first.header, first.body) == (full.header, full.body):
        return [first]
    title = full.title.replace(f"Table {table.id}.", f"Table {table.id}, in full.", 1)
    return [replace(first, details=[]), replace(full, title=title, is_aside=True)]


def _ranking_sheet(results: Results, ranking: AverageRanks) -> Sheet:
    best, ranks = min(ranking.ranks.values()), ranking.ranks
    below = [name for name in ranks if ranks[name] - best >= ranking.critical_difference]
    body = [
        [
            TableCell(name),
            TableCell(f"{rank:.2f}"),
            TableCell("yes" if ranking.do_differ and name in below else "no"),
        ]
        for name, rank in ranks.items()
    ]
    outcome = "differ" if ranking.do_differ else "are not shown to differ"
    notes = [
        f"Friedman's χ² over {ranking.datasets} data sets is {ranking.statistic:.2f} "
        f"(p = {ranking.p_value:.2g}), so at the {LEVEL:.0%} level the methods {outcome}. "
        f"Nemenyi's critical difference is {ranking.critical_difference:.2f}.",
        "Tied methods share the mean of their ranks, and χ² is corrected for ties.",
    ]
    if ranking.left_out:
        notes.append(f"Left out for missing values: {', '.join(ranking.left_out)}.")
    header = ["Method", "Average rank", "Clearly below the best, for other data sets"]
    return Sheet(
        figure_heading(ranking.id, ranking.title), header, body, 1, [],
        notes + of_tuning(results, ranking.cells),
        footnotes=notes + caveats(results, ranking.cells),
    )  # fmt: skip


def figure_heading(id: str, title: str) -> str:
    """An id that is only a file's name, such as `time`, is no number to show."""
    return title if title and not id[0].isdigit() else f"Figure {id}. {title}".strip()


def _printed_settings(labels: list[str]) -> tuple[dict[str, str], str]:
    """Each without the parts that they all have, and then those parts."""
    parts = {label: label.split(";") for label in labels}
    if len(parts) < 2:
        return {}, ""
    shared = [part for part in parts[labels[0]] if all(part in own for own in parts.values())]
    names = {label: ", ".join(p for p in own if p not in shared) for label, own in parts.items()}
    return names, ", ".join(shared)


@dataclass(frozen=True)
class _Layout:
    results: Results
    table: Table

    def levels(self) -> dict[str, list[str]]:
        config, table = self.results.config, self.table
        levels = {
            "dataset": table.datasets or [data.title for data in config.data],
            "setting": table.settings or [setting.label for setting in settings_of(config)],
            "method": table.methods or [method.name for method in config.methods],
            "metric": table.metrics,
        }
        if all(METRICS[metric].kind == "data" for metric in table.metrics):
            levels |= {"setting": [""], "method": [""]}
        return levels

    def sheet(self) -> Sheet:
        table, levels = self.table, self.levels()
        # A label that is the same on every row goes to the title.
        down = [name for name in table.rows if len(levels[name]) > 1] or table.rows[-1:]
        fixed = {name: values[0] for name, values in levels.items()}
        rows, columns = (
            grid_points({name: levels[name] for name in names}) for names in (down, table.columns)
        )
        # With a column for each measure, the paper's figure gets a column too; else brackets.
        apart = table.columns == ["metric"]
        header = [_HEADINGS[name] for name in down]
        for column in columns:
            header.append(" ".join(map(self.label, column.items())))
            header += ["Paper"] * (apart and column["metric"] in table.beside)
        header += [f"{method} within the paper's spread?" for method in table.within_spread]

        body, breaks = [], []
        for i, row in enumerate(rows):
            new = i == 0 or row[down[0]] != rows[i - 1][down[0]] or len(down) == 1
            breaks += [i] * (new and i > 0 and len(down) > 1)
            line = [
                TableCell(self.label(item) if new or k else "")
                for k, item in enumerate(row.items())
            ]
            for column in columns:
                line += self.entries(Key(table.id, **(fixed | row | column)), levels, apart)
            for method in table.within_spread:
                key = Key(table.id, **(fixed | row | {"method": method}))
                line.append(
                    TableCell(
                        self.against_spread(key) if row.get("method", method) == method else ""
                    )
                )
            body.append(line)

        constant = [v[0] for n, v in levels.items() if n not in (*down, *table.columns, "metric")]
        title = table.title or self.results.config.title or ", ".join(filter(None, constant))
        notes, details = table_notes(self.results, table, levels, brackets=not apart)
        title = f"Table {table.id}. {title}".strip()
        names, shared = _printed_settings(levels["setting"])
        footnotes = [f"Throughout, {shared}."] * bool(shared)
        footnotes += table_footnotes(self.results, table, levels, brackets=not apart)
        return Sheet(
            title, header, body, len(down), breaks, notes, details=details, footnotes=footnotes,
            caption=table.caption, printed_names=names,
        )  # fmt: skip

    def shown(self, value: float, metric: str) -> str:
        digits = METRICS[metric].digits
        if metric in self.table.digits:
            digits = f".{self.table.digits[metric]}{digits[-1]}"
        text = format(value, digits)
        return f"{value:.0f}" if digits.endswith("g") and "e+" in text and value < 1e9 else text

    def label(self, item: tuple[str, str]) -> str:
        return METRICS[item[1]].heading if item[0] == "metric" else item[1]

    def entries(self, key: Key, levels: dict[str, list[str]], apart: bool) -> list[TableCell]:
        ours = self.results.values.get(key)
        text = self.number(ours, key.metric) if ours else why_absent(self.results, key[1:4])
        if key.metric in self.table.interval and (
            ends := interval(self.results, key[1:4], key.metric)
        ):
            text += " ({} to {})".format(*(self.shown(end, key.metric) for end in ends))
        cell = self.results.cells.get(key[1:4], {})
        text += FOREIGN * bool(ours and self.results.is_foreign(key[1:4], key.metric))
        text += " †" * bool(ours and cell.get("failures"))
        text += f" {MARK}" * bool(ours and cell.get("suspects") and self.is_marked(key.metric))
        bold = bool(ours) and key.metric in self.table.bold and self.is_best(key, levels["method"])
        if key.metric not in self.table.beside:
            return [TableCell(text, bold)]
        theirs = self.results.published(key)
        paper = self.number(theirs, key.metric) if theirs else ABSENT
        if apart:
            return [TableCell(text, bold), TableCell(paper)]
        return [TableCell(f"{text} [{paper}]" if theirs else text, bold)]

    def is_marked(self, metric: str) -> bool:
        """Test scores carry the mark, or every value of a table that has none."""
        on_test = [each for each in self.table.metrics if METRICS[each].is_on_test_rows]
        return metric in on_test or not on_test

    def number(self, value: Value, metric: str) -> str:
        if metric in self.table.spread and value.spread is not None:
            return f"{self.shown(value.value, metric)} ± {self.shown(value.spread, metric)}"
        return self.shown(value.value, metric)

    def is_best(self, key: Key, methods: list[str]) -> bool:
        if not self.results.on_one_clock([(*key[1:3], method) for method in methods], key.metric):
            return False
        found = (self.results.values.get(key._replace(method=method)) for method in methods)
        choose = max if METRICS[key.metric].better == "higher" else min
        best = choose(value.value for value in found if value)
        own = self.results.values[key].value
        return self.shown(own, key.metric) == self.shown(best, key.metric)

    def against_spread(self, key: Key) -> str:
        ours, theirs = self.results.values.get(key), self.results.published(key)
        if not ours or not theirs or theirs.spread is None:
            return ABSENT
        difference = ours.value - theirs.value
        if abs(difference) <= theirs.spread:
            return "yes"
        points = 100 * abs(difference) / abs(METRICS[key.metric].scale)
        return f"no, {points:.1f} points {'above' if difference > 0 else 'below'}"
