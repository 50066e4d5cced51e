"""A merged cell holds its value wherever it is seen."""

import numpy as np
import openpyxl
import pytest

from l01bench import read_dataset

NAMES = ["plot", "height", "girth", "outcome"]
ROWS = [
    [f"plot {k // 3}", k % 7 + 0.5, k % 5 + 0.25, ("grew", "died")[k // 3 % 2]] for k in range(36)
]
TOPS = {
    "plain": ([NAMES], []),
    "title": ([["Trial of 2020"], [], NAMES], ["A1:D2"]),
    "tall title": ([["Trial of 2020"], [None, None, None, "draft"], NAMES], ["A1:C2"]),
    "tall header": ([NAMES, []], ["A1:A2", "B1:B2", "C1:C2", "D1:D2"]),
    "two levels": (
        [["plot", "size", None, "outcome"], [None, "height", "girth"]],
        ["A1:A2", "B1:C1", "D1:D2"],
    ),
    "units": ([NAMES, [None, "m", "cm"]], ["A1:A2", "D1:D2"]),
    "one unit": ([NAMES, [None, "m"]], ["A1:A2", "B2:C2", "D1:D2"]),
}


@pytest.fixture
def workbook(tmp_path):
    def write(rows, merged):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for cells in merged:
            book.active.merge_cells(cells)
        book.save(tmp_path / "data.xlsx")
        return tmp_path / "data.xlsx"

    return write


@pytest.mark.parametrize("top", TOPS)
def test_subjects_and_labels_that_are_merged_down_hold_in_each_row(workbook, top):
    head, merged = TOPS[top]
    starts = range(len(head) + 1, len(head) + 37, 3)
    merged = [*merged, *(f"{column}{k}:{column}{k + 2}" for column in "AD" for k in starts)]
    data = read_dataset(workbook(head + ROWS, merged), group="plot")
    assert (data.feature_names, data.label_name) == (["height", "girth"], "outcome")
    assert data.groups.tolist() == np.repeat(range(12), 3).tolist()
    assert data.X.tolist() == [row[1:3] for row in ROWS]
    assert data.y.tolist() == [row[3] for row in ROWS]


def test_a_value_spreads_across_but_a_section_a_footer_and_a_tall_row_add_nothing(workbook):
    rows = [NAMES, *ROWS[:3], ["North"], ROWS[3], [], *ROWS[4:], ["Measured in May"]]
    merged = ["B2:C3", "A5:D5", *(f"{column}6:{column}7" for column in "ABCD"), "A40:D40"]
    data = read_dataset(workbook(rows, merged), group="plot")
    assert data.X.tolist() == [[0.5, 0.5]] * 2 + [row[1:3] for row in ROWS[2:]]


def test_blanks_that_an_export_leaves_among_the_groups_are_a_warning(save):
    lines = [f"{a * (k % 3 == 0)},{b},{c},{d}\n" for k, (a, b, c, d) in enumerate(ROWS)]
    data = read_dataset(save(",".join(NAMES) + "\n" + "".join(lines)), group="plot")
    assert data.notes[-1].startswith("Warning: ") and "24, the first on line 3" in data.notes[-1]
