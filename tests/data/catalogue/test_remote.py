"""Data by its address or its OpenML id, from a server on the loopback address."""

import gzip
import hashlib
import json
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import urlopen

import pytest
from commands import write_csv

from l01bench.data.catalogue.loading import Sources
from l01bench.data.catalogue.remote import file_at
from l01bench.errors import InputError
from l01bench.experiments.config.experiment import load_experiment
from l01bench.experiments.trials.tasks import load_tasks


def config(data, **keys):
    Path("c.yaml").write_text(json.dumps({"data": data, "methods": ["majority"]} | keys, indent=1))
    return Path("c.yaml")


def loaded(data, offline=False):
    return load_tasks(load_experiment(config(data)), Sources.from_env(offline=offline))


@pytest.fixture
def served(l01bench, server):
    write_csv("rows.csv")
    body = gzip.compress(Path("rows.csv").read_bytes())
    server.replies["/a/my%20rows.csv.gz?x=1"] = [{"body": body}]
    return {
        "url": f"{server.url}/a/my%20rows.csv.gz?x=1",
        "sha256": hashlib.sha256(body).hexdigest(),
    }


def test_a_url_is_downloaded_once_and_read_as_a_file_is(l01bench, server, served):
    assert "downloads are off" in l01bench("run", config(served), status=2)
    l01bench("run", config(served | {"drop": ["site"]}), "--online", "--debug")
    assert " 0 moved" in l01bench("check", "runs/c", "--debug") and len(server.requests) == 1
    l01bench("predict", "runs/c", "rows.csv")
    ours, theirs = (loaded(each)[0][0] for each in (served, {"path": "rows.csv"}))
    assert ours.fingerprint == theirs.fingerprint and ours.spec.title == "my-rows.csv.gz"


def test_a_file_with_another_checksum_is_not_kept_and_a_damaged_copy_is_replaced(server, served):
    with pytest.raises(InputError, match=f"c.yaml, line 2: .* has the SHA-256 {served['sha256']}"):
        loaded(served | {"sha256": "0" * 64})
    assert not Path("cache").exists()
    loaded(served)
    (copy,) = Path("cache").rglob("*.gz")
    copy.write_bytes(b"damaged")
    assert "another checksum" in str(loaded(served, offline=True)[1])
    assert loaded(served)[0][0].rows == 60


@pytest.mark.parametrize("encoding", ["gzip", "X-GZIP"])
@pytest.mark.parametrize(("published", "sent"), [(1, 1), (0, 1), (1, 2)])
def test_the_published_checksum_passes_whoever_packed_the_file(
    l01bench, server, encoding, published, sent
):
    layers = [b"x,label\n1,a\n2,b\n"]
    for _ in range(2):
        layers.append(gzip.compress(layers[-1]))
    server.replies["/rows"] = [{"body": layers[sent], "encoding": encoding}]
    url, sources = f"{server.url}/rows", Sources.from_env(offline=False)
    with pytest.raises(InputError, match="has the SHA-256"):
        file_at(url, "0" * 64, sources)
    for _ in range(2):
        path = file_at(url, hashlib.sha256(layers[published]).hexdigest(), sources)
    assert path.read_bytes() == layers[published] and len(server.requests) == 2


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"url": "file:///rows.csv"}, "line 3: a url starts with https://"),
        ({"path": "rows.csv", "sha256": "0" * 64}, "line 4: sha256 .* goes with url"),
        ({"openml": "iris"}, "line 2: data.openml: must be a valid integer"),
        ({"openml": 1, "name": "iris"}, "line 2: data needs exactly one of"),
    ],
)
def test_a_mistake_is_refused_with_its_line(l01bench, data, message):
    with pytest.raises(InputError, match=message):
        loaded(data)


@pytest.fixture
def openml(l01bench, server, monkeypatch):
    """Every request of scikit-learn's fetcher goes to our server."""

    def locally(request, *arguments, **options):
        return urlopen(server.url + urlsplit(request.full_url).path, *arguments, **options)

    monkeypatch.setattr("sklearn.datasets._openml.urlopen", locally)

    def publish(columns, rows, format="ARFF"):
        head = "".join(f"@attribute {name} {kind}\n" for name, kind in columns.items())
        body = f"@relation made-up\n{head}@data\n{rows}".encode()
        about = {
            "id": "7", "name": "made-up", "version": "2", "format": format, "status": "active",
            "url": f"{server.url}/data/v1/download/7", "file_id": "7", "description": "",
            "md5_checksum": hashlib.md5(body).hexdigest(),
        }  # fmt: skip
        features = [
            {
                "index": str(k), "name": name, "data_type": "nominal" if "{" in kind else "numeric",
                "is_target": str(name == "kind").lower(), "is_ignore": "false",
                "is_row_identifier": "false", "number_of_missing_values": "0",
            }
            for k, (name, kind) in enumerate(columns.items())
        ]  # fmt: skip
        size = [{"name": "NumberOfInstances", "value": str(rows.count("\n"))}]
        answers = {
            "7": {"data_set_description": about},
            "features/7": {"data_features": {"feature": features}},
            "qualities/7": {"data_qualities": {"quality": size}},
        }
        for path, answer in answers.items():
            server.replies[f"/api/v1/json/data/{path}"] = [{"body": json.dumps(answer).encode()}]
        server.replies["/data/v1/download/7"] = [{"body": body}]

    return publish


def test_an_openml_set_keeps_its_target_and_categories_and_then_works_offline(openml, server):
    columns = {"kind": "{a,'b c'}", "size": "numeric", "class": "{1,2,3}"}
    rows = "".join(f"{('a', repr('b c'))[k % 2]},{k * 7 % 11}.5,{1 + k % 3}\n" for k in range(30))
    openml(columns, rows)
    (task,), _ = loaded({"openml": 7})
    data, asked = task.source, len(server.requests)
    assert (task.spec.title, data.label_name, task.classes) == ("openml-7", "kind", ["a", "b c"])
    assert data.X.shape == (30, 4) and data.X[:2, 0].tolist() == [0.5, 7.5]
    assert "OpenML's made-up, version 2" in data.notes[0]
    assert loaded({"openml": 7}, offline=True)[0][0].fingerprint == task.fingerprint
    assert len(loaded({"openml": 7, "label": "class"})[0][0].classes) == 3
    assert len(server.requests) == asked


def test_a_sparse_openml_set_stays_sparse(openml):
    rows = "".join(f"{{{k % 2} {k + 1},2 {2 * (k % 2) - 1}}}\n" for k in range(30))
    openml({"u": "numeric", "v": "numeric", "kind": "{-1,1}"}, rows, "Sparse_ARFF")
    (task,), _ = loaded({"openml": 7})
    assert task.source.X[:2].toarray().tolist() == [[1, 0], [0, 2]] and task.classes == [-1, 1]


def test_an_unknown_id_is_an_error_and_no_network_is_missing_data(openml, server):
    server.replies["/api/v1/json/data/8"] = [{"status": 412}]
    with pytest.raises(InputError, match=r"line 2: .*8"):
        loaded({"openml": 8})
    assert "downloads are off" in loaded({"openml": 8}, offline=True)[1]["openml-8"]
