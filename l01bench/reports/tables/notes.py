"""What a reader must know to trust a table: its conventions, gaps, failures and departures."""

from collections import Counter
from itertools import product

from l01bench.config.metrics import METRICS
from l01bench.config.schema import Selection, Table
from l01bench.data.dataset import WARNING
from l01bench.reports.results import Key, Results
from l01bench.reports.stats.leaderboard import is_majority
from l01bench.reports.stats.measurements import Question, question_of
from l01bench.reports.stats.t_tests import LEVEL
from l01bench.reports.tables.caveats import of_data, of_fits, of_tuning, stopped_short
from l01bench.reports.tables.departures import departures
from l01bench.reports.tables.sanity_checks import suspect_footnotes, suspect_notes
from l01bench.reports.tables.sheet import ABSENT, FOREIGN
from l01bench.wording import listed

_CONVENTIONS = {
    "var": "Var is the standard deviation of the accuracy as a fraction, as in the paper.",
    "converged_pct": "A fit that ends by answering one class does not count as converged.",
    "start_iterations": "Start steps are the hinge problems solved before the solver's own steps.",
    "suppvec": "Free SVs are those strictly inside the box; mNSV counts all support vectors.",
    "support_pct": "SV share is the share of training rows; the paper's is its mNSV / (N / 10).",
}
_ASKED = {
    Question.SAME_DATA: "which method is better on these very data, so {} intervals are over "
    "the repeats",
    Question.NEW_ROWS: "how methods will do on new rows from the same source, so {} intervals "
    "allow for the overlap between splits",
}
_MOST_NAMED = 8
_LONG_DEPARTURES = 150
_DOMINANT_PCT = 80
_FEW_GROUPS = 30
_ERRORS_LEFT = 0.95
"""A method that still makes this share of the majority's errors has learnt next to nothing."""


def asked(results: Results) -> str:
    return f"This run asks {_ASKED[question_of(results.config)].format(f'{1 - LEVEL:.0%}')}."


def table_notes(
    results: Results, table: Table, levels: dict[str, list[str]], brackets: bool
) -> tuple[list[str], list[str]]:
    """Those that are always shown, and those that a brief config leaves to its files."""
    cells = [cell for names, cell in results.cells.items() if table.covers(*names)]
    notes = _legend(results, table, cells, brackets)
    missing = [name for name in levels["dataset"] if name not in results.record["data"]]
    if missing:
        notes.append(
            f"Not run, for want of the data: {', '.join(missing)}. "
            "`l01bench data fetch --all` downloads it, or says where to put each file."
        )
    if levels["method"] == [""]:
        return notes, []

    notes += _standing_for(results, levels["method"]) if table.beside else []
    if any("borrowed" in cell for cell in cells):
        notes.append(_borrowed(results, any(METRICS[name].is_clocked for name in table.metrics)))
    if any("cpus" in cell for cell in cells) and any(METRICS[m].is_clocked for m in table.metrics):
        counts = ", ".join(f"{n:,} on {cpu}" for cpu, n in results.record["cpus"].items())
        notes.append(
            f"Trials ran on different processors: {counts}. {FOREIGN} marks a time that is not all "
            f"from {results.record['cpu']}. No times are compared across processors."
        )
    details = [] if results.config.brief else notes
    accuracies = [metric for metric in table.metrics if METRICS[metric].kind == "accuracy"]
    for methods, dataset, setting, metric in product(
        table.against_noise, levels["dataset"], levels["setting"], accuracies or table.metrics[-1:]
    ):
        details += _against_noise(results, Key(table.id, dataset, setting, "", metric), methods)
    notes += _repeats(results, table, cells) + of_tuning(results, table) + troubles(results, table)
    details += _picks_on_edges(results, table)
    if any(METRICS[metric].field == "test_accuracy" for metric in table.metrics):
        details += _against_majority(results, table)
    if any(METRICS[metric].is_on_test_rows for metric in table.metrics):
        present = [name for name in levels["dataset"] if name not in missing]
        notes += grouped(results, present) + doubts(results, present)
    if found := " ".join(departures(results, table)):
        opening = f"Departures from the paper ({results.record['profile']} profile)"
        is_long = results.config.brief and len(found) > _LONG_DEPARTURES
        notes.append(f"{opening} are listed in table.md." if is_long else f"{opening}: {found}")
        details += [f"{opening}: {found}"] * is_long
    return notes, details if results.config.brief else []


def table_footnotes(
    results: Results, table: Table, levels: dict[str, list[str]], brackets: bool
) -> list[str]:
    """Those for a manuscript's reader, who cannot run anything."""
    covered = {names: cell for names, cell in results.cells.items() if table.covers(*names)}
    notes = _legend(results, table, [*covered.values()], brackets)
    if levels["method"] == [""]:
        return notes
    notes += ["Bold marks the best value, and is no test."] * bool(table.bold)
    notes += _repeats(results, table, [*covered.values()])
    if any(results.is_foreign(names, metric) for names in covered for metric in table.metrics):
        notes.append(f"{FOREIGN} marks a time from another machine, not comparable with the rest.")
    if any("failures" in cell and cell["fits"] for cell in covered.values()):
        notes.append("† marks a value that lacks some trials.")
    if table.beside and departures(results, table):
        notes.append("The protocol departs in part from the paper's.")
    notes += of_tuning(results, table) + of_fits(results, table)
    if any(METRICS[metric].is_on_test_rows for metric in table.metrics):
        notes += of_data(results, table)
    return notes + suspect_footnotes(results, table)


def _legend(results: Results, table: Table, cells: list[dict], brackets: bool) -> list[str]:
    notes = [_CONVENTIONS[metric] for metric in table.metrics if metric in _CONVENTIONS]
    if table.spread and ({cell["repeats"] for cell in cells} - {0} != {1} or table.beside):
        notes.append("± is the standard deviation between repeats.")
    if table.interval and any(cell.get("fits") != 1 for cell in cells):
        notes.append(asked(results))
    if table.beside and brackets:
        notes.append("The paper's figure is in brackets.")
    return notes


def _repeats(results: Results, table: Table, cells: list[dict]) -> list[str]:
    repeats = {cell["repeats"] for cell in cells} - {0} or {0}
    span = " to ".join(map(str, sorted({min(repeats), max(repeats)})))
    return [f"Repeats: {span}."] * (max(repeats) > 1) + single_splits(results, table)


def _standing_for(results: Results, methods: list[str]) -> list[str]:
    printed = {name: results.config.printed_name(name) for name in methods}
    pairs = [f"{name} beside its {theirs}" for name, theirs in printed.items() if name != theirs]
    return [f"Our rows stand beside the paper's of the same name, and {listed(pairs)}."] * bool(
        pairs
    )


def _borrowed(results: Results, shows_times: bool) -> str:
    trained = dict.fromkeys(n[2] for n, cell in results.cells.items() if "borrowed" not in cell)
    times = (
        f" {FOREIGN} marks a time from the machine of that run ({results.record['borrowed_cpu']}), "
        "which is compared with none from this one. --retime trains the rivals here."
    )
    return (
        f"Trained here: {', '.join(trained) or 'nothing'}. The other scores are the stored results "
        f"of {results.record['joins']}, on the same data and splits.{times * shows_times}"
    )


def single_splits(results: Results, selection: Selection) -> list[str]:
    """Says which figures come from one repeat, and so have no spread."""
    repeats: dict[str, int] = {}
    for names, cell in results.cells.items():
        if selection.covers(*names) and cell["repeats"]:
            repeats[names[0]] = max(repeats.get(names[0], 0), cell["repeats"])
    once, protocol = [name for name in repeats if repeats[name] == 1], results.config.protocol
    if not once:
        return []
    source = {
        "kfold": f"one {protocol.folds}-fold cross-validation",
        "whole": "one fit on all the rows",
    }.get(protocol.kind, "one split")
    which = f" for {listed(once, _MOST_NAMED)}" * (len(once) < len(repeats))
    return [f"Our figures{which} are from {source}, so they have no spread between repeats."]


def why_absent(results: Results, names: tuple[str, str, str]) -> str:
    is_capped = any(cap.repeats == 0 and cap.covers(*names) for cap in results.config.caps)
    if is_capped or names[0] not in results.record["data"]:
        return "not run"
    cell = results.cells.get(names, {})
    statuses = [failure[0] for failure in cell.get("failures", ())]
    if "timeout" in statuses:
        return "over limit"
    return "failed" if statuses and not cell["fits"] else ABSENT


def grouped(results: Results, datasets: list[str]) -> list[str]:
    notes = []
    for name in datasets:
        data, where = results.record["data"][name], f" of {name}" * (len(datasets) > 1)
        if "group" not in data:
            continue
        each = f"each of the {data['groups']:,} values of {data['group']!r} stays on one side"
        notes.append(
            f"Tuning folds{where} are by group: {each}. The test file is taken as it is."
            if data["test_file_rows"]
            else f"Splits{where} are by group: {each}, in tuning too."
            + " With so few groups, intervals may be too narrow." * (data["groups"] < _FEW_GROUPS)
        )
    return notes


def doubts(results: Results, datasets: list[str]) -> list[str]:
    """What in the data may make the scores too good."""
    described = {name: results.record["data"][name] for name in datasets}
    notes = [
        note.replace(WARNING, WARNING + f"in {name}, " * (len(datasets) > 1), 1)
        for name, data in described.items()
        for note in data["notes"]
        if note.startswith(WARNING)
    ]
    twins = [
        f"{max(data['twins'], 0.001):.1%}{f' in {name}' * (len(datasets) > 1)}"
        for name, data in described.items()
        if data.get("twins")
    ]
    if twins:
        notes.append(
            f"{WARNING}some test rows are duplicates of a training row ({', '.join(twins)}). "
            "Unless new rows will repeat old ones as often, that flatters the scores; "
            "`unique: true` keeps one of each."
        )
    return notes


def _against_majority(results: Results, table: Table) -> list[str]:
    """Accuracy misleads where one class is most of the rows."""
    baselines = [method.name for method in results.config.methods if is_majority(method)]
    shares: dict[str, float] = {}
    level: dict[str, dict[str, None]] = {}
    for names, cell in results.cells.items():
        if table.covers(*names) and "against_majority" in cell and names[2] not in baselines:
            accuracy, shares[names[0]] = cell["against_majority"]
            if 100 - accuracy > _ERRORS_LEFT * (100 - shares[names[0]]):
                level.setdefault(names[0], {})[names[2]] = None
    somewhere = " in at least one setting" * (len({names[1] for names in results.cells}) > 1)
    parts = [
        f"{share:.2f}%{f' on {name}' * (len(shares) > 1)}"
        + (
            f", which is hardly or not beaten by {', '.join(level[name])}{somewhere}"
            if name in level
            else ""
        )
        for name, share in shares.items()
        if name in level or share >= _DOMINANT_PCT
    ]
    if not parts:
        return []
    more = f"; and so on for {len(parts) - _MOST_NAMED} more" * (len(parts) > _MOST_NAMED)
    advice = " The metric balanced_pct gives each class equal weight."
    return [
        f"Always answering the largest class (the majority) has an accuracy of "
        f"{'; '.join(parts[:_MOST_NAMED])}"
        f"{more}.{advice * (max(shares.values()) >= _DOMINANT_PCT)}"
    ]


def troubles(results: Results, table: Table) -> list[str]:
    notes = []
    skipped: Counter[str] = Counter()
    constant: Counter[str] = Counter()
    short: dict[str, Counter[str]] = {}
    for names, cell in results.cells.items():
        if not table.covers(*names):
            continue
        skipped[names[2]] += cell.get("skipped", 0)
        constant[names[2]] += cell.get("constant", 0)
        for reason, count in stopped_short(cell).items():
            short.setdefault(reason, Counter())[names[2]] += count
        for _, error, count in cell.get("failures", ())[:_MOST_NAMED]:
            where = ", ".join(filter(None, names))
            notes.append(f"† {where}: {count} trial{'s' * (count > 1)} gave no result: {error}")
    notes += unlisted_imports(results)
    counted = {
        f"Fits that stopped short ({reason or 'not converged'})": counts
        for reason, counts in short.items()
    }
    counted["Fits that gave every training row one class"] = constant
    counted["Infeasible grid points that were skipped"] = skipped
    for text, counts in counted.items():
        if counts.total():
            notes.append(f"{text}: " + ", ".join(f"{m} {n}" for m, n in counts.items() if n) + ".")
    return notes + suspect_notes(results, table)


def unlisted_imports(results: Results) -> list[str]:
    return [
        f"{WARNING}{method} imported {file}, which reading its code did not find. Until it is "
        "listed under `files`, no trial of the method is reused."
        for method, file in dict.fromkeys(
            (names[2], file)
            for names, cell in results.cells.items()
            for file in cell.get("unlisted", ())
        )
    ]


def _picks_on_edges(results: Results, table: Table) -> list[str]:
    """Where most searches end on one end of a grid, the best value may lie beyond it."""
    found = []
    for method in results.config.methods:
        cells = [c for n, c in results.cells.items() if n[2] == method.name and table.covers(*n)]
        for name, values in method.tune.items():
            picks = [cell["picks"][name] for cell in cells if name in cell.get("picks", ())]
            numeric = all(type(value) in (int, float) for value in values)
            if not picks or not numeric or len(values) < 3:  # of two values, both are edges
                continue
            counts = [sum(column) for column in zip(*picks, strict=True)]
            for end, value in (("smallest", min(values)), ("largest", max(values))):
                count, total = counts[values.index(value)], sum(counts)
                if total > 1 and 2 * count > total:
                    pick = f"{method.name} took its {end} {name}, {value:g}"
                    found.append(f"{pick}, in {count} of {total}")
    return [f"Searches that ended on the edge of a grid: {'; '.join(found)}."] * bool(found)


def _against_noise(results: Results, key: Key, methods: list[str]) -> list[str]:
    """Whether the differences between these methods are larger than those between repeats."""
    keys = [key._replace(method=method) for method in methods]
    ours = [
        value for key in keys if (value := results.values.get(key)) and value.spread is not None
    ]
    theirs = [value for key in keys if (value := results.published(key))]
    if len(ours) < len(keys):
        return []
    noise = sum(value.spread or 0 for value in ours) / len(ours)
    about = f"{METRICS[key.metric].heading} of {', '.join(methods)}"
    parts = [f"{about}: the spread between repeats is {noise:.2g}"]
    for whose, values in (("the paper's figures", theirs), ("our means", ours)):
        if values:
            span = max(value.value for value in values) - min(value.value for value in values)
            relation = "exceeds" if span > noise else "is within"
            parts.append(f"{whose} differ by {span:.2g}, which {relation} it")
    return ["; ".join(parts) + "."]


def protocol_notes(results: Results) -> list[str]:
    """The config's own notes, and what was done to each data set on reading it."""
    about_data = [
        f"{name}: {note}" for name, data in results.record["data"].items() for note in data["notes"]
    ]
    return [*results.config.notes, *about_data]
