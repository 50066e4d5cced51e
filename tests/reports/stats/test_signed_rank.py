"""The signed-rank test against scipy and cases solved by hand, and what is said on its strength."""

from pathlib import Path

import numpy as np
import pytest
from made_up import results
from scipy import stats

from l01bench.notebook import Run
from l01bench.reports.stats.signed_rank import holm, least_datasets, wilcoxon
from l01bench.reports.tables.layout import sheets_of


def run_with(leads, metric="mean_pct", added=True, **config):
    """`leads` has, for each rival, what mine scores more on each data set, in every repeat."""
    wobble = np.resize([-0.1, 0.1], 10)
    values = {}
    for rival, own in leads.items():
        for k, lead in enumerate(own):
            values["1", f"set{k}", "rate=0.8", "mine", metric] = 60 + k + wobble
            values["1", f"set{k}", "rate=0.8", rival, metric] = 60 + k - lead - wobble
    methods = [{"name": "mine", "added": added}, *leads]
    tables = [{"id": 1, "metrics": [metric]}]
    return results(values, 10, described={}, methods=methods, tables=tables, **config)


@pytest.mark.parametrize("count", [1, 5, 14, 40])
def test_without_ties_it_is_scipys_exact_test(count):
    differences = np.random.default_rng(count).normal(0.4, 1, count)
    expected = stats.wilcoxon(differences, method="exact").pvalue
    assert wilcoxon(differences)[1] == pytest.approx(expected)


def test_with_ties_and_zeros_it_counts_every_choice_of_signs():
    # The ranks are 1.5, 1.5, 3.5, 3.5 and 5. Three of 32 subsets sum to 1.5 or less.
    assert wilcoxon(np.array([0, 1, -1, 2, 2, 7.0])) == (12, 2 * 3 / 32)
    assert wilcoxon(np.zeros(9)) == (0, 1)


def test_holms_steps_and_the_fewest_data_sets_that_can_pass_them():
    assert holm([0.04, 0.01, 0.03, 0.6]) == pytest.approx([0.09, 0.04, 0.09, 0.6])
    for rivals in (1, 3, 4, 25, 26):
        least = least_datasets(rivals)
        best = [rivals * wilcoxon(np.arange(1.0, n + 1))[1] for n in (least, least - 1)]
        assert best[0] < 0.05 <= best[1]


def test_a_mean_that_one_data_set_carries_is_not_called_a_lead():
    steady = np.arange(1.0, 9)
    run = run_with({"lucky": [30, *[-0.5, 0.4] * 3, -1], "weak": steady, "strong": -steady})
    frame = Run(Path(), run, []).standing.set_index("rival")
    assert tuple(frame.loc["lucky", ["outcome", "across_sets"]]) == ("ahead", "open")
    assert frame.p_value["weak"] == 3 * 2 / 2**8
    sheet = sheets_of(run)[-1]
    assert sheet.conclusion.endswith(
        "it is better than weak; worse than strong; not shown to differ from lucky."
    )
    assert [row[-2].text for row in sheet.body] == ["0–0–8", "4–0–4", "8–0–0"]


def test_too_few_data_sets_show_nothing_however_large_the_lead():
    said = sheets_of(run_with({"weak": [9, 10, 11, 12, 13]}))[-1].conclusion
    assert "5 data sets are too few" in said and said.endswith("against one rival it takes 6.")
    assert "ahead" not in said and "better" not in said


def test_any_method_can_be_tested_and_a_family_counts_once():
    def row(**more):
        request = {"id": "W", "metric": "test_error_pct", "method": "mine"}
        run = run_with({"tree": range(1, 7)}, "test_error_pct", False, statistics=[request], **more)
        return [cell.text for cell in sheets_of(run)[-1].body[0]]

    assert row() == ["tree", "worse", "0–0–6", "0.031"]
    family = {"id": "ours", "families": [["set0", "set1"]]}
    assert row(paper=family) == ["tree", "not shown to differ", "0–0–5", "0.062"]
