"""A server on this computer, which lives as long as Python does."""

import atexit
import os
import re
import subprocess
import threading
import time
from functools import cache
from typing import IO, Any

from gradlab.errors import Error, NoAnswer
from gradlab.program import find_program
from gradlab.server import Server, connect

Path = str | os.PathLike[str]

_STARTED = re.compile(r"gradlab is at (http://\S+)")
_IN_USE = re.compile(r"another gradlab server is using it(?:.*That one is at (http://\S+))?")
_PATIENCE_SECONDS = 10  # for a server that holds the folder while it starts or stops


class LocalServer(Server):
    """The server of a data folder: one that we started, or one that held the folder already. See `start`."""

    def __init__(self, program: Path | None = None, data_dir: Path | None = None) -> None:
        self._command = [find_program(program), "serve", "--addr", "127.0.0.1:0", "--until-stdin-closes"]
        if data_dir := data_dir or os.environ.get("GRADLAB_DATA_DIR"):
            self._command += ["--data-dir", os.path.abspath(os.path.expanduser(data_dir))]
        self.process: subprocess.Popen[bytes] | None = None
        """None if the server is another program's."""
        self._closed, self._parent, self._starting = False, os.getpid(), threading.Lock()
        atexit.register(self.close)
        super().__init__(self._find_or_start())

    def request(self, *args: Any, **options: Any) -> bytes:
        tried = self.url
        try:
            return super().request(*args, **options)
        except NoAnswer as error:
            if self._closed or not isinstance(error.__cause__, ConnectionRefusedError):
                raise
        # It has gone, as with the notebook that started it. Its runs are in the folder, and go on.
        with self._starting:
            if self.url == tried:
                self.url = self._find_or_start()
        return super().request(*args, **options)

    def close(self) -> None:
        """Stops the server, if we started it."""
        self._closed = True
        atexit.unregister(self.close)
        if os.getpid() == self._parent:  # and not a fork of it
            self._stop()

    def __enter__(self) -> "LocalServer":  # noqa: PYI034 (Python 3.10 has no Self)
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _stop(self) -> None:
        process, self.process = self.process, None
        if process and process.stdin:
            process.stdin.close()
            if os.name != "nt":
                process.terminate()  # a fork may hold the pipe open
            process.wait()

    def _find_or_start(self) -> str:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while True:
            self._stop()
            said = self._launch()
            if started := _STARTED.search(said):
                return started[1]
            self._stop()
            in_use = _IN_USE.search(said)
            if in_use and in_use[1] and _answers(in_use[1]):
                return in_use[1]
            if "--until-stdin-closes" in said:
                raise Error(f"{self._command[0]} is older than this package; install a newer one")
            words = said.strip().removeprefix("gradlab: ")
            if not in_use:
                raise Error(words or f"{self._command[0]} ended without a word")
            if time.monotonic() > deadline:
                raise Error(
                    f"{words}. From Python, set GRADLAB_URL to its address, or GRADLAB_DATA_DIR to another folder"
                )
            time.sleep(0.25)

    def _launch(self) -> str:
        """Returns what the program says, until it serves or ends."""
        try:
            # In a group of its own, a Ctrl-C that is meant for a sampler does not reach it.
            self.process = subprocess.Popen(
                self._command,
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise Error(f"{self._command[0]} could not be started: {error}") from None
        assert self.process.stderr
        said = ""
        while not _STARTED.search(said) and (line := self.process.stderr.readline()):
            said += line.decode(errors="replace")
        threading.Thread(target=_discard, args=(self.process.stderr,), daemon=True).start()
        return said


def _discard(log: IO[bytes]) -> None:
    with log:
        while log.read(1 << 16):
            pass


def _answers(url: str) -> bool:
    try:
        return b'"ok"' in Server(url).request("GET", "/healthz")
    except Error:
        return False


def start(program: Path | None = None, data_dir: Path | None = None) -> LocalServer:
    """Starts gradlab on a free port of loopback, or uses the one that holds the data folder."""
    return LocalServer(program, data_dir)


def default_server() -> Server:
    """The server at GRADLAB_URL, or else one that is started on first use."""
    return _server_at(os.environ.get("GRADLAB_URL", ""))


@cache
def _server_at(url: str) -> Server:
    return connect(url) if url else start()
