"""Measures each program once for each seed, saves what it found, and reuses that when asked to."""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from entries import Figures
from problem import VENV

FOLDER = VENV / "figures"

# It takes some programs and a seed, and returns the figures of those that have that seed.
Measure = Callable[[list[str], int], dict[str, Figures]]


@dataclass
class Result:
    chains: list[Figures]
    # When it was measured, if that was in another run.
    saved_at: str = ""


@dataclass
class Results:
    seeds: int
    draws: int
    reuse: list[str]
    known: dict[Path, Result] = field(default_factory=dict)

    def get(self, case: str, programs: list[str], measure: Measure) -> dict[str, Result]:
        paths = {program: FOLDER / f"{case}.{program}.{self.draws}.json" for program in programs}
        for program, path in paths.items():
            if path not in self.known and program in self.reuse and path.exists():
                saved = json.loads(path.read_text())
                self.known[path] = Result([Figures(**chain) for chain in saved["chains"]], saved["saved_at"])
        if missing := [program for program in programs if paths[program] not in self.known]:
            began = time.perf_counter()
            races = [measure(missing, seed) for seed in range(1, self.seeds + 1)]
            print(f"{case} took {time.perf_counter() - began:.0f} s", file=sys.stderr)
            FOLDER.mkdir(exist_ok=True)
            for program in missing:
                chains = [race[program] for race in races if program in race]
                self.known[paths[program]] = Result(chains)
                paths[program].write_text(json.dumps(asdict(Result(chains, f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC"))))
        return {program: self.known[path] for program, path in paths.items()}
