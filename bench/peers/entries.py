"""A peer's draws go to gradlab as an outside entry, and its figures come back."""

import json
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from problem import Array, gradlab

# A peer is compiled and ready. It takes a seed and an empty folder, and returns what --outside takes.
Peer = Callable[[int, Path], Path]


@dataclass
class Figures:
    """One chain's, as gradlab gave them. Its costs include burn-in, and each ESS is the least of any variable."""

    burn_in: int
    draws: int
    seconds: float
    gradients: float
    bulk: float
    tail: float
    squares: float
    # False if it was shown to sample another posterior, and None if that was not checked.
    agrees: bool | None


def write_draws(path: Path, name: str, draws: Array) -> None:
    header = ",".join(f"{name}[{i + 1}]" for i in range(draws.shape[1]))
    np.savetxt(path, draws, "%.7g", ",", header=header, comments="")


def write_entry(folder: Path, v: Array, seconds: float, gradients: int) -> Path:
    """Takes a row for each draw. The entry's label is the folder's name."""
    write_draws(folder / "v.csv", "v", v)
    entry = {"label": folder.name, "files": ["v.csv"], "seconds": seconds, "gradients": gradients}
    (folder / "entry.json").write_text(json.dumps(entry))
    return folder / "entry.json"


def diagnose(path: Path) -> dict[str, dict[str, Any]]:
    return {row["variable"]: row for row in json.loads(gradlab("diagnose", "--json", path))}


def ess_of_squares(path: Path) -> float:
    """Takes a file of --out, and replaces it. A result has no such figure, so diagnose gives it."""
    x = np.loadtxt(path, delimiter=",", skiprows=1)[:, 3:]
    write_draws(path, "square", (x - x.mean(axis=0)) ** 2)
    return min(row["ess_bulk"] for row in diagnose(path).values())


def race(spec: dict[str, Any], peers: dict[str, Peer], burn_in: int) -> dict[str, Figures]:
    """Runs each peer, which has that burn-in, and then races its draws against the spec's samplers."""
    with tempfile.TemporaryDirectory() as name:
        home, entries, figures = Path(name), [], {}
        for program, peer in peers.items():
            (home / program).mkdir()
            entries.append(f"--outside={peer(spec['seed'], home / program)}")
        for s in json.loads(gradlab("run", *entries, "--json", "--out", home, spec=spec))["samplers"]:
            label = s["label"]
            if s["ess_bulk_min"] is None:
                raise SystemExit(f"{label} has no ESS on {spec['dataset']}: {s['warning']}")
            lengths = burn_in if label in peers else s["burn_in"], s["draws"]
            ess = s["ess_bulk_min"], s["ess_tail_min"], ess_of_squares(home / f"{label}.csv")
            figures[label] = Figures(*lengths, s["seconds"], s["work"]["gradients"], *ess, s["agrees"])
    return figures
