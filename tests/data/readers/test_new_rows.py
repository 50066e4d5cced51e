"""A file of new rows is read as its training file was, or refused where it differs."""

import numpy as np
import pytest

from l01bench.data.readers.reading import read_training
from l01bench.errors import InputError


@pytest.fixture
def new_rows(save):
    """Trains on a first column that repeats these cells, and reads new rows with those."""

    def read(cells, new, under_header="", under_new_header=""):
        lines = [f"{cells[k % len(cells)]},{k}.5,{'pq'[k % 5 % 2]}\n" for k in range(24)]
        path = save(f"it,size,label\n{under_header}" + "".join(lines))
        text = f"it,size\n{under_new_header}" + "".join(f"{cell},1.5\n" for cell in new)
        rows, notes = read_training(path, None, None, {}).reader.read_alike(
            save(text, "new.csv"), {}
        )
        return rows.X[:, 0], " ".join(notes)

    return read


def test_errors_and_dashes_are_missing(new_rows):
    values, notes = new_rows([1.5, 2], ["#DIV/0!", "-", 3])
    np.testing.assert_equal(values, [np.nan, np.nan, 3])
    assert "'#DIV/0!', '-' as missing" in notes


@pytest.mark.parametrize("cells", [["1/13/45", "2/14/60"], ["1945-01-13", "1960-02-14"]])
def test_the_century_is_that_of_training(new_rows, cells):
    assert new_rows(cells, ["1/13/30"])[0] == np.datetime64("1930-01-13").astype(float)


@pytest.mark.parametrize(
    ("cells", "new", "message"),
    [
        (["5 kg", "7 kg"], ["6 kg", "900 g"], "line 3.*has 'g' where the training file has 'kg'"),
        (["$5", "$7"], ["€6"], r"has '€' where the training file has '\$'"),
        (["5 kg", "7 kg"], ["<900 g"], "has 'g' where the training file has 'kg'"),
        ([5.5, 7], ["6%"], "has '%' where the training file has no unit"),
        ([*(f"{k} kg" for k in range(23)), "9 lb"], [], "'lb' where the rest of the column has"),
    ],
)  # fmt: skip
def test_another_unit_is_named(new_rows, cells, new, message):
    with pytest.raises(InputError, match=message) as caught:
        new_rows(cells, new)
    assert "missing" not in str(caught.value)


def test_numbers_that_lack_the_unit_are_noted(new_rows):
    values, notes = new_rows(["5 kg", "7 kg"], [6])
    assert values == 6 and "to be in 'kg'" in notes


def test_times_must_be_times(new_rows):
    assert new_rows(["1:00:00 h", "2:00:00 h"], ["7:30", "1:15 PM"])[0].tolist() == [7.5, 13.25]
    with pytest.raises(InputError, match="is no time"):
        new_rows(["1:00:00 h", "2:00:00 h"], [0.25])
    with pytest.raises(InputError, match="'h:mm:ss' where the training file has 'h:mm'"):
        new_rows([f"{k}:30" for k in range(24)], ["1:02:10"])


@pytest.mark.parametrize(("new", "labels"), [("1,\n2,y\n", ["(blank)", "Y"]), ("1,\n2,\n", [])])
def test_blanks_are_a_class_unless_no_row_is_flagged(save, new, labels):
    training = read_training(save("a,left\n1,Y\n2,\n3,\n"), "left", None, {})
    assert training.reader.read_alike(save("a,left\n" + new, "new.csv"), {})[0].y.tolist() == labels
    assert training.reader.encoder.spellings() == {"Y": "Y", "(blank)": "(blank)"}


def test_a_new_word_among_codes_is_missing(new_rows):
    values, notes = new_rows([4, 6, 8], ["rotary", 6])
    np.testing.assert_equal(values, [np.nan, 6])
    assert "Warning: read 'rotary' in 'it' as missing" in notes
    with pytest.raises(InputError, match="'rotary'"):
        new_rows([4.5, 6.1], ["rotary", 6])


def test_the_second_header_of_training_is_skipped(new_rows):
    values, notes = new_rows(["no", "yes"], ["no"], "Response,Open,Response\n", "Response,Open\n")
    assert values.tolist() == [1] and "line 2" in notes


def test_a_row_of_other_units_is_refused(new_rows):
    assert new_rows([5.5, 7], [6, 8], "kg,cm,\n", "kg,cm\n")[0].tolist() == [6, 8]
    with pytest.raises(InputError, match="'it' has 'g' where the training file has 'kg'"):
        new_rows([5.5, 7], [6000, 8000], "kg,cm,\n", "[g],cm\n")
