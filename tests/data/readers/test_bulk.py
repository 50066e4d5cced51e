"""A file that is read in blocks gives what it gives when it is read whole."""

import csv
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from sklearn.datasets import dump_svmlight_file, load_svmlight_file

from l01bench import read_dataset
from l01bench.data.readers.columns import codings
from l01bench.data.readers.formats import text_blocks
from l01bench.errors import InputError

ROWS = 400


def in_blocks(path, **options):
    with pytest.MonkeyPatch.context() as patch:
        for name, size in {"SAMPLE_BYTES": 900, "BLOCK_BYTES": 200, "TAIL_BYTES": 150}.items():
            patch.setattr(text_blocks, name, size)
        patch.setattr(codings, "_MANY_VALUES", 50)
        return outcome(path, **options)


def outcome(path, **options):
    try:
        data = read_dataset(path, **options)
    except InputError as error:
        return str(error).partition(";")[0]
    X = data.X.toarray() if sparse.issparse(data.X) else data.X
    return np.nan_to_num(X, nan=-777).tolist(), data.y.tolist(), data.feature_names, data.notes


def table(seed=0):
    random = np.random.default_rng(seed)
    return [["size", "count", "site", "cost", "kind"]] + [
        [repr(random.normal()), str(random.integers(99)), str(random.choice(["a b", "c, d", "e"])),
         f"${random.uniform(0, 3000):,.2f}", str(random.choice(["yes", "no"]))]
        for _ in range(ROWS)
    ]  # fmt: skip


def written(rows, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(rows)
    return out.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t", " "])
def test_every_value_is_exact(save, delimiter, encoding):
    rows = table()
    X, y, *_ = in_blocks(save(written(rows, delimiter=delimiter).encode(encoding)))
    assert y == [row[4] for row in rows[1:]]
    assert [[x[0], x[1], x[-1]] for x in X] == [
        [float(row[0]), int(row[1]), float(row[3][1:].replace(",", ""))] for row in rows[1:]
    ]


LATE = st.integers(60, ROWS)
CELLS = ["", "NA", " null ", "?", "lost", "inf", "True", "−2", "1e999", "1,5", "3+", 'a"b', "a\nb"]
LINES = [
    "", ",,,,", "# remark", "# remark,,,,", "size,count,site,cost,kind", "1,2,e,$3", "1,2,e,$3,no,",
    "1,2,e,$3,no,7", '1,2,"e,$3,no', "1,2,e,$3\n1,2,e,$3,no,7", "Total,5,,,", "\x07",
]  # fmt: skip


@settings(max_examples=150)
@given(
    cells=st.lists(st.tuples(LATE, st.integers(0, 4), st.sampled_from(CELLS)), max_size=2),
    line=st.none() | st.tuples(LATE | st.just(ROWS + 1), st.sampled_from(LINES)),
    options=st.sampled_from(
        [{}, {"missing": ["lost", -2]}, {"categorical": "count"}, {"label": 1}]
    ),
)
def test_odd_cells_and_lines_anywhere(tmp_path_factory, cells, line, options):
    rows = table()
    for row, column, cell in [] if line else cells:
        rows[row][column] = cell
    lines = [written([row], lineterminator="\n") for row in rows]
    if line:
        lines.insert(line[0], line[1] + "\n")
    path = tmp_path_factory.getbasetemp() / "odd.csv"
    path.write_text("".join(lines), encoding="utf-8")
    assert in_blocks(path, **options) == outcome(path, **options)


def test_a_decimal_comma_that_shows_only_far_down(save):
    text = "a;b;y\n" + "".join(f"{k % 9};{k % 7}{',5' * (k > 300)};{k % 2}\n" for k in range(ROWS))
    assert in_blocks(save(text))[0][-1] == [3, 0.5]


def test_libsvm_text_agrees_with_scikit_learn_and_names_a_late_fault(tmp_path):
    path, X = tmp_path / "data", sparse.random(ROWS, 30, 0.2, "csr", random_state=0)
    dump_svmlight_file(X, np.arange(ROWS) % 3, str(path), zero_based=False)
    theirs, y = load_svmlight_file(path)
    assert in_blocks(path)[:2] == (theirs.toarray().tolist(), y.tolist())
    lines = path.read_text().splitlines()
    for word in ("3:", ":3", "1.5:2", "-1:2", "1:2:3", "1:nan", "7", "1:2e"):
        path.write_text("\n".join([*lines[:300], f"1 {word}", *lines[300:]]))
        assert f"line 301: '{word}'" in in_blocks(path)


def test_errors_and_dashes_far_down_are_missing(save):
    rows = table()
    rows[200][0], rows[250][1], rows[300][3], rows[-1][0] = "#DIV/0!", "-", "—", "#NUM!"
    path = save(written(rows))
    assert in_blocks(path) == outcome(path)
    assert np.count_nonzero(np.array(outcome(path)[0]) == -777) == 4


@pytest.mark.parametrize("flag", ["1", "TRUE"])
def test_a_flag_for_a_label_that_starts_far_down(save, flag):
    rows = table()
    for k, row in enumerate(rows[1:]):
        row[-1] = flag * (k > 250 and k % 2)
    path = save(written(rows))
    assert in_blocks(path) == outcome(path) and len(outcome(path)[1]) == ROWS
