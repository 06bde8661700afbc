"""A run on a server."""

import json
import time
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote

from gradlab.errors import Error
from gradlab.server import Body, Server


@dataclass(frozen=True)
class Run:
    server: Server
    id: str
    token: str | None = field(default=None, repr=False)

    @property
    def url(self) -> str:
        """Its page on the dashboard."""
        return f"{self.server.url}/runs/{self.id}"

    def request(self, method: str, path: str, body: Body = None, /, **query: Any) -> bytes:
        path = f"/api/runs/{quote(self.id, safe='')}{path}"
        return self.server.request(method, path, body, query=query, token=self.token)

    def describe(self) -> Any:
        return json.loads(self.request("GET", ""))

    def wait(self) -> Any:
        """Returns the result, once the run is done or stopped, and its draws have been analysed."""
        pause = 0.02
        while True:
            now = self.describe()
            if now["state"] == "failed":
                raise Error(now["error"])
            if now["finished"]:
                return now["result"]
            time.sleep(pause)
            pause = min(1.5 * pause, 0.5)
