import threading
from collections import Counter
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from l01bench.data.catalogue import download


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file, and return its path."""

    def write(content, name="data.csv"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


class ScriptedHandler(BaseHTTPRequestHandler):
    """Gives each path its list of replies in turn, repeating the last."""

    def do_GET(self):
        self.server.requests.append(self.path)
        script = self.server.replies.get(self.path, [{"status": 404}])
        reply = script.pop(0) if len(script) > 1 else script[0]
        if reply.get("drop"):
            return
        body = reply.get("body", b"")
        self.send_response(reply.get("status", 200))
        self.send_header("Content-Type", reply.get("type", "text/plain"))
        self.send_header("Content-Length", str(reply.get("length", len(body))))
        if "encoding" in reply:
            self.send_header("Content-Encoding", reply["encoding"])
        if "wait" in reply:
            self.send_header("Retry-After", reply["wait"])
        self.end_headers()
        self.wfile.write(body)
        if reply.get("stall"):
            self.server.finished.wait(10)

    def log_message(self, *args):
        pass


@pytest.fixture
def server(monkeypatch):
    """A web server on the loopback address, with the downloader's waits shortened."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(download, "PAUSES", (0, 0, 0))
    monkeypatch.setattr(download, "STALL_SECONDS", 0.5)
    monkeypatch.setattr(download, "_failures", Counter())
    with ThreadingHTTPServer(("127.0.0.1", 0), ScriptedHandler) as web:
        web.replies, web.requests, web.finished = {}, [], threading.Event()
        web.url = f"http://127.0.0.1:{web.server_port}"
        threading.Thread(target=web.serve_forever, args=(0.01,), daemon=True).start()
        yield web
        web.finished.set()
        web.shutdown()
