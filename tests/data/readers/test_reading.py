import bz2
import gzip
import lzma
import tracemalloc
import zipfile
from contextlib import suppress
from datetime import time, timedelta

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from l01bench.data.readers import read_dataset
from l01bench.data.text import read_text
from l01bench.errors import InputError

HEADER = "size,city,mass,kind\n"
BODY = "1.5,Zürich,10,yes\n-2.25,Bern,20,no\n3.5,Bern,30,yes\n4.75,Zürich,45,no\n5.5,Bern,5,yes\n"
CLEAN = HEADER + BODY
X = [[1.5, 0, 1, 10], [-2.25, 1, 0, 20], [3.5, 1, 0, 30], [4.75, 0, 1, 45], [5.5, 1, 0, 5]]
Y = ["yes", "no", "yes", "no", "yes"]
ARFF = (
    "% remark\n@RELATION r\n@attribute size real\n@attribute 'the city' {Zürich,Bern}\n"
    "@attribute mass integer\n@attribute kind {yes,no}\n@data\n"
)


def numbered(heading):
    return heading + HEADER + "".join(f"{i},{row}" for i, row in enumerate(BODY.splitlines(True)))


SAME = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "cp1252": CLEAN.encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "doubled tabs": CLEAN.replace(",", "\t").replace("\tBern", "\t\tBern"),
    "spaces": CLEAN.replace(",", "   "),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "spaces and decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "excel hint": "sep=|\n" + CLEAN.replace(",", "|"),
    "title": "Survey, spring 2024\n\n" + CLEAN,
    "padded title": "Survey,,,\n" + CLEAN,
    "comment": "# made, by, a, script\n" + CLEAN,
    "commented header": "# " + CLEAN,
    "units": HEADER + "cm,,kg,\n" + BODY,
    "footer": CLEAN + "Total,,110,\nSource: a survey\n",
    "no header": BODY,
    "blank rows": CLEAN.replace("no\n", "no\n\n,,,\n"),
    "trailing delimiter": HEADER + BODY.replace("\n", ",\n"),
    "label spelling": CLEAN.replace("30,yes", "30, YES ").replace(",5,yes", ",5,yes."),
    "unlabelled row": CLEAN + "9.5,Bern,1,?\n",
    "typographic minus": CLEAN.replace("-", "−"),
    "id column": numbered("id,"),
    "write.table": '"size" "city" "mass" "kind"\n'
    + "".join(
        f'"{7 * k % 5}" {row}' for k, row in enumerate(BODY.replace(",", " ").splitlines(True))
    ),
    "empty last columns": HEADER.replace("\n", ",Column1,Column2\n") + BODY.replace("\n", ",,\n"),
    "spaces and one tab": HEADER.replace(",", "\t")
    + BODY.replace(",", " ", 1)
    .replace(",", "  ")
    .replace("  yes", "\tyes")
    .replace("  no", "\tno"),
    "cell of two lines": "note,"
    + HEADER
    + '"one, two\nthree, ""four""",'
    + "".join(f"{'n' * k},{row}" if k else row for k, row in enumerate(BODY.splitlines(True))),
    "arff": ARFF + BODY,
    "sparse arff": ARFF + "{0 1.5, 2 10}\n" + BODY.partition("\n")[2],
    **{pack.__name__: pack.compress(CLEAN.encode()) for pack in (gzip, bz2, lzma)},
}


def assert_clean(data):
    assert (data.X.tolist(), data.y.tolist()) == (X, Y)


@pytest.mark.parametrize("name", SAME)
def test_a_variation_reads_as_the_clean_file(save, name):
    assert_clean(read_dataset(save(SAME[name])))


def test_zip_members(tmp_path):
    path = tmp_path / "data.zip"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("folder/a.csv", CLEAN)
        archive.writestr("__MACOSX/._a.csv", "junk")
    assert_clean(read_dataset(path))
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("b.csv", "junk")
    with pytest.raises(InputError, match="`member`"):
        read_dataset(path)
    assert_clean(read_dataset(path, member="a.csv"))


def test_workbooks(tmp_path):
    path, book = tmp_path / "data.xlsx", openpyxl.Workbook()
    book.active.append(["Survey"])
    for line in CLEAN.splitlines():
        cells = line.split(",")
        book.active.append([None, *(cell if cell.isalpha() else float(cell) for cell in cells)])
    book.save(path)
    assert_clean(read_dataset(path))
    book.copy_worksheet(book.active)["B3"] = "=1+1"
    book.save(path)
    assert_clean(read_dataset(path, sheet="Sheet"))
    with pytest.raises(InputError, match="`sheet`"):
        read_dataset(path)
    with pytest.raises(InputError, match="line 3: has a formula"):
        read_dataset(path, sheet="Sheet Copy")


@pytest.mark.parametrize("label", ["city", " City", 1, "1", -3, "-3"])
def test_the_label_by_name_or_index(save, label):
    assert read_dataset(save(CLEAN), label).y[0] == "Zürich"


def test_a_column_named_like_a_label(save):
    data = read_dataset(save("class,a\n1,0.5\n2,0.7\n"))
    assert data.y.tolist() == [1, 2]
    assert "going by its name" in " ".join(data.notes)


def test_a_header_of_column_numbers(save):
    assert read_dataset(save("0,1,2,label\n1,2,3,a\n3,1,4,b\n")).y.tolist() == ["a", "b"]


def test_gaps_become_nan(save):
    data = read_dataset(save(CLEAN.replace("1.5,Zürich", "?,")))
    assert np.isnan(data.X).sum(axis=1).tolist() == [3, 0, 0, 0, 0]


@pytest.mark.parametrize(
    ("content", "message", "options", "first_row"),
    [
        ("a,y\n1,p\nlost,q\n3,p\n", "line 3: 'lost'", {"missing": "lost"}, [1]),
        ("a,y\n1,p\nmore,q\n3,p\n", "line 3: 'more'", {"categorical": "a"}, [1, 0, 0]),
        ("a,b,y\n5%,1,p\n6%,2,q\n0.07,3,p\n", "line 4: '0.07'.*lacks the %", {"drop": ["a"]}, [1]),
        ("a;y\n1,234;p\n2,345;q\n", "line 2.*`decimal`", {"decimal": ","}, [1.234]),
        ("a;y\n1,234;p\n2.5;q\n", "line 2.*`decimal`", {"decimal": "."}, [1234]),
        ("2020,2021,y\n1,2,0\n3,4,1\n", "line 1.*`header`", {"header": True}, [1, 2]),
        ("a,b\n1,5,2,0\n3,5,4,1\n", "line 1: has 2 cells", {"header": False}, [1, 5, 2]),
        ("a,y\n1,нет\n2,да\n".encode("cp1251"), "line 2.*`encoding`", {"encoding": "cp1251"}, [1]),
    ],
)
def test_an_ambiguous_file_needs_an_option(save, content, message, options, first_row):
    path = save(content)
    with pytest.raises(InputError, match=message):
        read_dataset(path)
    assert read_dataset(path, **options).X[0].tolist() == first_row


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (HEADER, "no rows"),
        ("a,b,y\nx,x,p\n1,2,q\n2,3,p\n4,4,q\n", "line 2: 'x'"),
        (CLEAN + "1,Bern,2\n", "line 7: has 3 cells"),
        ("1,2\n" + "1,2,3\n" * 3, "line 1: has 2 cells"),
        (CLEAN.replace("20,no", '20,"no'), "line 3: a quote"),
        (CLEAN.replace("Bern", '"'), "line 3: a quote"),
        (CLEAN.replace("20", "1e999"), "line 3.*too large"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "not a text file"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "cannot be unpacked"),
        ("1 1:2\n-1 1:x\n1 2:1\n", "line 2: '1:x'"),
        ("1 1:2\n-1 1:1 1:2\n", "line 2.*twice"),
        ("1 1:2\n-1 1000000000000:1\n", "line 2.*limit"),
    ],
)
def test_a_fault_is_named(save, content, message):
    with pytest.raises(InputError, match=rf"data\.csv.*{message}"):
        read_dataset(save(content))


def test_a_wrong_option_or_label_gets_the_nearest(save):
    with pytest.raises(InputError, match="did you mean 'delimiter'"):
        read_dataset(save(CLEAN), delimeter=",")
    with pytest.raises(InputError, match="did you mean 'kind'"):
        read_dataset(save(CLEAN), "knid")


def test_a_test_table_follows_the_training_columns(save):
    test = save("kind,mass,city,size\nYes,1,bern,2\nno,3,Oslo,4\n", "test.csv")
    data = read_dataset(save(CLEAN), test=test)
    assert data.X_test.tolist() == [[2, 1, 0, 1], [4, 0, 0, 3]]
    assert data.y_test.tolist() == ["yes", "no"]


def test_libsvm_base_and_width_are_decided_over_both_files(save):
    train = save("# remark\n+1 qid:3 2:5 1:4 # remark\n-1\n", "train")
    assert read_dataset(train).X.toarray().tolist() == [[4, 5], [0, 0]]
    data = read_dataset(train, test=save("1 0:7 3:1\n", "test"))
    assert data.X.toarray().tolist() == [[0, 4, 5, 0], [0, 0, 0, 0]]
    assert data.X_test.toarray().tolist() == [[7, 0, 0, 1]]
    assert data.y.tolist() == [1, -1]


@pytest.mark.parametrize("member", [None, "data.csv", "xl/workbook.xml"])
def test_a_bomb_is_refused_in_little_memory(save, member):
    block = b"0" * 2**20
    path = save(b"" if member else gzip.compress(block) * 2000)
    if member:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(member, block * 40)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="unpacks to more than"):
            read_dataset(path)
        assert tracemalloc.get_traced_memory()[1] < 30 * 2**20
    finally:
        tracemalloc.stop()


def test_read_text(save, tmp_path):
    assert read_text(save("name: é\r\nb: 1\r".encode("utf-16"))) == "name: é\nb: 1\n"
    with pytest.raises(InputError, match="limit"):
        read_text(save("x" * 11), max_bytes=10)
    with pytest.raises(InputError, match="cannot be read"):
        read_text(tmp_path)


PIECES = [*',,;\t \n\n\n"#?:-.{}%', "1", "2.5", "0", "a", "b", "1:1", "\n1,2,a\n", "\n3,4,b\n"]


@settings(max_examples=400, derandomize=True, deadline=None, database=None)
@given(
    start=st.sampled_from(["", HEADER, CLEAN, ARFF, "1 1:2\n"]),
    pieces=st.lists(st.sampled_from(PIECES), max_size=25),
    header=st.sampled_from([None, None, True, False, 2]),
)
def test_any_text_gives_a_data_set_or_an_input_error(tmp_path_factory, start, pieces, header):
    path = tmp_path_factory.getbasetemp() / "any.txt"
    path.write_text(start + "".join(pieces), encoding="utf-8")
    with suppress(InputError):
        data = read_dataset(path, header=header)
        assert data.X.shape == (len(data.y), len(data.feature_names))


@pytest.mark.parametrize("weight", [",{2}", ", { 0.5 }", " {1e-3} % remark"])
@pytest.mark.parametrize("row", [BODY.partition("\n")[0], "{0 1.5, 2 10}"])
def test_an_arff_row_with_a_weight_is_read(save, row, weight):
    data = read_dataset(save(f"{ARFF}{row}{weight}\n" + BODY.partition("\n")[2]))
    assert_clean(data)
    assert "weights are ignored" in data.notes[0] and "line 8" in data.notes[0]


@pytest.mark.parametrize(
    ("cells", "style", "hours"),
    [
        ([timedelta(0), timedelta(hours=28.25), timedelta(hours=-1.5)], "[h]:mm", [0, 28.25, -1.5]),
        ([time(7, 30), time(23, 0, 36), time(7, 30)], "h:mm:ss", [7.5, 23.01, 7.5]),
        ([0.5, 1.25, 2.5], "h:mm", [12, 30, 60]),
        ([time(6), "#DIV/0!", "-"], "h:mm", [6, np.nan, np.nan]),
        ([1.5, "#VALUE!", "#N/A"], "General", [1.5, np.nan, np.nan]),
    ],
)
def test_times_and_errors_in_a_workbook(tmp_path, cells, style, hours):
    book = openpyxl.Workbook()
    book.active.append(["taken", "kind"])
    for k in range(12):
        book.active.append([cells[k % 3], "pq"[k % 2]])
        book.active.cell(k + 2, 1).number_format = style
    book.save(tmp_path / "data.xlsx")
    np.testing.assert_allclose(read_dataset(tmp_path / "data.xlsx").X, np.c_[hours * 4])


@pytest.mark.parametrize("unit", ["", "%", " kg"])
@pytest.mark.parametrize(
    "names", [["2023 votes", "2023 turnout"], ["2021", "2023"], ["Jan 2021", "Feb 2021"]]
)
def test_headings_that_start_with_a_year(save, names, unit):
    lines = [f"Shire {k},{100 + 7 * k}{unit},{k % 3}{unit}\n" for k in range(20)]
    data = read_dataset(save(f"name,{','.join(names)}\n" + "".join(lines)))
    assert [*data.feature_names, data.label_name] == names and len(data.y) == 20


@pytest.mark.parametrize(
    ("top", "row", "names"),
    [
        ("id,cycle,hours,dog\n,Response,Open-Ended Response,Response", "{k},{a},{k}.5,{b}",
         ["cycle=No", "cycle=Yes", "hours"]),
        ("hours,form,dog\nOpen,web,Response", "{k}.5,web,{b}", ["hours", "form=web"]),
        ("cycle,dog\nDo you cycle?,Own a dog?", "{a},{b}", ["cycle=No", "cycle=Yes"]),
        ("hours,dog\nHours outside,Own a dog?\nQID1,QID2", "{k}.5,{b}", ["hours"]),
        ("id,cycle,pets,,dog\n,Response,Fish,Cat,Response", "{k},{a},{fish},{cat},{b}",
         ["cycle=No", "cycle=Yes", "pets=Fish", "Cat=Cat"]),
    ],
)  # fmt: skip
def test_a_second_header_is_no_row(save, top, row, names):
    answers = ("No", "Yes")
    lines = [
        row.format(
            k=k, a=answers[k % 2], b=answers[k % 3 > 0], fish="Fish" * (k % 2), cat="Cat" * (k > 9)
        )
        for k in range(30)
    ]
    data = read_dataset(save("\n".join([top, *lines])))
    assert (data.feature_names, len(data.y), set(data.y)) == (names, 30, set(answers))
    assert "line 2" in data.notes[0]


def test_a_first_row_of_rare_values_is_data(save):
    lines = [f"town {k % 12 * (k < 16)},kind {k % 9 * (k < 12)}\n" for k in range(30)]
    assert len(read_dataset(save("town,kind\nBern,odd\n" + "".join(lines))).y) == 31


LONG = "q" * 6000


@pytest.mark.parametrize(
    ("head", "row", "longest"),
    [
        ("a,y\n", "{k},{text}\n", 6000),
        ("", "{text} 1:{k}\n", 6000),
        (f"@attribute a real\n@attribute y {{a,b,{LONG}}}\n@data\n", "{k},{text}\n", 6000),
        ("id,kind,y\n", "{text}{k},{text},a\n", 1),
        (f"{LONG * 20},y\n", "kind {kind},a\n", 1),
    ],
    ids=["label", "libsvm", "arff", "id and category", "heading"],
)
def test_one_long_text_is_not_paid_for_in_every_row(save, head, row, longest):
    texts = [LONG if k == 5 else "ab"[k % 2] for k in range(2000)]
    rows = (row.format(k=k, kind=k % 300, text=text) for k, text in enumerate(texts))
    path = save(head + "".join(rows))
    read_dataset(path)  # for what it imports
    tracemalloc.start()
    try:
        data, peak = read_dataset(path), tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 20e6 and len(data.y[5]) == longest
