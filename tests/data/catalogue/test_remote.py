"""Data by its address, from a server on the loopback address."""

import gzip
import hashlib
import json
from pathlib import Path

import pytest
from commands import write_csv

from l01bench.config.load import load_experiment
from l01bench.data.catalogue.loading import Sources
from l01bench.data.catalogue.remote import file_at
from l01bench.errors import InputError
from l01bench.runner.datasets import load_datasets


def config(data, **keys):
    Path("c.yaml").write_text(json.dumps({"data": data, "methods": ["majority"]} | keys, indent=1))
    return Path("c.yaml")


def loaded(data, offline=False):
    return load_datasets(load_experiment(config(data)), Sources.from_env(offline=offline))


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
