"""gradlab's side of a benchmark, and its targets as arrays."""

import json
import subprocess
import tempfile
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import block_diag
from scipy.spatial.distance import cdist

Array: TypeAlias = NDArray[np.float64]
ROOT = Path(__file__).parents[2]
VENV = ROOT / ".venv"
SCRATCH = tempfile.TemporaryDirectory(prefix="gradlab-peers-")  # which is removed at exit


def gradlab(*arguments: str | Path, spec: dict[str, Any] | None = None) -> str:
    """Runs the program in a new process, which inherits this one's cores. Its messages are shown only if it fails."""
    command = [VENV / "gradlab", *arguments, *(["--spec=-"] if spec else [])]
    done = subprocess.run(command, input=json.dumps(spec), capture_output=True, text=True, check=False)
    if done.returncode:
        raise SystemExit(done.stderr)
    return done.stdout


def subject(job: str, dataset: str, sampler: dict[str, Any] | None = None, **fields: Any) -> dict[str, Any]:
    """Times one part of gradlab's work, in a new process."""
    spec = {"dataset": dataset, "samplers": [sampler or {"name": "mgrad"}], **fields}
    return json.loads(subprocess.check_output([VENV / "subject", job, json.dumps(spec)]))


@dataclass
class Problem:
    """What `gradlab target` wrote in a folder. The likelihood sees U(√γ v) + offset."""

    folder: Path
    likelihood: str
    noise: float
    inputs: Array
    y: Array
    offset: float
    gamma: Array
    u: Array

    @cached_property
    def basis(self) -> Array:
        """U√γ, which turns a standard normal v into x."""
        return self.u * np.sqrt(self.gamma)

    @cached_property
    def covariance(self) -> Array:
        return self.basis @ self.basis.T

    @cached_property
    def squared_distances(self) -> Array:
        return cdist(self.inputs, self.inputs, "sqeuclidean")


def unfolded(arrays: Any, blocks: list[str]) -> Array:
    """U of a grid that is too large to be exported whole."""
    folded = block_diag(*(arrays[name] for name in blocks))
    parts = zip(arrays["fold_weight"].T, arrays["fold_index"].T, strict=True)
    return np.asarray(sum(weight[:, None] * folded[index] for weight, index in parts))


@cache
def load(dataset: str) -> Problem:
    folder = Path(SCRATCH.name) / dataset
    gradlab("target", "--dataset", dataset, "--out", folder)
    facts, arrays = json.loads((folder / "target.json").read_text()), np.load(folder / "target.npz")
    (offset,) = np.unique(arrays["offset"])  # the peers' densities take one for all rows
    u = arrays["U"] if "U" in arrays else unfolded(arrays, facts["basis"]["blocks"])
    noise = facts["parameters"].get("noise", np.nan)
    return Problem(folder, facts["likelihood"], noise, arrays["inputs"], arrays["y"], float(offset), arrays["gamma"], u)
