"""What the ordinary columns of real tables become."""

from datetime import date

import numpy as np
import pytest

from l01bench import read_dataset
from l01bench.errors import InputError, OptionNeededError

ROWS = 24
SIZES = [round(1 + (7 * k % 23) / 3, 2) for k in range(ROWS)]
RESULTS = ["grew" if k % 5 % 2 else "died" for k in range(ROWS)]
NAN = np.nan


@pytest.fixture
def with_column(save):
    """Reads a table whose first column repeats these cells."""

    def read(cells, name="it", **options):
        lines = [f'"{cells[k % len(cells)]}",{SIZES[k]},{RESULTS[k]}\n' for k in range(ROWS)]
        return read_dataset(save(f'"{name}",size,result\n' + "".join(lines)), **options)

    return read


def assert_numbers(data, expected):
    assert data.feature_names == ["it", "size"]
    np.testing.assert_allclose(data.X[: len(expected), 0], expected, rtol=1e-15)
    assert any("'it'" in note for note in data.notes)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["$1,100.00 ", "$7.50", "($20.00)", "-$3", "$ -", ""], [1100, 7.5, -20, -3, 0, NAN]),
        (["$1,100", "$950", "0"], [1100, 950, 0]),
        (["1.100,50 €", "7,25 €"], [1100.5, 7.25]),
        (["USD 12", "USD 3.5"], [12, 3.5]),
        (["12%", "0.5 %", "-3%", "0", "NA"], [12, 0.5, -3, 0, NAN]),
        (["5.5 kg", "70kg", "−1 KG"], [5.5, 70, -1]),
        (["36 months", "1 month", "60 months"], [36, 1, 60]),
        (["21.5°C", "-4°C"], [21.5, -4]),
        (["<0.01", "90+", "10-20", *(f"{k}.5" for k in range(21))], [0.01, 90, 15, 0.5]),
        (["1", ""], [1, 0]),
        (["(0.5)", "2.25", "(3)", "1.5-", "-"], [-0.5, 2.25, -3, -1.5, NAN]),
    ],
)
def test_numbers_with_something_attached(with_column, cells, expected):
    assert_numbers(with_column(cells), expected)


@pytest.mark.parametrize(
    "cells",
    [
        ("1970-01-03", "1970-02-14"), ("1970/1/3", "1970/2/14"), ("3/1/1970", "14/2/1970"),
        ("1/3/70", "2/14/70"), ("03.01.1970", "14.02.1970"), ("3-Jan-70", "14-Feb-70"),
        ("January 3, 1970", "Feb. 14th, 1970"), ("Sat, 3 Jan 1970", "14FEB1970"),
        ("1970-01-03T00:00:00Z", "1970-02-14 01:30+01:30"), ("1/3/1970 12:00 AM", "2/14/1970 0:00"),
    ],
)  # fmt: skip
def test_a_date_is_one_number(with_column, cells):
    assert_numbers(with_column([*cells, ""]), [2, 44, NAN])


def test_dates_in_doubt_are_not_guessed(with_column):
    cells = ["01/02/1970", "03/01/1970"]
    data = with_column(cells)
    assert data.feature_names == ["size"] and "`dates`" in " ".join(data.notes)
    assert_numbers(with_column(cells, dates="day-first"), [31, 2])
    assert_numbers(with_column(cells, dates="month-first"), [1, 59])
    with pytest.raises(InputError, match=r"line 2: '01/02/1970'.*`dates`"):
        with_column(cells, keep="it")


@pytest.mark.parametrize(
    "cells",
    [
        ["0", "1", "2", "3+"], ["< 50 kg", "> 900 kg", "unknown"], ["2", "4", "more"],
        ["1 year", "10+ years", "2 years", "< 1 year"], ["2WD", "4WD"], ["2011-12", "2012-13"],
    ],
)  # fmt: skip
def test_bands_are_categories(with_column, cells):
    data = with_column(cells)
    assert data.feature_names == [*(f"it={cell}" for cell in cells), "size"]
    assert (data.X[: len(cells), :-1] == np.eye(len(cells))).all()


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("it", [f"{'QX ' * (k % 4 == 0)}{40000 + k}" for k in range(ROWS)]),
        ("it", [f"{10 + k:05}{'-0001' * (k == 5)}" for k in range(ROWS)]),
        *((name, [k * 37 % 101 for k in range(ROWS)])
          for name in ("", "Unnamed: 0", "OBS#", "ID#", "PassengerId", "Sr. No.", "rownames")),
        ("", ["7", "7.1", *range(10, 32)]),
        ("customerid", range(500, 524)),
        ("RESPONDENTID", range(500, 620, 5)),
    ],
)  # fmt: skip
def test_an_id_is_dropped_unless_it_is_kept(with_column, name, cells):
    data = with_column(cells, name)
    assert data.feature_names == ["size"] and "Dropped" in " ".join(data.notes)
    assert len(with_column(cells, name, keep=[0]).feature_names) > 1


@pytest.mark.parametrize("name", ["lipid", "x", "weight"])
def test_a_measurement_that_never_repeats_is_no_id(with_column, name):
    assert with_column([k * 37 % 101 for k in range(ROWS)], name).feature_names == [name, "size"]


def test_keep_overrules_drop_and_the_limit_on_values(save):
    path = save("town,a,y\n" + "".join(f"t{k % 1010},{k % 7},{k % 2}\n" for k in range(2100)))
    assert read_dataset(path).feature_names == ["a"]
    assert read_dataset(path, keep=["town", "a"], drop="a").X.shape == (2100, 1011)


def test_a_flag_tells_its_value_from_a_blank(with_column):
    assert with_column(["Y", ""]).X[:2, 0].tolist() == [1, 0]


def test_the_hint_for_stray_words_mends_them_all_and_nothing_else(save):
    rows = [[SIZES[k], k / 2, "abc"[k % 3], RESULTS[k]] for k in range(ROWS)]
    rows[2][0], rows[4][0], rows[6][1], rows[8][2], rows[9][3] = "lost", "NA", "n.d.", "NA", "NA"
    path = save("a,b,c,y\n" + "".join(",".join(map(str, row)) + "\n" for row in rows))
    with pytest.raises(OptionNeededError, match=r"line 4: 'lost'.*\[.*\"n.d.\"\]") as caught:
        read_dataset(path)
    data = read_dataset(path, **{caught.value.option: caught.value.value})
    assert data.feature_names == ["a", "b", "c=a", "c=b", "c=c"] and set(data.y) == set(RESULTS)
    assert np.isnan(data.X).sum(axis=0).tolist() == [2, 1, 1, 1, 1]
    assert np.isnan(read_dataset(path, missing=["lost", "n.d."]).X[:, 0]).sum() == 2


@pytest.mark.parametrize("stray", ["lost", "5 kg", "12o", "1.2.3"])
def test_one_stray_cell_among_measurements_is_an_error(with_column, stray):
    with pytest.raises(InputError, match=f"line 25: '{stray}'"):
        with_column([*range(10, 33), stray])


def test_a_number_that_means_missing_may_have_decimals(with_column):
    assert np.isnan(with_column(["-999.0", "2.5", "3"], missing=-999).X[0, 0])


def test_arff_declarations_are_believed(save):
    data = read_dataset(
        save(
            "@relation r\n@attribute class {bat,bAt}\n@attribute n {1,2,7more}\n"
            "@attribute q {'?',NA}\n@attribute size real\n@outputs class\n@data\n"
            "bat,1,'?',<null>\nbAt,7more,NA,2\nbat,1,?,3\n"
        )
    )
    assert data.feature_names == ["n=1", "n=7more", "q=?", "q=NA", "size"]
    assert data.y.tolist() == ["bat", "bAt", "bat"]
    np.testing.assert_equal(data.X, [[1, 0, 1, 0, NAN], [0, 1, 0, 1, 2], [1, 0, NAN, NAN, 3]])


def test_a_column_that_gives_the_label_away_is_named(with_column):
    def warnings(cells):
        return [note for note in with_column(cells).notes if note.startswith("Warning")]

    assert "'it' alone" in warnings([int(result == "grew") for result in RESULTS])[0]
    assert (
        "'it' alone" in warnings([SIZES[k] if RESULTS[k] == "grew" else "" for k in range(24)])[0]
    )
    assert warnings([0, 1]) == []


@pytest.mark.parametrize(
    ("last", "why"),
    [
        (SIZES, "23 different values"), ([2001, 2002, 2003] * 8, "a year"),
        (["late", "", "", "torn", "", "", "", ""] * 3, "empty in 18 of 24"),
    ],
)  # fmt: skip
def test_an_implausible_guess_of_the_label_names_the_likely_one(save, last, why):
    lines = [f"{RESULTS[k]},{SIZES[-k]},{last[k]}\n" for k in range(ROWS)]
    notes = " ".join(read_dataset(save("kind,size,last\n" + "".join(lines))).notes)
    assert why in notes and "Likely ones: 'kind'." in notes and "--label" in notes


@pytest.mark.parametrize(
    "gap",
    ["#DIV/0!", "#N/A", "#VALUE!", "#NAME?", "#¡REF!", "#ЗНАЧ!", "#NV", "Err:502", "#####", "-",
     "--", "–", "—", "−"],
)  # fmt: skip
@pytest.mark.parametrize("unit", ["", " kg"])
def test_errors_and_dashes_among_numbers_are_missing(with_column, gap, unit):
    data = with_column([gap, f"2{unit}", gap, gap, f"3{unit}"])
    assert_numbers(data, [NAN, 2, NAN, NAN, 3])
    assert len(data.y) == ROWS and f"In 'it', read '{gap}' as missing." in data.notes


def test_a_dash_among_words_is_a_value(with_column):
    assert with_column(["+", "-", "#REF!"]).feature_names == ["it=+", "it=-", "size"]


@pytest.mark.parametrize(
    ("labels", "classes"),
    [("0 1 - 1", [0, 1, 1]), ("p q #REF! p", ["p", "q", "p"]), ("1 - 1", ["1", "-", "1"])],
)
def test_an_error_or_a_dash_for_a_label(save, labels, classes):
    path = save("a,y\n" + "".join(f"{k}.5,{y}\n" for k, y in enumerate(labels.split())))
    assert read_dataset(path).y.tolist() == classes


@pytest.mark.parametrize("top", ["", "a,b,y\n", "a,b,y\n---,---,---\n"])
def test_gaps_in_the_first_row_make_it_no_heading(save, top):
    data = read_dataset(save(top + "#DIV/0!,-,0\n1.5,2,1\n2.5,4,0\n3.5,3,1\n"))
    np.testing.assert_equal(data.X[:2], [[NAN, NAN], [1.5, 2]])


@pytest.mark.parametrize(
    ("name", "years"),
    [
        ("born", [1955, 1968, 1984]), ("DOB", [1921, 1930, 1938]), ("born", [1950, 1955, 2010]),
        ("birth_date", [2015, 2020]), ("it", [1955, 1984]), ("it", [1935, 1945, 1960]),
        ("it", [1970, 1999, 2000, 2024]), ("it", [2027, 2035]), ("it", [2024, 2035, 2045]),
        ("maturity", [2045, 2060]),
    ],
)  # fmt: skip
def test_years_of_two_digits_are_placed_together(with_column, name, years):
    data = with_column([f"1/13/{year % 100:02}" for year in years], name)
    expected = np.array([f"{year}-01-13" for year in years], "datetime64[D]").astype(float)
    assert data.X[: len(years), 0].tolist() == expected.tolist()
    assert f"read as {years[0]} to {years[-1]}" in " ".join(data.notes)


def dated(pattern, cell):
    top = f'@relation r\n@attribute d DATE "{pattern}"\n@attribute c {{a,b}}\n@data\n'
    return f'{top}"{cell}",a\n?,b\n'


@pytest.mark.parametrize(
    ("pattern", "cell", "moment"),
    [
        ("yy-MM-dd", "19-01-02", "2019-01-02"), ("dd/MM/yyyy", "01/02/2019", "2019-02-01"),
        ("MM.dd.yy", "01.02.55", "1955-01-02"), ("yyyyMMdd", "20190102", "2019-01-02"),
        ("yyyy-dd-MM", "2019-01-02", "2019-02-01"), ("yyyy-DDD", "2019-032", "2019-02-01"),
        ("EEE, MMM d, ''yy h:mm a", "Wed, Jan 2, '19 6:00 PM", "2019-01-02T18"),
        ("yy-MM-dd'T'HH:mm:ss.SSSZ", "19-01-02T07:00:00.000+0100", "2019-01-02T06"),
        ("HH:mm", "12:00", "1970-01-01T12"), ("yyyy-MM-dd HH:mm", "2019-01-02", "2019-01-02"),
    ],
)  # fmt: skip
def test_an_arff_date_follows_its_pattern(save, pattern, cell, moment):
    expected = np.datetime64(moment, "h").astype(float) / 24
    np.testing.assert_equal(read_dataset(save(dated(pattern, cell))).X[:, 0], [expected, NAN])


def test_an_arff_date_that_does_not_fit_is_an_error(save):
    with pytest.raises(InputError, match=r"line 5: .*01/13/2019.*pattern 'dd/MM/yyyy'"):
        read_dataset(save(dated("dd/MM/yyyy", "01/13/2019")))
    assert "not understood" in read_dataset(save(dated("yyyy-'W'ww", "2019-W01"))).notes[0]


def test_times_as_text(with_column):
    assert_numbers(with_column([f"{k + 20}:30" for k in range(ROWS)]), [20.5, 21.5])
    assert with_column(["8:00", "9:00"]).feature_names == ["it=8:00", "it=9:00", "size"]
    minutes_and_hours = ["1:02:10", *(f"{k + 30}:30" for k in range(ROWS))]
    assert with_column(minutes_and_hours).feature_names == ["size"]


@pytest.mark.parametrize("label", [None, "left"])
@pytest.mark.parametrize(
    ("flag", "classes"),
    [*((text, [text, "(blank)"]) for text in ("Y", "x", "TRUE")), ("1", [1, 0]), ("1.0", [1, 0])],
)
def test_a_label_of_one_value_and_blanks_has_two_classes(save, flag, classes, label):
    lines = [f"{SIZES[k]},{flag * (k % 3 == 0)}\n" for k in range(ROWS)]
    data = read_dataset(save("size,left\n" + "".join(lines)), label)
    assert data.y.tolist() == [*classes, classes[1]] * 8
    assert "two classes" in " ".join(data.notes)


def test_an_unknown_label_is_no_class(save):
    assert read_dataset(save("a,left\n1,Y\n2,?\n3,Y\n"), "left").y.tolist() == ["Y", "Y"]


@pytest.mark.parametrize(
    ("name", "numbers", "word"),
    [
        ("Cylinders", [3, 4, 5, 6, 8], "rotary"), ("it", range(1, 31), "A"),
        ("it", range(1, 131), "114B"), ("boat", range(40, 80), "C"),
    ],
)  # fmt: skip
def test_one_word_among_codes_makes_them_text(save, name, numbers, word):
    cells = [word, *(numbers[k % len(numbers)] for k in range(299))]
    lines = [f"{cell},{k / 7},{'pq'[k % 2]}\n" for k, cell in enumerate(cells)]
    data = read_dataset(save(f"{name},size,y\n" + "".join(lines)))
    assert data.X.shape == (300, len(numbers) + 2) and f"{name}={word}" in data.feature_names
    with pytest.raises(InputError, match=f"line 2: '{word}'"):
        read_dataset(save("age,size,y\n" + "".join(lines)))


@pytest.mark.parametrize("spelling", ["{:04}-{:02}", "{:04}/{:02}", "{1}/{0:04}"])
@pytest.mark.parametrize(
    ("name", "year"), [("it", 1659), ("it", 1899), ("", 1880), ("it", 2099), ("Month", 850)]
)
def test_months_are_dates_in_any_century(with_column, spelling, name, year):
    months = [(year + k // 12, 1 + k % 12) for k in range(ROWS)]
    data = with_column([spelling.format(*month) for month in months], name)
    expected = [(date(*month, 1) - date(1970, 1, 1)).days for month in months]
    assert data.X[:, 0].tolist() == expected


@pytest.mark.parametrize(("name", "site"), [("it", 1001), ("it", 4711), ("patient", 1801)])
def test_codes_that_look_like_remote_months_are_still_ids(with_column, name, site):
    data = with_column([f"{site + k // 6}-{1 + k % 6:02}" for k in range(ROWS)], name)
    assert data.X.tolist() == [[size] for size in SIZES]


def test_years_before_1900_head_columns(save):
    lines = [f"{size},{size + 1},{result}\n" for size, result in zip(SIZES, RESULTS, strict=True)]
    assert read_dataset(save("1790,1880,kind\n" + "".join(lines))).feature_names == ["1790", "1880"]
