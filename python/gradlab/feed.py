"""One chain of an outside entry: takes what a sampler gives, times it, and cuts it into batches."""

import math
import time
import warnings
from collections.abc import Generator
from itertools import groupby
from typing import Any

import numpy as np

from gradlab.basis import Array
from gradlab.clock import Stopwatch
from gradlab.entries import Draws
from gradlab.posting import Batch, Layout, Poster, rows_in_a_request
from gradlab.room import Room
from gradlab.targets import Target

TURN_SECONDS = 0.1

Block = tuple[Layout, Array]


class Feed:
    """`pieces` gives a draw of v, an array of them, or Draws. Its costs are measured unless it was made beforehand."""

    def __init__(self, label: str, chain: int, pieces: Generator[Any, None, None], length: int, measured: bool) -> None:
        self.label, self.chain, self.pieces, self.length = label, chain, pieces, length
        self.iterations, self.ended = 0, False
        self._measured, self._stopwatch, self._counted = measured, Stopwatch(), 0
        self._given: dict[str, float] = {}
        self._posted_costs = [0.0, 0.0]

    def take_turn(self, target: Target, poster: Poster) -> None:
        """Runs the sampler for a moment, or until the rows run out. Whatever it gave is posted, even if it then raised."""
        taken: list[Block] = []
        evaluations = target.evaluations
        try:
            with self._stopwatch.running(lambda: poster.processor_seconds):
                self._take(taken, poster.room)
        finally:
            self._counted += target.evaluations - evaluations
            self._post(taken, poster)
        self.ended |= self.iterations >= self.length

    def _take(self, taken: list[Block], room: Room) -> None:
        # This loop is on the sampler's clock, so the usual piece, one v, is only copied into place.
        rows, filled = room.free_rows(), 0
        wanted, shape = min(self.length - self.iterations, len(rows)), rows.shape[1:]
        deadline = time.perf_counter() + TURN_SECONDS
        try:
            for piece in self.pieces:
                if getattr(piece, "shape", None) == shape:
                    rows[filled] = piece
                    filled, wanted = filled + 1, wanted - 1
                else:
                    block = self._read(piece)
                    taken += [(Layout(), room.claim(filled)), block]
                    rows, filled, wanted = rows[filled:], 0, wanted - len(block[1])
                if wanted <= 0 or time.perf_counter() > deadline:
                    return
            self.ended = True
        finally:
            taken.append((Layout(), room.claim(filled)))

    def _read(self, piece: Any) -> Block:
        draws = piece if isinstance(piece, Draws) else Draws(v=[] if piece is None else piece)
        try:
            rows = np.array(draws.values, dtype=float)  # a copy, since the sampler may go on to change its own
        except (TypeError, ValueError):
            rows = np.empty(0)
        if rows.ndim == 0 or rows.shape[-1] == 0 or math.prod(rows.shape[:-2]) != 1:
            shape = f" of shape {rows.shape}" if rows.size else ""
            raise TypeError(
                f"{self.label} gave a {type(piece).__name__}{shape}; a sampler yields or returns "
                "a draw of v, an array with a row for each draw, or gradlab.Draws"
            )
        rows = rows.reshape(-1, rows.shape[-1])
        for name, values in draws.statistics.items():
            if np.size(values) != len(rows):
                raise ValueError(f"{name}: has {np.size(values)} values for {len(rows)} draws of {self.label}")
        if draws.statistics:
            rows = np.column_stack([rows, *(np.ravel(values) for values in draws.statistics.values())])
        for name, cost in ("seconds", draws.seconds), ("gradients", draws.gradients):
            if cost is not None:
                if np.size(cost) != 1:
                    raise ValueError(f"{name}: takes one number for a chain of {self.label}, not {np.size(cost)}")
                self._given[name] = self._given.get(name, 0.0) + np.asarray(cost, dtype=float).item()
        return Layout("x" if draws.v is None else "v", tuple(draws.statistics)), rows

    def _post(self, taken: list[Block], poster: Poster) -> None:
        # A sampler that never called our target has an unknown count, and not one of 0.
        measured = {"seconds": self._stopwatch.seconds, "gradients": self._counted or None} if self._measured else {}
        costs = [self._given.get(name, measured.get(name)) for name in ("seconds", "gradients")]
        blocks = _joined(taken)
        first, count = self.iterations, sum(len(rows) for _, rows in blocks)
        if first + count > self.length:
            warnings.warn(
                f"{self.label} gave {first + count} iterations, and the race takes the first {self.length}",
                stacklevel=1,
            )
        last = min(first + count, self.length)
        for layout, block in blocks:
            block, most = block[: last - self.iterations], rows_in_a_request(block.shape[1])
            for rows in (block[top : top + most] for top in range(0, len(block), most)):
                start, self.iterations = self.iterations, self.iterations + len(rows)
                # The costs of a turn are shared evenly among its draws.
                to_come = (last - self.iterations) / (last - first)
                totals = [
                    None if now is None else now - to_come * (now - before)
                    for now, before in zip(costs, self._posted_costs, strict=True)
                ]
                poster.add(Batch(self.label, self.chain, start, layout, rows, *totals))
        self._posted_costs = [cost or 0.0 for cost in costs]


def _joined(taken: list[Block]) -> list[Block]:
    """Makes one block of neighbours of one layout and width."""
    joined = []
    filled = (block for block in taken if len(block[1]))
    for (layout, _), blocks in groupby(filled, lambda block: (block[0], block[1].shape[1])):
        parts = [rows for _, rows in blocks]
        joined.append((layout, parts[0] if len(parts) == 1 else np.concatenate(parts)))
    return joined
