"""Rows of one subject: the option that names their column, and the guess when it is not given."""

import numpy as np
import pytest

from l01bench import read_dataset
from l01bench.data.readers.reading import read_training
from l01bench.errors import InputError

RANDOM = np.random.default_rng(1)
SUBJECTS = np.repeat(np.arange(40), 3)
BY_SUBJECT = RANDOM.choice(["ill", "well"], 40)[SUBJECTS]
BY_ROW = RANDOM.choice(["ill", "well"], 120)
NOISE = RANDOM.normal(size=120).round(3)


@pytest.fixture
def table(save):
    def write(name, cells, labels=BY_SUBJECT, noise=NOISE):
        lines = [f"{a},{b},{c}\n" for a, b, c in zip(cells, noise, labels, strict=False)]
        return save(f"{name},pulse,label\n" + "".join(lines))

    return write


def warnings(data):
    return " ".join(note for note in data.notes if note.startswith("Warning"))


@pytest.mark.parametrize("group", ["who", "WHO", 0, "0", -3])
def test_the_group_is_no_feature_and_each_gap_is_a_group(table, group):
    data = read_dataset(table("who", ["b", "7", "", "B", "NA", "7.0", ""]), group=group)
    assert data.groups.tolist() == [0, 1, 2, 0, 3, 1, 4]
    assert (data.feature_names, data.group_name, data.likely_group) == (["pulse"], "who", None)


def test_groups_follow_the_labelled_rows_and_the_label_is_never_the_group(save):
    path = save("a,kind,who\n1,p,5\n2,,6\n3,q,7\n4,p,5\n5,q,7\n")
    data = read_dataset(path, group="who")
    assert data.label_name == "kind" and data.groups.tolist() == [0, 1, 0, 1]
    assert read_dataset(path, group="who", keep="who").feature_names == ["a", "who"]
    for options, message in [
        ({"group": "who", "label": "who"}, "label 'who' is also the `group`"),
        ({"group": "woh"}, "did you mean 'who'"),
        ({"group": True}, "`group` must be"),
    ]:
        with pytest.raises(InputError, match=message):
            read_dataset(path, **options)
    with pytest.raises(InputError, match=r"LIBSVM.*`group`"):
        read_dataset(save("1 1:2\n-1 1:3\n"), group=0)


@pytest.mark.parametrize("new", ["pulse\n0.5\n", "who,pulse\n99,0.5\n"])
def test_new_rows_need_no_group(table, save, new):
    training = read_training(table("who", SUBJECTS), None, None, {"group": "who"})
    assert training.reader.read_alike(save(new, "new.csv"), {})[0].X.tolist() == [[0.5]]


@pytest.mark.parametrize("new", ["0.5,2\n", "9,0.5,2\n", "9,0.5,2,1\n"])
def test_new_rows_with_no_header_need_no_group(save, new):
    training = read_training(save("7,1.5,2,0\n7,2.5,3,1\n"), None, None, {"group": 0})
    assert training.reader.read_alike(save(new, "new.csv"), {})[0].X.tolist() == [[0.5, 2]]


@pytest.mark.parametrize(
    "name", ["patient_id", "subject", "user", "Participant No", "customerID", "speaker", "userid"]
)
@pytest.mark.parametrize("prefix", ["", "S-"])
def test_a_name_that_says_so_is_a_sure_guess(table, name, prefix):
    path = table(name, [f"{prefix}{k}" for k in SUBJECTS], BY_ROW)
    data, unguessed = read_dataset(path), read_dataset(path, group=False)
    assert (data.likely_group, data.sure_of_group, data.groups) == (name, True, None)
    assert f"'{name}'" in warnings(data) and "--group" in warnings(data)
    assert unguessed.likely_group is None and not warnings(unguessed)
    assert data.feature_names == unguessed.feature_names
    assert read_dataset(path, drop=name).likely_group == name


@pytest.mark.parametrize("prefix", ["", "q"])
def test_a_code_that_fixes_the_label_is_a_guess_whatever_its_name(table, prefix):
    data = read_dataset(table("it", [f"{prefix}{k}" for k in SUBJECTS]))
    assert (data.likely_group, data.sure_of_group) == ("it", False)


@pytest.mark.parametrize(
    ("name", "cells", "labels"),
    [
        ("it", SUBJECTS, BY_ROW), ("it", SUBJECTS, SUBJECTS // 14), ("age", SUBJECTS, BY_SUBJECT),
        ("it", SUBJECTS / 7, BY_SUBJECT), ("patient_id", range(120), BY_ROW),
        *((name, SUBJECTS, BY_ROW) for name in ("patients", "lipid", "type_id", "Unnamed: 0")),
    ],
)  # fmt: skip
def test_an_ordinary_column_is_no_group(table, name, cells, labels):
    assert read_dataset(table(name, cells, labels)).likely_group is None


@pytest.mark.parametrize("name", ["it", "id"])
def test_duplicated_rows_are_no_groups(table, name):
    assert read_dataset(table(name, SUBJECTS, noise=NOISE[SUBJECTS])).likely_group is None


def test_a_large_shuffled_file(table):
    random = np.random.default_rng(0)
    subjects = random.permutation(30_000) // 2
    path = table("it", subjects, random.integers(2, size=15_000)[subjects], random.random(30_000))
    assert read_dataset(path).likely_group == "it"
    groups = read_dataset(path, group="it").groups
    assert len(set(groups)) == len(set(zip(groups, subjects, strict=True))) == 15_000


def test_text_with_many_values_can_give_the_label_away(table):
    towns = [f"town {k}" for k in SUBJECTS]
    assert "'town' alone gives away" in warnings(read_dataset(table("town", towns)))
    assert not warnings(read_dataset(table("town", towns, BY_ROW)))


def test_subjects_numbered_in_runs_of_one_class(table):
    assert read_dataset(table("it", SUBJECTS, SUBJECTS // 6 % 2)).likely_group == "it"
