"""Requests to a running gradlab."""

import ipaddress
import json
import os
from collections.abc import Mapping
from http.client import HTTPException
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit
from urllib.request import ProxyHandler, Request, build_opener

from gradlab.errors import Error, NoAnswer

Body = bytes | memoryview | Mapping[str, Any] | None

TIMEOUT_SECONDS = 15 * 60  # as long as the server takes over an answer, such as the choice of a large table's model


class Server:
    """A gradlab at `url`. A classroom takes its `join_code`, and a `token` says who is asking."""

    def __init__(self, url: str, join_code: str | None = None, token: str | None = None) -> None:
        self.url = (url if "://" in url else f"http://{url}").rstrip("/")
        parts = urlsplit(self.url)
        if parts.scheme not in ("http", "https") or not parts.hostname:
            raise ValueError(f"a server's address is like http://localhost:8080, not {url!r}")
        self.join_code = join_code or os.environ.get("GRADLAB_JOIN_CODE")
        self.token = token or os.environ.get("GRADLAB_TOKEN")
        self._opener = build_opener(ProxyHandler({} if _is_loopback(parts.hostname) else None))

    def __repr__(self) -> str:
        return f"<gradlab at {self.url}>"

    def request(
        self,
        method: str,
        path: str,
        body: Body = None,
        *,
        query: Mapping[str, Any] | None = None,
        token: str | None = None,
    ) -> bytes:
        """Returns the answer of any route of the API. A mapping is sent as JSON. A refusal raises Error."""
        fields = urlencode({name: value for name, value in (query or {}).items() if value is not None}, doseq=True)
        request = Request(self.url + path + (f"?{fields}" if fields else ""), method=method)
        if isinstance(body, Mapping):
            request.data = json.dumps(body, default=_plain).encode()
            request.add_header("Content-Type", "application/json")
        elif body is not None:
            request.data = body
            request.add_header("Content-Type", "application/octet-stream")
        if self.join_code:
            request.add_unredirected_header("X-Join-Code", self.join_code)
        if token := token or self.token:
            request.add_unredirected_header("Authorization", f"Bearer {token}")
        try:
            with self._opener.open(request, timeout=TIMEOUT_SECONDS) as response:
                return bytes(response.read())
        except HTTPError as refusal:
            with refusal:
                raise _error_of(refusal) from None
        except (OSError, HTTPException) as failure:
            cause = getattr(failure, "reason", failure)
            raise NoAnswer(f"gradlab does not answer at {self.url}: {cause}") from (
                cause if isinstance(cause, OSError) else failure
            )


def connect(url: str, *, join_code: str | None = None, token: str | None = None) -> Server:
    """Uses a server that is running. Give it to `target` as `server`."""
    server = Server(url, join_code, token)
    if not server.request("GET", "/api/runs").startswith(b'{"'):
        raise Error(f"the server at {server.url} is not gradlab")
    return server


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _plain(value: Any) -> Any:
    """Lets a spec hold NumPy's numbers and arrays."""
    if not hasattr(value, "tolist"):
        raise TypeError(f"a spec cannot hold a {type(value).__name__}")
    return value.tolist()


def _error_of(refusal: HTTPError) -> Error:
    try:
        answer = json.loads(refusal.read())
        return Error(answer["error"], refusal.code, answer)
    except (OSError, HTTPException, ValueError, TypeError, KeyError):  # as from a proxy
        return Error(f"{refusal.url.partition('?')[0]} answered {refusal.code} {refusal.reason}", refusal.code)
