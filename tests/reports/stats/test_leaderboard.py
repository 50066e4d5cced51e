"""Every output of one run gives the same answer, on seeded runs that are full of near ties."""

import re
from collections import Counter
from itertools import permutations, product
from pathlib import Path

import numpy as np
from made_up import results

from l01bench.notebook import Run
from l01bench.reports.papers.claims import judge_claims
from l01bench.reports.stats.leaderboard import winner
from l01bench.reports.tables.layout import sheets_of

METHODS = ["logistic", "majority", "tree", "mine"]
PAIRS = list(permutations(METHODS, 2))
OPPOSITE = {"ahead": "behind", "behind": "ahead", "equal": "equal", "open": "open"}
RELATIONS = {
    "ahead": "ahead of",
    "behind": "behind",
    "equal": "equal to",
    "open": "not told apart from",
}


def random_run(random):
    """With failed trials, exact ties, capped repeats, one split, folds and a given test file."""
    metric = str(random.choice(["mean_pct", "balanced_pct", "auc", "objective"]))
    is_ranked = metric != "objective" and random.random() < 0.7
    repeats, folds = int(random.choice([1, 2, 3, 10, 40])), int(random.choice([1, 1, 3]))
    gap, unit = random.choice([0.4, 2, 10]), {"auc": 0.01}.get(metric, 1)
    shared, values = 70 + random.normal(0, gap / 2, repeats * folds), {}
    for method in METHODS:
        noise = random.choice([0, 0.3, 1, 4]) * gap / 3 * random.normal(size=len(shared))
        scores = np.round(shared + gap * random.integers(3) / 2 + noise, 1).clip(1, 100) * unit
        if repeats > 2 and random.random() < 0.15:
            scores[folds + scores[folds:].argmin()] = np.nan
        if random.random() < 0.1:
            scores = scores[: folds * max(1, repeats // 4)]
        values["1", "set", "rate=0.8" * (folds == 1), method, metric] = scores
    contrast = {"id": 2, "metric": metric, "pairs": [*map(list, PAIRS)]}
    claim = {"metric": metric, "relation": "higher"}
    claims = [claim | {"text": f"{a} {b}", "method": a, "methods": [b]} for a, b in PAIRS]
    return results(
        values, repeats, 0.25,
        {"rows": int(random.choice([60, 5000])), "classes": 2, "one_split": repeats == folds == 1},
        methods=[{"name": name, "added": name == "mine"} for name in METHODS],
        protocol={"kind": "kfold", "folds": folds} if folds > 1 else {"kind": "holdout"},
        contrasts=[contrast | {"relative": random.random() < 0.3}],
        paper={"id": "ours", "claims": claims},
        **({"rank_by": metric} if is_ranked else {"tables": [{"id": 1, "metrics": [metric]}]}),
    )  # fmt: skip


def in_contrast(entry):
    """What its marks say, which its figures must bear out."""
    mean, *rest = map(float, re.findall(r"[-+]?[\d.]+", entry.text.replace(",", "")))
    zero = float("×" in entry.text)
    low, high = (mean - rest[0], mean + rest[0]) if len(rest) == 1 else rest or (mean, mean)
    if not entry.bold:
        return "equal" if entry.text.endswith("=") else "open"
    assert not low < zero < high
    return "ahead" if mean > zero else "behind"


def check_standing(run, sheet, outcomes, means):
    frame, sign = Run(Path(), run, []).standing, -1 if "Objective" in sheet.title else 1
    for row, shown in zip(frame.itertuples(), sheet.body, strict=True):
        expected = outcomes[("mine", row.rival)[::sign]]
        assert (row.rival, row.outcome) == (shown[0].text, shown[1].text) == (row.rival, expected)
        if not np.isnan(row.low):
            assert re.search(rf"{RELATIONS[expected]} [a-z, ]*\b{row.rival}", sheet.conclusion)
    rank = 1 + sum(sign * (mean - means["mine"]) > 1e-9 for mean in means.values())
    assert set(frame["rank"]) == {rank} and f"rank {rank} of 4" in sheet.conclusion
    assert Counter(frame.outcome)["behind"] < rank <= 4 - Counter(frame.outcome)["ahead"]


def check_leaderboard(run, sheet, outcomes, means):
    places = {row[0].text: row[1].text for row in sheet.body}
    best, *rest = places
    assert sheet.conclusion.startswith(f"Best is {best} ") and means[best] == max(means.values())
    assert winner(run, Path(), "set")[2] == best
    for name in rest:
        assert outcomes[best, name] != "behind"
        assert (places[name] == "worse") == (outcomes[best, name] == "ahead")
        assert (places[name] == "tied") == (name in sheet.conclusion)
    if "no method is shown to beat" in sheet.conclusion:
        assert "behind" not in {outcomes[pair] for pair in PAIRS if pair[0] == "majority"}
    return places.values()


def test_no_two_outputs_of_a_run_contradict_each_other():
    random, seen = np.random.default_rng(0), Counter()
    for _ in range(300):
        run = random_run(random)
        sheets = {sheet.title[:7]: sheet for sheet in sheets_of(run)}
        means = {key.method: value.value for key, value in run.values.items()}
        outcomes = dict(zip(PAIRS, map(in_contrast, sheets["Table 2"].body[0][2:]), strict=True))
        for (a, b), claim in zip(PAIRS, judge_claims([run]), strict=True):
            assert outcomes[a, b] == OPPOSITE[outcomes[b, a]]
            assert outcomes[a, b] == claim.readings[0].rivals[0].cells[0][1]
            assert outcomes[a, b] != "ahead" or means[a] > means[b]
        check_standing(run, sheets["Where m"], outcomes, means)
        if run.config.rank_by:
            seen.update(check_leaderboard(run, sheets["Methods"], outcomes, means))
        text = " ".join(note for each in sheets.values() for note in (*each.notes, each.conclusion))
        said = {words for words in ("new rows", "very data") if words in text}
        assert said == {"new rows" if run.config.rank_by else "very data"}
        seen.update(product(said, outcomes.values()))
    cases = ["tied", "worse", "", *product(("new rows", "very data"), OPPOSITE)]
    assert min(seen[case] for case in cases) >= 10


def test_a_lead_across_data_sets_may_be_shown_where_each_alone_is_a_tie():
    values = {
        ("1", f"set{k}", "rate=0.8", method, "mean_pct"): 80 + lead * np.resize([-1.0, 3.0], 10)
        for k in range(9)
        for method, lead in (("mine", 1), ("tree", 0))
    }
    methods = [{"name": "mine", "added": True}, "tree"]
    *boards, standing = sheets_of(
        results(values, 10, 0.25, {}, methods=methods, rank_by="mean_pct")
    )
    assert sum("tree is tied with it" in each.conclusion for each in boards) == 9
    assert standing.conclusion == (
        "mine has rank 1 of 2 by accuracy, on average over 9 data sets. Across data sets "
        "(signed-rank test with Holm's correction, 5% level), it is better than tree."
    )
