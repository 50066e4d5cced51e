"""The stored pages follow from the stored runs, and a reader can get through them."""

import csv
import re
from dataclasses import replace
from pathlib import Path

import pytest
from commands import ROOT

from l01bench.config.metrics import METRICS
from l01bench.reports.figures.claims import draw_claims
from l01bench.reports.papers.answers import answer_of
from l01bench.reports.papers.as_csv import claims_as_csv, gaps_as_csv
from l01bench.reports.papers.published_means import first_listing
from l01bench.reports.papers.scorecard import scorecards
from l01bench.reports.results import find_results, place_by_paper, read_results
from l01bench.reports.summary import pages_of

RESULTS = ROOT / "results"


@pytest.fixture(scope="module")
def runs():
    return {path: read_results(path) for path in find_results(RESULTS).values()}


@pytest.fixture(scope="module")
def cards(runs):
    return scorecards([*runs.values()])


def test_the_stored_pages_follow_from_the_stored_runs(runs, cards):
    links = {run.config.name: place_by_paper(run.config).as_posix() for run in runs.values()}
    assert [RESULTS / place for place in links.values()] == list(runs)
    files = pages_of([*runs.values()], cards, links, True)
    files |= {"claims.csv": claims_as_csv(cards), "gaps.csv": gaps_as_csv(cards)}
    for name, text in files.items():
        assert text == (RESULTS / name).read_text("utf-8"), name
        targets = re.findall(r"\]\(([^)]*)\)", text) if name.endswith(".md") else ()
        assert [each for each in targets if not (RESULTS / each).is_file()] == []


def test_every_written_sentence_holds_and_the_summary_is_short(cards):
    readme = " ".join((ROOT / "README.md").read_text("utf-8").split())
    assert len(cards) == 5
    for card in cards:
        answer = answer_of(card)
        assert answer.headline and answer.headline in readme, card.paper
        assert all(answer.notes.values()), card.paper
        assert set(answer.notes) <= {each.claim.id for each in card.claims}
    assert len((RESULTS / "summary.md").read_text("utf-8").split()) < 900


def test_a_written_answer_gives_way_when_the_runs_disagree_or_are_missing(cards):
    card = next(each for each in cards if each.paper == "li-song-newton")
    claims = [
        replace(each, readings=[replace(each.readings[0], verdict=type(each.verdict)("supported"))])
        for each in card.claims
    ]
    overturned = answer_of(replace(card, claims=claims))
    assert not overturned.headline and "support that Newton is the most accurate" in overturned.text
    (alone,) = scorecards([run for run in card.runs if run.config.name == "iris"])
    assert answer_of(alone)[:2] == ("", "Our runs contradict that Newton is the most accurate.")


def test_no_figure_is_impossible_and_none_belies_its_verdict(cards):
    for judged in (each for card in cards for each in card.claims):
        assert judged.verdict == judged.deciding_rival.verdict or judged.verdict == "mixed"
        sign = 1 if judged.claim.relation in ("higher", "rising") else -1
        for rival in (rival for reading in judged.readings for rival in reading.rivals):
            effect = rival.effect
            if effect.is_a_value:
                least, most = METRICS[effect.metric].limits
                assert least <= min(effect.ends(effect.margin)) <= effect.mean <= most
            lead = sign * (effect.mean - (judged.claim.bound or 0))
            if rival is judged.deciding_rival and judged.claim.where != "draws":
                assert {"supported": lead >= 0, "contradicted": lead < 0}.get(rival.verdict, True)


def test_every_stored_mean_that_is_far_from_the_papers_has_a_line_in_the_gaps(cards):
    lines = (RESULTS / "gaps.csv").read_text("utf-8").splitlines()
    far = {
        (card.paper, *item.key[1:])
        for card in cards
        for item in card.judged
        if item.ours is not None and item.key == first_listing(item.key)
        if abs(item.ours - item.theirs) > (0.03 if item.key.metric == "macc" else 3) + 1e-8
    }
    assert far and far == {tuple(row[:5]) for row in csv.reader(lines[1:])}


def test_nothing_in_the_picture_runs_off_its_axis(cards):
    for panel in draw_claims(cards).axes:
        low, high = panel.get_xlim()
        assert panel.lines and all(low < x < high for line in panel.lines for x in line.get_xdata())


def test_the_report_is_one_page_with_every_paper(l01bench):
    l01bench("report", "--stored")
    page = Path("runs/report.html").read_text()
    assert page.count('<p class="answer"><b>') == 5 and "data:image/png" in page
    assert page.count(" src=") == page.count(' src="data:') and "<link" not in page
    assert "<details open" not in page
