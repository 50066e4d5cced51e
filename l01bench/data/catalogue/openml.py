"""A set on OpenML: its description and its ARFF file, each kept in the cache as it was sent."""

import hashlib
import json
import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from l01bench.data.catalogue.download import DownloadError, download
from l01bench.data.catalogue.origins import Sources, store
from l01bench.data.catalogue.remote import is_url
from l01bench.data.dataset import WARNING
from l01bench.data.files import read_bytes
from l01bench.data.readers.published import Roles
from l01bench.errors import DataUnavailableError, InputError

API = "https://www.openml.org/api/v1/json/data"
# An error comes with HTTP 412 whatever it is, in JSON or in XML. Only its code tells.
_CODE = re.compile(rb"""code(?:"\s*:\s*"?|>)(\d{3})\b""")
_MISTAKES = {
    110: "OpenML has no data set {}",
    111: "OpenML has no data set {}",
    112: "OpenML's set {} is private",
}
_OVERLOADED = 107


class OpenMLSet(NamedTuple):
    path: Path
    roles: Roles | None
    notes: list[str]


def openml_set(number: int, sources: Sources) -> OpenMLSet:
    """An id names one version of a set, so a sound copy is never fetched again."""
    try:
        return _published(number, sources)
    except InputError:
        with suppress(OSError, ValueError, KeyError, TypeError):
            return _converted(number, sources.cache / "openml")
        raise


def _published(number: int, sources: Sources) -> OpenMLSet:
    folder = sources.cache / "openml" / str(number)
    described, path = folder / "description.json", folder / "data.arff"
    try:
        about = _description(_obtain(f"{API}/{number}", described, _description, sources))
    except DownloadError as error:
        code = int(found[1]) if (found := _CODE.search(error.answer)) else None
        if code in _MISTAKES:
            raise InputError(_MISTAKES[code].format(number)) from None
        why = "is overloaded" if code == _OVERLOADED else f"gives its error {code}"
        more = f"; OpenML {why}" if code else ""
        raise DataUnavailableError(
            f"OpenML's set {number} is not in {folder.parent} ({error}{more})"
        ) from None
    try:
        is_sound = partial(_is_the_file, str(about.get("md5_checksum") or "").lower())
        _obtain(about["url"], path, is_sound, sources, about.get("file_id"))
    except DownloadError as error:
        raise DataUnavailableError(
            f"OpenML's set {number} could not be had ({error}). Put the file at {path}"
        ) from None
    roles = Roles(
        _texts(about, "default_target_attribute"),
        _texts(about, "row_id_attribute") + _texts(about, "ignore_attribute"),
        str(about.get("format")).lower() == "sparse_arff",
    )
    return OpenMLSet(path, roles, _notes(about))


def _obtain(
    url: str, path: Path, is_sound: Callable[[bytes], Any], sources: Sources, file_id: object = None
) -> bytes:
    """From the cache, or what release 0.3.0 had scikit-learn download, or else the address."""
    older = sources.cache / "openml/openml/openml.org"
    names = urlsplit(url).path.lstrip("/"), f"data/v1/download/{file_id}"
    for copy in (path, *(older / f"{name}.gz" for name in names)):
        with suppress(InputError):
            if is_sound(content := read_bytes(copy)):
                break
    else:
        if sources.offline:
            raise DownloadError("downloads are off")
        if not is_sound(content := download(url, is_sound)):
            raise DownloadError(f"{url}: sent something else, or a damaged copy", content[: 2**14])
    if copy != path:
        store(content, path)
    return content


def _description(content: bytes) -> dict[str, Any]:
    """Empty if it is none."""
    with suppress(ValueError, KeyError, TypeError, RecursionError):
        about = json.loads(content)["data_set_description"]
        if is_url(about["url"]) and urlsplit(about["url"]).netloc:
            return about
    return {}


def _is_the_file(md5: str, content: bytes) -> bool:
    if md5:
        return hashlib.md5(content, usedforsecurity=False).hexdigest() == md5
    return bool(re.search(rb"(?i)@data\b", content))


def _texts(about: dict[str, Any], field: str) -> list[str]:
    """A field is a list only if it has several values."""
    value = about.get(field)
    return [str(each) for each in (value if isinstance(value, list) else [value]) if each]


def _notes(about: dict[str, Any]) -> list[str]:
    notes = [f"This is OpenML's {about.get('name')}, version {about.get('version')}."]
    if (status := about.get("status") or "active") != "active":
        state = str(status).replace("_", " ")
        notes.append(f"{WARNING}on OpenML this version is {state}, so it may have faults.")
    for kind in ("error", "warning"):
        for text in _texts(about, kind):
            notes.append(f"{WARNING}OpenML records this {kind} for the set: {text[:300]!r}.")
    return notes


def _converted(number: int, folder: Path) -> OpenMLSet:
    """The copy that release 0.3.0 wrote, for want of the original."""
    about = json.loads((folder / f"{number}.json").read_bytes())
    path = (folder / f"{number}{about['ending']}").resolve(strict=True)
    is_sparse, notes = about["ending"] == ".libsvm", _notes(about)
    if not about["label"]:
        doubt = "labels may be wrong" if is_sparse else "features may include other targets"
        notes.append(
            f"{WARNING}this copy was made by l01bench 0.3.0, and its {doubt}. It is replaced "
            "once OpenML can be reached."
        )
    roles = None if is_sparse else Roles(_texts(about, "label"), [], False)
    return OpenMLSet(path, roles, notes)
