"""Sets by their OpenML id, with a server on the loopback address in OpenML's place."""

import gzip
import hashlib
import json
from pathlib import Path

import numpy as np
import pytest

from l01bench.config.load import load_experiment
from l01bench.data.catalogue import openml
from l01bench.data.catalogue.loading import Sources
from l01bench.errors import InputError
from l01bench.runner.datasets import load_datasets

PLAIN = {"size": "numeric", "kind": "{a,b}"}, "{size},{a}"
MOODS = (
    {"nest": "numeric", "happy": "{a,b}", "size": "numeric", "calm": "{a,b}", "noted": "{a,b}"},
    "{nest},{a},{size},{b},{a}",
)
SPARSE = {"u": "real", "kind": "{spam,'ham: 2',eggs}", "v": "{no,yes,often}", "other": "{0,1}"}


def loaded(offline=False, **keys):
    """The data, or why it could not be had."""
    Path("c.yaml").write_text(json.dumps({"data": {"openml": 7} | keys, "methods": ["majority"]}))
    datasets, missing = load_datasets(
        load_experiment(Path("c.yaml")), Sources.from_env(offline=offline)
    )
    return datasets[0].source if datasets else missing["openml-7"]


def arff(columns, row):
    head = "".join(f"@attribute {name} {kind}\n" for name, kind in columns.items())
    rows = (
        row.format(size=k * 7 % 11 + 0.5, a="ab"[k % 2], b="ab"[k % 3 > 0], nest=k // 3)
        for k in range(30)
    )
    return (f"@relation made-up\n{head}@data\n" + "\n".join(rows)).encode()


@pytest.fixture
def publish(l01bench, server, monkeypatch):
    monkeypatch.setattr(openml, "API", f"{server.url}/api/v1/json/data")

    def serve(columns, row, target="kind", **more):
        body = arff(columns, row)
        about = {
            "name": "made-up", "version": "2", "format": "ARFF", "status": "active",
            "url": f"{server.url}/file.arff", "file_id": "70", "default_target_attribute": target,
            "md5_checksum": hashlib.md5(body).hexdigest(),
        } | more  # fmt: skip
        description = json.dumps({"data_set_description": about}).encode()
        server.replies["/api/v1/json/data/7"] = [{"body": description}]
        server.replies["/file.arff"] = [{"body": gzip.compress(body), "encoding": "gzip"}]
        return description, body

    return serve


def test_a_set_keeps_its_target_and_categories_and_then_works_offline(publish, server):
    publish({"kind": "{a,b}", "size": "numeric", "class": "{a,b}"}, "{a},{size},{b}")
    assert "downloads are off" in loaded(offline=True)
    data = loaded()
    assert (data.label_name, data.feature_names) == ("kind", ["size", "class=a", "class=b"])
    assert data.X[:2, 0].tolist() == [0.5, 7.5]
    assert data.notes[0] == "This is OpenML's made-up, version 2."
    assert loaded(offline=True).X.tolist() == data.X.tolist()
    assert "usual target, 'kind', is a feature" in loaded(label="class").notes[1]
    assert len(server.requests) == 2
    Path("cache/openml/7/data.arff").write_bytes(arff(*PLAIN))
    assert loaded().X.tolist() == data.X.tolist()


@pytest.mark.parametrize("ignored", ["noted", ["noted", "absent"], '"absent","noted"'])
@pytest.mark.parametrize(
    ("keys", "label", "features"),
    [
        ({}, "calm", ["size"]),
        ({"label": "happy", "drop": ["calm"]}, "happy", ["size"]),
        ({"label": 0, "group": "nest"}, "happy", ["size"]),
        ({"label": "noted"}, "noted", ["size"]),
        ({"keep": ["happy"]}, "calm", ["happy=a", "happy=b", "size"]),
    ],
)
def test_other_targets_ids_and_ignored_columns_are_no_features(
    publish, ignored, keys, label, features
):
    publish(*MOODS, "calm, happy", row_id_attribute="nest", ignore_attribute=ignored)
    data = loaded(**keys)
    assert (data.label_name, data.feature_names) == (label, features)
    assert any("has 2 targets" in note for note in data.notes) == ("label" not in keys)


def test_a_sparse_set_stays_sparse_and_what_it_omits_is_the_first_value(publish, l01bench):
    rows = "{{0 {size},2 often,3 1}}\n{{2 yes,1 'ham: 2',0 ? }}\n{{}}\n4,eggs,no,1\n{{1 ?}}"
    publish(SPARSE, rows, "kind,other", format="Sparse_ARFF")
    data = loaded(label="kind")
    assert data.y.tolist() == ["spam", "ham: 2", "spam", "eggs"] * 30
    expected = [[0.5, 0, 1], [np.nan, 1, 0], [0, 0, 0], [4, 0, 0]]
    np.testing.assert_array_equal(data.X[:4].toarray(), expected)
    l01bench("run", "c.yaml", "--debug")
    Path("new.txt").write_text("1:2 3:1\n")
    assert "1,spam," in l01bench("predict", "runs/c", "new.txt", "--output", "-")
    assert loaded(drop=["u"]).y[:5].tolist() == [1, 0, 0, 1, 0]
    assert loaded(categorical=["v"]).feature_names == ["u", "v=no", "v=often", "v=yes"]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("{{0 much}}", "'much' in column 'u' is not a finite number"),
        ("{{0 1e999}}", "'1e999' in column 'u' is not a finite number"),
        ("{{2 never}}", "'never' in column 'v' is not a declared value"),
        ("{{0 1,0 2}}", "gives an index twice"),
        ("{{4 1}}", "index 4 is past the 4 attributes"),
        ("1,spam", "has 2 cells"),
    ],
)
def test_a_bad_sparse_row_is_refused_with_its_line(publish, row, cause):
    publish(SPARSE, row, format="sparse_arff")
    with pytest.raises(InputError, match=rf"data\.arff, line 7: {cause}"):
        loaded()


@pytest.mark.parametrize(
    ("more", "warning"),
    [
        ({"status": "deactivated"}, "is deactivated"),
        ({"status": "in_preparation"}, "is in preparation"),
        ({"error": "rows are lost"}, "error for the set: 'rows are lost'"),
        ({"warning": "odd labels"}, "warning for the set: 'odd labels'"),
    ],
)
def test_what_openml_holds_against_a_set_is_told_offline_too(publish, more, warning):
    publish(*PLAIN, **more)
    for offline in (False, True):
        assert warning in loaded(offline).notes[1]


def refusal(code):
    return {"status": 412, "body": json.dumps({"error": {"code": str(code)}}).encode()}


@pytest.mark.parametrize(("code", "message"), [(111, "has no data set 7"), (112, "7 is private")])
def test_an_unknown_or_private_id_is_a_mistake(publish, server, code, message):
    server.replies["/api/v1/json/data/7"] = [refusal(code)]
    with pytest.raises(InputError, match=f"c.yaml, line 1: .*{message}"):
        loaded()


@pytest.mark.parametrize(
    ("path", "reply", "cause"),
    [
        ("/api/v1/json/data/7", refusal(107), "overloaded"),
        ("/api/v1/json/data/7", {"status": 412, "body": b"<oml:code>113</oml:code>"}, "error 113"),
        ("/api/v1/json/data/7", {"status": 404}, "HTTP 404"),
        ("/api/v1/json/data/7", {"body": b"Back soon"}, "sent something else"),
        ("/api/v1/json/data/7", {"body": b'{"data_set_description": []}'}, "sent something else"),
        ("/api/v1/json/data/7", {"length": 9, "stall": True}, "no answer in time"),
        ("/file.arff", {"status": 404}, "HTTP 404"),
        ("/file.arff", {"body": arff(*PLAIN)[:-6]}, "damaged copy"),
    ],
)
def test_an_outage_is_missing_data_and_leaves_nothing_behind(publish, server, path, reply, cause):
    publish(*PLAIN)
    sound, server.replies[path] = server.replies[path], [reply]
    assert cause in loaded()
    server.replies[path] = sound
    assert len(loaded().y) == 30


def keep(name, content):
    Path("cache/openml", name).parent.mkdir(parents=True, exist_ok=True)
    Path("cache/openml", name).write_bytes(content)


@pytest.mark.parametrize("original", ["file.arff", "data/v1/download/70"])
def test_the_cache_of_release_0_3_0_serves_offline_and_its_originals_come_first(publish, original):
    description, body = publish(SPARSE, "{{0 1}}\n{{0 2,1 eggs}}", format="Sparse_ARFF")
    keep("7.json", b'{"name": "made-up", "version": "2", "ending": ".libsvm", "label": null}')
    keep("7.libsvm", b"1 1:1\n0 1:2\n" * 30)
    data = loaded(offline=True)
    assert data.y[:2].tolist() == [1, 0] and "labels may be wrong" in data.notes[1]
    keep("openml/openml.org/api/v1/json/data/7.gz", gzip.compress(description))
    keep(f"openml/openml.org/{original}.gz", gzip.compress(body))
    assert loaded(offline=True).y[:2].tolist() == ["spam", "eggs"]


def test_a_table_that_release_0_3_0_converted_keeps_its_label(publish):
    keep("7.json", b'{"name": "made-up", "version": "2", "ending": ".arff", "label": "happy"}')
    keep("7.arff", arff(*MOODS))
    assert loaded().label_name == loaded(offline=True).label_name == "happy"
