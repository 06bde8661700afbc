"""Runs a script's steps, accepting and rejecting as gradlab does."""

import math
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gradlab import script
from gradlab.context import Context, Noise, using
from gradlab.model import Model, Point


@dataclass(frozen=True)
class Step:
    """One iteration. `point` is where the chain is after it."""

    point: Point
    proposal: Point
    log_ratio: float
    accepted: bool


class Sampler:
    """A script on a model. The script is run as any Python is, with none of gradlab's limits, so use only one you trust."""

    def __init__(self, source: str, model: Model, noise: Noise | None = None, name: str = "<script>") -> None:
        self._context = Context(model, noise or np.random.default_rng(1))
        with using(self._context):
            self._names: dict[str, Any] = {tool: getattr(script, tool) for tool in script.__all__}
            self._names.update(__name__="sampler", np=np)
            exec(compile(source, name, "exec"), self._names)  # noqa: S102 (running the script is the point)
        if "step" not in self._names:
            raise ValueError(f"{name} has no function step(here, delta)")

    @classmethod
    def from_file(cls, path: str | PathLike[str], model: Model, noise: Noise | None = None) -> "Sampler":
        return cls(Path(path).read_text(encoding="utf-8-sig"), model, noise, str(path))

    def step(self, here: Point, delta: float) -> Step:
        delta = min(delta, self._names.get("MAX_DELTA") or math.inf)
        with using(self._context):
            there, log_ratio = self._names["step"](here, np.float64(delta))
            if log_ratio != -math.inf and not (np.isfinite(there.f) and np.isfinite(there.w @ there.w)):
                log_ratio = math.nan
            accepted = bool(self._context.noise.random(1)[0] < np.exp(np.float64(log_ratio))) and there is not here
        return Step(there if accepted else here, there, float(log_ratio), accepted)

    def sample(self, draws: int, delta: float, start: ArrayLike | None = None) -> NDArray[np.float64]:
        """Returns a row of w for each draw, at a fixed delta. The chain starts at `start`, or at the origin."""
        model = self._context.model
        here = model.at(np.zeros(len(model.gamma)) if start is None else start)
        chain = np.empty((draws, len(model.gamma)))
        for row in chain:
            here = self.step(here, delta).point
            row[:] = here.w
        return chain
