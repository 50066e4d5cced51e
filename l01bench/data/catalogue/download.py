"""Bytes from the network, with a timeout, bounded retries and a progress bar."""

import gzip
import io
import re
import ssl
import threading
import time
import zlib
from collections import Counter
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any, TypeVar
from urllib.parse import urlsplit

from l01bench.data.files import MAX_BYTES, read_at_most
from l01bench.errors import InputError
from l01bench.system.waiting import in_short_waits

T = TypeVar("T")
CONNECT_SECONDS = 5.0
STALL_SECONDS = 20.0
TOTAL_SECONDS = 1800.0
UCIMLREPO_SECONDS = 120.0
PAUSES = (0.5, 2.0, 6.0)
"""Before each further attempt, unless the server names its own pause."""
LONGEST_PAUSE = 120.0
MOST_FAILURES_IN_A_ROW = 2 * (1 + len(PAUSES))
"""Of attempts to reach one host: those of two files."""
UCI_HOST = "archive.ics.uci.edu"

# With no network, a run that asks for sixty data sets should wait twice and not sixty times.
_failures: Counter[str] = Counter()


class DownloadError(InputError):
    """An address did not give its file. `answer` is the start of what it sent in its place."""

    def __init__(self, message: str, answer: bytes = b"") -> None:
        super().__init__(message)
        self.answer = answer


def download(url: str, is_the_file: Callable[[bytes], bool] = lambda _: False) -> bytes:
    """Servers say `Content-Encoding: gzip` both of a .gz file and of one that they packed to send.

    So such a body is unpacked, unless it passes `is_the_file` as it is.
    urllib3's own retries are not used, since they end once the body has begun to arrive.
    """
    import requests

    host = urlsplit(url).netloc
    for pause in (*PAUSES, None):
        _require_answering(host, url)
        answer = b""
        try:
            data, is_packed = _get(url)
            return _unpacked(data, url) if is_packed and not is_the_file(data) else data
        except requests.HTTPError as error:
            answer = error.args[0]
            status, asked = error.response.status_code, _pause_asked_for(error.response)
            cause, pause = f"HTTP {status}", pause if pause is None or asked is None else asked
            if asked is not None and asked > LONGEST_PAUSE:
                raise DownloadError(f"{url}: {cause}; try again in {asked:,.0f} s") from None
            if status == 407:
                cause = f"the proxy refused it ({cause}); it needs a user name and password"
            elif requests.utils.get_environ_proxies(url).keys() & {"http", "all"} and url[4] == ":":
                cause += ", from the server or from the proxy"
            if status < 500 and status not in (408, 429):
                break
        except (requests.RequestException, EOFError, zlib.error, gzip.BadGzipFile) as error:
            if reason := _certificate_fault(error):
                raise DownloadError(
                    f"{url}: its certificate is not trusted ({reason}); behind a proxy that signs "
                    "its own, set REQUESTS_CA_BUNDLE to the proxy's certificate"
                ) from None
            cause = f"the transfer failed ({type(error).__name__})"
            if refusal := re.search(r"Tunnel connection failed: (\d{3}[\w ]*)", str(error)):
                cause = f"the proxy refused to connect to {host} (HTTP {refusal[1].strip()})"
                if refusal[1] < "500":
                    break
            elif isinstance(error, requests.ConnectionError | requests.Timeout):
                via = " to the proxy" * isinstance(error, requests.exceptions.ProxyError)
                cause = f"no connection{via}, or no answer in time"
                _failures[host] += 1
        if pause is not None:
            time.sleep(pause)
    raise DownloadError(f"{url}: {cause}", answer)


def _unpacked(data: bytes, url: str) -> bytes:
    with gzip.open(io.BytesIO(data)) as stream:
        content = read_at_most(stream, MAX_BYTES)  # type: ignore[arg-type]
    if content is None:
        raise DownloadError(f"{url}: unpacks to more than the limit of {MAX_BYTES:,} bytes")
    return content


def _pause_asked_for(reply: Any) -> float | None:
    from urllib3.exceptions import InvalidHeader
    from urllib3.util import Retry

    with suppress(InvalidHeader, KeyError):
        return Retry().parse_retry_after(reply.headers["Retry-After"])
    return None


def _certificate_fault(error: BaseException | None) -> str | None:
    while error and not isinstance(error, ssl.SSLCertVerificationError):
        error = error.__cause__ or error.__context__
    return None if error is None else getattr(error, "verify_message", None) or str(error)


def download_uci(uci_id: int) -> bytes:
    """The features and the target of a UCI data set, as CSV with a header."""
    source = f"ucimlrepo id {uci_id}"
    _require_answering(UCI_HOST, source)

    def work() -> str:
        from ucimlrepo import fetch_ucirepo

        data = fetch_ucirepo(id=uci_id).data
        # Fifteen digits undo the last-place error of the parser that ucimlrepo uses.
        table = data.features.join(data.targets)
        return table.to_csv(index=False, na_rep="?", float_format="%.15g")

    try:
        return _within(UCIMLREPO_SECONDS, work).encode()  # it takes no timeout
    except Exception as error:  # it raises many kinds, and any of them means "not from here"
        if isinstance(error, ConnectionError | TimeoutError):
            _failures[UCI_HOST] += 1
        raise DownloadError(f"{source}: {str(error) or 'no answer in time'}") from None


def _within(seconds: float, work: Callable[[], T]) -> T:
    """Or else TimeoutError. A daemon thread can be abandoned without holding up the exit."""
    result: Future[T] = Future()

    def run() -> None:
        try:
            result.set_result(work())
        except Exception as error:
            result.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    in_short_waits(result.exception, TimeoutError, seconds)
    return result.result()


def _require_answering(host: str, source: str) -> None:
    if (count := _failures[host]) >= MOST_FAILURES_IN_A_ROW:
        raise DownloadError(
            f"{source}: not tried, as {host} failed to answer {count} times in a row"
        )


def _session() -> Any:
    """From Python 3.13, urllib3 holds certificates to the letter of RFC 5280.

    It then refuses a root with no Subject Key Identifier, as is certifi's for Taiwan, where LIBSVM
    Data is. Only that strictness is dropped: the chain and the host's name are still verified.
    """
    import requests
    from requests.adapters import HTTPAdapter
    from urllib3.util.ssl_ import create_urllib3_context

    context = create_urllib3_context()
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT

    class Lenient(HTTPAdapter):
        def build_connection_pool_key_attributes(self, *arguments: Any, **options: Any) -> Any:
            host, pool = super().build_connection_pool_key_attributes(*arguments, **options)
            return host, {**pool, "ssl_context": context}

    session = requests.Session()
    session.mount("https://", Lenient())
    return session


def _get(url: str) -> tuple[bytes, bool]:
    """The body as it was sent, and whether the server says that it is packed with gzip."""
    from rich.console import Console
    from rich.progress import DownloadColumn, Progress

    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), DownloadColumn())
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal)
    try:
        with bar:  # a socket's timeout never ends a transfer that trickles
            return _within(TOTAL_SECONDS, lambda: _transfer(url, bar))
    except TimeoutError:
        raise DownloadError(f"{url}: the transfer does not end") from None


def _transfer(url: str, bar: Any) -> tuple[bytes, bool]:
    import requests
    from rich.markup import escape

    deadline = time.monotonic() + TOTAL_SECONDS
    data = bytearray()
    waits = CONNECT_SECONDS, STALL_SECONDS
    with _session() as session, session.get(url, stream=True, timeout=waits) as reply:
        if not reply.ok:  # a refusal is an answer too
            _failures.pop(urlsplit(url).netloc, None)
            answer = b""
            with suppress(requests.RequestException):
                answer = next(reply.iter_content(2**14), b"")
            raise requests.HTTPError(answer, response=reply)
        if "text/html" in reply.headers.get("Content-Type", ""):
            raise DownloadError(f"{url}: answered with a web page and not with data")
        reply.raw.enforce_content_length = True  # or urllib3 1 takes half a file for the whole
        if is_packed := reply.headers.get("Content-Encoding", "").lower() in ("gzip", "x-gzip"):
            del reply.raw.headers["Content-Encoding"]  # or urllib3 would unpack it
        length = reply.headers.get("Content-Length", "")
        total = int(length) if length.isdecimal() else None
        task = bar.add_task(escape(url.rpartition("/")[2]), total=total)
        for chunk in reply.iter_content(2**14):
            data += chunk
            bar.advance(task, len(chunk))
            if len(data) > MAX_BYTES or time.monotonic() > deadline:
                raise TimeoutError
    _failures.pop(urlsplit(url).netloc, None)
    return bytes(data), is_packed
