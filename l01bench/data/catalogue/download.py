"""Bytes from the network, with a timeout, bounded retries and a progress bar."""

import threading
import time
from concurrent.futures import Future
from urllib.parse import urlsplit

from l01bench.data.files import MAX_BYTES
from l01bench.errors import InputError

CONNECT_SECONDS = 5.0
STALL_SECONDS = 20.0
TOTAL_SECONDS = 1800.0
UCIMLREPO_SECONDS = 120.0
# The pause before each attempt.
PAUSES = (0.0, 0.5, 2.0)
UCI_HOST = "archive.ics.uci.edu"

# With no network, a run that asks for sixty data sets should wait once and not sixty times.
_silent_hosts: set[str] = set()


class DownloadError(InputError):
    """An address did not give its file."""


def download(url: str) -> bytes:
    import requests

    host = urlsplit(url).netloc
    _require_answering(host, url)
    for pause in PAUSES:
        time.sleep(pause)
        try:
            return _get(url)
        except requests.HTTPError as error:
            status = error.response.status_code
            cause = f"HTTP {status}"
            if status < 500 and status != 429:
                break
        except (requests.ConnectionError, requests.Timeout):
            _silent_hosts.add(host)
            cause = "no connection, or no answer in time"
            break
        except requests.RequestException as error:
            cause = f"the transfer failed ({type(error).__name__})"
    raise DownloadError(f"{url}: {cause}")


def download_uci(uci_id: int) -> bytes:
    """The features and the target of a UCI data set, as CSV with a header."""
    source = f"ucimlrepo id {uci_id}"
    _require_answering(UCI_HOST, source)
    result: Future[str] = Future()

    def work() -> None:
        try:
            from ucimlrepo import fetch_ucirepo

            data = fetch_ucirepo(id=uci_id).data
            # Fifteen digits undo the last-place error of the parser that ucimlrepo uses.
            table = data.features.join(data.targets)
            result.set_result(table.to_csv(index=False, na_rep="?", float_format="%.15g"))
        except Exception as error:  # it raises many kinds, and any of them means "not from here"
            result.set_exception(error)

    # ucimlrepo takes no timeout. A daemon thread can be abandoned without holding up the exit.
    threading.Thread(target=work, daemon=True).start()
    try:
        return result.result(UCIMLREPO_SECONDS).encode()
    except Exception as error:
        if isinstance(error, ConnectionError | TimeoutError):
            _silent_hosts.add(UCI_HOST)
        raise DownloadError(f"{source}: {str(error) or 'no answer in time'}") from None


def _require_answering(host: str, source: str) -> None:
    if host in _silent_hosts:
        raise DownloadError(f"{source}: not tried, as {host} did not answer before")


def _get(url: str) -> bytes:
    import requests
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import DownloadColumn, Progress

    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), DownloadColumn())
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    deadline = time.monotonic() + TOTAL_SECONDS
    data = bytearray()
    with requests.get(url, stream=True, timeout=(CONNECT_SECONDS, STALL_SECONDS)) as reply, bar:
        reply.raise_for_status()
        if "text/html" in reply.headers.get("Content-Type", ""):
            raise DownloadError(f"{url}: answered with a web page and not with data")
        length = reply.headers.get("Content-Length", "")
        total = int(length) if length.isdecimal() else None
        task = bar.add_task(escape(url.rpartition("/")[2]), total=total)
        for chunk in reply.iter_content(2**14):
            data += chunk
            bar.advance(task, len(chunk))
            if len(data) > MAX_BYTES or time.monotonic() > deadline:
                raise DownloadError(f"{url}: the transfer does not end")
    return bytes(data)
