"""A file at an address. It is kept in the cache, and then read as a user's own file is."""

import hashlib
import re
from pathlib import Path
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
