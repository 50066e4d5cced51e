"""Data that is not in the catalogue: a file at an address, or a set on OpenML.

Each becomes a file in the cache, which is then read as a user's own file is.
"""

import hashlib
import io
import json
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import unquote, urlsplit

from l01bench.data.catalogue.download import DownloadError, download
from l01bench.data.catalogue.origins import Sources, store
from l01bench.errors import DataUnavailableError, InputError


def is_url(text: object) -> bool:
    return isinstance(text, str) and text.lower().startswith(("http://", "https://"))


def file_name(url: str) -> str:
    """Safe on any system, and with the ending that tells its format."""
    name = re.sub(r"[^\w.+-]+", "-", unquote(urlsplit(url).path.rpartition("/")[2]))
    return name[-100:].strip(".-") or "data"


def file_at(url: str, sha256: str | None, sources: Sources) -> Path:
    """With no checksum, the first download is trusted for good."""
    path = sources.cache / "urls" / hashlib.sha256(url.encode()).hexdigest()[:16] / file_name(url)
    wanted = sha256 and sha256.lower()
    if path.is_file() and wanted in (None, hashlib.sha256(path.read_bytes()).hexdigest()):
        return path
    try:
        if sources.offline:
            other = ", and the cached copy has another checksum" * path.is_file()
            raise DownloadError(f"{url}: downloads are off{other}")
        content = download(url, lambda sent: hashlib.sha256(sent).hexdigest() == wanted)
    except DownloadError as error:
        raise DataUnavailableError(f"{error}. Put the file at {path}") from None
    if wanted not in (None, found := hashlib.sha256(content).hexdigest()):
        raise InputError(f"{url} has the SHA-256 {found}, and not {wanted}; it was not kept")
    store(content, path)
    return path


def openml_file(number: int, sources: Sources) -> tuple[Path, dict[str, Any]]:
    """The file, and the set's `name`, `version` and default `label`."""
    about = sources.cache / "openml" / f"{number}.json"
    try:
        details = json.loads(about.read_bytes())
        if (path := about.with_suffix(details["ending"])).is_file():
            return path, details
    except (OSError, ValueError, KeyError, TypeError):
        pass
    if sources.offline:
        raise DataUnavailableError(
            f"OpenML's set {number} is not in {about.parent}, and downloads are off"
        )
    found = _fetched(number, sources.cache / "openml")
    details = {key: found.details.get(key) for key in ("name", "version")}
    if found.frame is not None:
        label = found.target_names[0] if len(found.target_names) == 1 else None
        details |= {"ending": ".arff", "label": label}
        content = "".join(_arff_lines(found.frame)).encode()
    else:
        details |= {"ending": ".libsvm", "label": None}
        content = _libsvm_text(found, number)
    store(content, path := about.with_suffix(details["ending"]))
    store(json.dumps(details).encode(), about)
    return path, details


def _fetched(number: int, folder: Path) -> Any:
    from sklearn.datasets import fetch_openml

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            # The faster parser fails under pandas 3.1 on categories that are numbers.
            return fetch_openml(data_id=number, data_home=folder, parser="liac-arff")
    except OSError as error:
        if isinstance(error, HTTPError) and error.code in (404, 412):
            raise InputError(f"OpenML has no data set {number}") from None
        raise DataUnavailableError(f"OpenML's set {number} could not be had: {error}") from None
    except Exception as error:  # the fetcher raises many kinds
        raise InputError(f"OpenML's set {number}: {error}") from None


def _arff_lines(frame: Any) -> Iterator[str]:
    """ARFF keeps which columns are categories, where their values look like numbers."""

    def quoted(value: Any) -> str:
        return "'" + re.sub(r"(['\\])", r"\\\1", re.sub(r"\s+", " ", str(value))) + "'"

    yield "@relation openml\n"
    columns = []
    for name, column in frame.items():
        is_number = column.dtype.kind in "iuf"
        kind = "numeric" if is_number else "string"
        if column.dtype.name == "category":
            kind = "{" + ",".join(map(quoted, column.cat.categories)) + "}"
        yield f"@attribute {quoted(name)} {kind}\n"
        cells = zip(column.tolist(), column.isna().tolist(), strict=True)
        columns.append(["?" if gone else repr(v) if is_number else quoted(v) for v, gone in cells])
    yield "@data\n"
    yield from (",".join(row) + "\n" for row in zip(*columns, strict=True))


def _libsvm_text(found: Any, number: int) -> bytes:
    import numpy as np
    from sklearn.datasets import dump_svmlight_file

    if found.target is None or found.target.ndim > 1:
        raise InputError(f"OpenML's set {number} is sparse, and names no single target")
    try:
        y = found.target.astype(float)
    except ValueError:
        y = np.unique(found.target, return_inverse=True)[1]
    dump_svmlight_file(found.data, y, out := io.BytesIO(), zero_based=False)
    return out.getvalue()
