"""HTTP on the loopback address, for this page and no other."""

import os
import socket
import socketserver
import sys
import time
from collections.abc import Callable
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path, PurePath
from typing import Any

from pydantic import ValidationError
from pydantic_core import to_json

from cadgears.core.findings import DesignError
from cadgears.design.base import Design
from cadgears.export.pages.markup import ASSETS
from cadgears.studio.api import Api, Query
from cadgears.studio.values import shown
from cadgears.workers import fit_to_show

LOOPBACK = "127.0.0.1"
LARGEST_REQUEST = 128 * 1024
"""Bytes; enough for the largest design file."""

_JSON = "application/json"
_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".svg": "image/svg+xml",
    ".zip": "application/zip",
}
_HEADERS = {
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}
_POLICY = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'"
_REPORT_POLICY = "sandbox allow-scripts allow-modals"
_LENGTH_DIGITS = 9
"""A Content-Length of more digits is refused without being read as a number."""
_DRAIN_TIME = 1.0
"""Seconds for which the rest of a refused request is read and thrown away."""


class Studio(socketserver.ThreadingTCPServer):
    """The studio's HTTP server.

    Listens as soon as it is made; port 0 takes any free one. Close it to stop its workers.
    """

    daemon_threads = True
    allow_reuse_address = os.name != "nt"  # there, this would share a port that is in use
    request_queue_size = 64

    def __init__(self, design: Design | None = None, name: str = "", port: int = 0) -> None:
        self.api = Api(design, name)
        super().__init__((LOOPBACK, port), _Handler)
        port = self.server_address[1]
        self.url = f"http://{LOOPBACK}:{port}/"
        self.hosts = {f"{h}:{port}".removesuffix(":80") for h in (LOOPBACK, "localhost")}
        static = Path(__file__).parent / "static"
        self.files = {"/": static / "index.html"} | {
            f"/{prefix}{path.relative_to(folder).as_posix()}": path
            for prefix, folder in (("", static), ("shared/", ASSETS))
            for path in folder.rglob("*")
            if path.suffix in _TYPES
        }

    def server_close(self) -> None:
        super().server_close()
        self.api.close()

    def handle_error(self, request: Any, client_address: Any) -> None:
        """Report a failed request, unless the browser has merely hung up."""
        if not isinstance(sys.exception(), OSError):
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    """The handler of one HTTP request."""

    server: Studio
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    timeout = 60

    def do_GET(self) -> None:
        route = self.path.partition("?")[0]
        if not self._is_ours(followed_link=route == "/"):
            return
        if path := self.server.files.get(route):
            self._send(HTTPStatus.OK, _TYPES[path.suffix], path.read_bytes())
        elif data := self.server.api.downloads.get(route):
            self._send(HTTPStatus.OK, _TYPES[PurePath(route).suffix], data, _REPORT_POLICY)
        else:
            self._refuse(HTTPStatus.NOT_FOUND, "There is no such page.")

    def do_POST(self) -> None:
        if not self._is_ours() or not (query := self._read()):
            return
        if self.path == "/api/build":
            self._stream_build(query)
        elif route := self.server.api.routes.get(self.path.removeprefix("/api/")):
            status, answer = _attempt(lambda: route(query))
            self._send(status, _JSON, _encoded(answer))
        else:
            self._refuse(HTTPStatus.NOT_FOUND, "There is no such page.")

    def log_message(self, format: str, *args: Any) -> None:
        pass

    def _is_ours(self, followed_link: bool = False) -> bool:
        """Whether the request comes from our own page. If not, refuse it.

        That keeps out another site's page, and another name that has been pointed at this address.
        """
        hosts = [host.lower() for host in self.headers.get_all("Host", [])]
        if len(hosts) != 1 or hosts[0] not in self.server.hosts:
            self._refuse(HTTPStatus.FORBIDDEN, f"The studio answers only at {self.server.url}")
            return False
        foreign = set(self.headers.get_all("Origin", [])) - {f"http://{hosts[0]}"}
        site = self.headers.get("Sec-Fetch-Site", "none")
        if foreign or not (followed_link or site in ("none", "same-origin")):
            self._refuse(HTTPStatus.FORBIDDEN, "The studio answers only its own page.")
            return False
        return True

    def _read(self) -> Query | None:
        """Return the body of a POST, or else refuse it and return None."""
        length = self.headers.get("Content-Length", "")
        if "Transfer-Encoding" in self.headers or not (length.isascii() and length.isdigit()):
            self._refuse(HTTPStatus.LENGTH_REQUIRED, "A request must state its length.")
        elif len(length) > _LENGTH_DIGITS or int(length) > LARGEST_REQUEST:
            message = f"A request may hold at most {LARGEST_REQUEST // 1024} kB."
            self._refuse(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, message)
        elif self.headers.get_content_type() != _JSON:
            self._refuse(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, f"A request must be {_JSON}.")
        else:
            try:
                return Query.model_validate_json(self.rfile.read(int(length)))
            except ValidationError as error:
                self._refuse(HTTPStatus.BAD_REQUEST, error.errors()[0]["msg"])
        return None

    def _stream_build(self, query: Query) -> None:
        """Send a line for each stage, then one for the outcome. Hanging up stops the build."""

        def line(data: Any) -> None:
            self.wfile.write(_encoded(data) + b"\n")

        self._begin(HTTPStatus.OK, "application/x-ndjson", {"Connection": "close"})
        status, answer = _attempt(
            lambda: self.server.api.build(query, lambda stage: line({"stage": stage}))
        )
        line({"done" if status is HTTPStatus.OK else "failed": answer})

    def _refuse(self, status: HTTPStatus, message: str) -> None:
        body = _encoded({"message": message})
        self._begin(status, _JSON, {"Connection": "close", "Content-Length": str(len(body))})
        self.wfile.write(body)
        # Closing on a body that is still arriving would reset the connection, and lose the reason.
        deadline = time.monotonic() + _DRAIN_TIME
        self.connection.settimeout(_DRAIN_TIME)
        self.connection.shutdown(socket.SHUT_WR)
        while time.monotonic() < deadline and self.connection.recv(1 << 16):
            pass

    def _send(self, status: HTTPStatus, kind: str, body: bytes, policy: str = _POLICY) -> None:
        headers = {"Content-Security-Policy": policy, "Content-Length": str(len(body))}
        self._begin(status, kind, headers)
        self.wfile.write(body)

    def _begin(self, status: HTTPStatus, kind: str, headers: dict[str, str]) -> None:
        self.send_response(status)
        for name, value in {"Content-Type": kind, **_HEADERS, **headers}.items():
            self.send_header(name, value)
        self.end_headers()


def _attempt(work: Callable[[], Any]) -> tuple[HTTPStatus, Any]:
    """Return the status and the answer for some work, whether it succeeds or raises."""
    try:
        return HTTPStatus.OK, work()
    except DesignError as error:
        refused = {"message": str(error), "findings": shown(error.findings)}
        return HTTPStatus.UNPROCESSABLE_ENTITY, refused
    except (ConnectionError, TimeoutError):
        raise
    except Exception as error:
        return HTTPStatus.INTERNAL_SERVER_ERROR, {"message": _in_words(fit_to_show(error))}


def _in_words(failure: Exception) -> str:
    """Return the message that the page shows for a failure.

    A fault of ours also prints its traceback where the studio was started.
    """
    if isinstance(failure, OSError):
        return failure.strerror or str(failure)
    print(*getattr(failure, "__notes__", ()), end="", file=sys.stderr)
    return f"{failure}. Try again; if it persists, please report this with the design file."


def _encoded(data: Any) -> bytes:
    return to_json(data, inf_nan_mode="null", fallback=lambda number: number.item())
