"""Posts batches of draws to a run, in the background."""

import threading
import time
from collections import deque
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, replace
from urllib.parse import quote

import numpy as np

from gradlab.basis import Array
from gradlab.errors import Error, NoAnswer
from gradlab.room import Room
from gradlab.run import Run

MAX_BODY_BYTES = 4 << 20  # a student may send 5 MB
MAX_WAITING_BYTES = 64 << 20  # past this the sampler waits, off its clock
MAX_KEPT_BYTES = 64 << 20  # of what was sent, for a server that restarts and asks for some again
RETRY_WAITS = (0.1, 0.2, 0.5, 1, 2, 4, 8, 15)
TRANSIENT_STATUSES = (502, 503, 504)
HEARTBEAT_SECONDS = 60.0  # the server ends an entry that has been silent for five minutes


def rows_in_a_request(width: int) -> int:
    return max(1, MAX_BODY_BYTES // (8 * width))


@dataclass(frozen=True)
class Layout:
    """What a row holds: `of` is v or x, and `extra` names the statistics that follow."""

    of: str = "v"
    extra: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Batch:
    """Rows from iteration `start` of a chain. The costs are the chain's totals after them."""

    label: str
    chain: int
    start: int
    layout: Layout
    rows: Array
    seconds: float | None = None
    gradients: float | None = None

    @staticmethod
    def empty(label: str, chain: int, start: int) -> "Batch":
        return Batch(label, chain, start, Layout(), np.empty((0, 1)))

    @property
    def end(self) -> int:
        return self.start + len(self.rows)

    def halves(self) -> "list[Batch]":
        cut = len(self.rows) // 2
        return [replace(self, rows=self.rows[:cut]), replace(self, start=self.start + cut, rows=self.rows[cut:])]


class Poster:
    """A queue of batches and the thread that sends them. After a refusal it sends no more."""

    def __init__(self, run: Run, target_id: str, labels: Collection[str], room: Room) -> None:
        self.room = room
        self._run, self._target_id, self._labels = run, target_id, labels
        self._waiting: deque[Batch] = deque()
        self._kept: deque[Batch] = deque()
        self._waiting_bytes = self._kept_bytes = 0
        self._changed, self._closed = threading.Condition(), False
        self._failure: Exception | None = None
        self.refusals: dict[str, str] = {}
        """The server's words, by the label whose batch it refused."""
        self.processor_seconds = 0.0
        threading.Thread(target=self._work, name="gradlab poster", daemon=True).start()

    def add(self, batch: Batch) -> None:
        with self._changed:
            self._waiting.append(batch)
            self._waiting_bytes += batch.rows.nbytes
            self._changed.notify_all()

    def wait(self, down_to_bytes: int = 0) -> None:
        """Waits until less is unsent, or nothing, and raises the server's refusal if there was one."""
        with self._changed:
            while self._waiting and self._waiting_bytes >= down_to_bytes and not self._failure:
                self._changed.wait(0.5)  # on Windows, Ctrl-C does not end a wait that has no limit
        if self._failure:
            raise self._failure

    def close(self) -> None:
        with self._changed:
            self._closed = True
            self._changed.notify_all()

    def _work(self) -> None:
        heartbeat = time.monotonic() + HEARTBEAT_SECONDS
        while not self._failure:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting or self._closed, heartbeat - time.monotonic())
                if self._closed:
                    return
                batch = self._waiting[0] if self._waiting else None
            if batch:
                self._deliver(batch)
                self.room.prepare()
            if time.monotonic() >= heartbeat:
                for label in self._labels:
                    with suppress(Error):
                        self._post(Batch.empty(label, 1, 0))
                heartbeat = time.monotonic() + HEARTBEAT_SECONDS
            self.processor_seconds = time.thread_time()

    def _deliver(self, batch: Batch) -> None:
        try:
            self._send(batch)
            self._keep(batch)
        except Exception as failure:  # noqa: BLE001 (wait raises it in the caller's thread)
            self.refusals[batch.label], self._failure = str(failure), failure
        with self._changed:
            self._waiting_bytes -= self._waiting.popleft().rows.nbytes
            self._changed.notify_all()

    def _keep(self, batch: Batch) -> None:
        self._kept.append(batch)
        self._kept_bytes += batch.rows.nbytes
        while self._kept_bytes > MAX_KEPT_BYTES:
            self._kept_bytes -= self._kept.popleft().rows.nbytes

    def _send(self, batch: Batch) -> None:
        try:
            return self._post_with_retries(batch)
        except Error as error:
            instead = self._remedy(batch, error)
            if not instead:
                raise
        for each in instead:
            self._send(each)

    def _remedy(self, batch: Batch, error: Error) -> list[Batch]:
        """Returns what to send in place of a batch that was refused."""
        if error.status == 400 and len(batch.rows) > 1:
            return batch.halves()  # one NaN refuses a batch whole, and the draws before it are to be kept
        has = error.answer.get("iterations", batch.start)
        same_chain = (old for old in self._kept if (old.label, old.chain) == (batch.label, batch.chain))
        lost = [old for old in same_chain if has < old.end <= batch.start]
        return [*lost, batch] if error.status == 409 and lost and lost[0].start <= has else []

    def _post_with_retries(self, batch: Batch) -> None:
        for wait in RETRY_WAITS:
            try:
                return self._post(batch)
            except Error as error:
                if self._closed or not (isinstance(error, NoAnswer) or error.status in TRANSIENT_STATUSES):
                    raise
            time.sleep(wait)
        self._post(batch)

    def _post(self, batch: Batch) -> None:
        query = {
            "chain": batch.chain,
            "from": batch.start,
            "of": batch.layout.of,
            "width": batch.rows.shape[1],
            "extra": ",".join(batch.layout.extra) or None,
            "seconds": batch.seconds,
            "gradients": batch.gradients,
            "target": self._target_id,
        }
        body = np.ascontiguousarray(batch.rows, "<f8").ravel().view(np.uint8).data
        self._run.request("POST", f"/entries/{quote(batch.label, safe='')}/draws", body, **query)
