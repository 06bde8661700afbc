"""Measures each program once for each seed, saves what it found, and reuses that when asked to."""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime

from chain import Judged, Sampler, judge
from problem import VENV

FOLDER = VENV / "results"


@dataclass
class Result:
    chains: list[Judged]
    # When it was measured, if that was in another run.
    saved_at: str = ""


@dataclass
class Results:
    seeds: int
    draws: int
    reuse: list[str]
    known: dict[str, Result] = field(default_factory=dict)

    def get(self, case: str, program: str, build: Callable[[], Sampler], seeds: int | None = None) -> Result:
        name = f"{case}.{program}.{self.draws}"
        if name not in self.known:
            saved = load(name) if program in self.reuse else None
            self.known[name] = saved or measure(name, build, seeds or self.seeds)
        return self.known[name]


def load(name: str) -> Result | None:
    path = FOLDER / f"{name}.json"
    if not path.exists():
        return None
    saved = json.loads(path.read_text())
    return Result([Judged(**chain) for chain in saved["chains"]], saved["saved_at"])


def measure(name: str, build: Callable[[], Sampler], seeds: int) -> Result:
    began, sampler = time.perf_counter(), build()
    chains = [judge(sampler(seed)) for seed in range(1, seeds + 1)]
    FOLDER.mkdir(exist_ok=True)
    saved = Result(chains, f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC")
    (FOLDER / f"{name}.json").write_text(json.dumps(asdict(saved)))
    print(f"{name} took {time.perf_counter() - began:.0f} s", file=sys.stderr)
    return Result(chains)
