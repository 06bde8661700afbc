"""gradlab's side of a benchmark, and its data sets as arrays."""

import json
import math
import os
import subprocess
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

Array: TypeAlias = NDArray[np.float64]
VENV = Path(__file__).parents[2] / ".venv"
SUBJECT = VENV / "subject"


def gradlab(
    job: str, dataset: str, sampler: dict[str, Any] | None = None, draws_file: str = "", **fields: Any
) -> dict[str, Any]:
    """Runs one job in a new process, which inherits this one's cores."""
    spec = {"dataset": dataset, "samplers": [sampler or {"name": "mgrad"}], **fields}
    environment = os.environ | {"DRAWS_FILE": draws_file}
    return json.loads(subprocess.check_output([SUBJECT, job, json.dumps(spec)], env=environment))


@dataclass
class Problem:
    inputs: Array
    y: Array
    likelihood: str
    noise: float
    offset: float
    squared_distances: Array
    covariance: Array

    @cached_property
    def eigen(self) -> tuple[Array, Array]:
        return np.linalg.eigh(self.covariance)

    @cached_property
    def truncated(self) -> tuple[Array, Array]:
        """γ and U without the directions that the method allows to be dropped."""
        gamma, u = self.eigen
        keep = gamma > 1e-10 * gamma[-1]
        return gamma[keep], np.ascontiguousarray(u[:, keep])

    @cached_property
    def basis(self) -> Array:
        """U√γ, which turns a standard normal v into x."""
        gamma, u = self.truncated
        return u * np.sqrt(gamma)

    @property
    def log_rate(self) -> float:
        """The logarithm of a cell's expected count at x = 0."""
        return self.offset - math.log(len(self.y))


@cache
def load(dataset: str) -> Problem:
    d = gradlab("export", dataset)
    squared = cdist(d["inputs"], d["inputs"], "sqeuclidean")
    scaled = squared / d["lengthscale"] ** 2
    covariance = d["variance"] * np.exp(-scaled / 2 if d["kernel"] == "se" else -np.sqrt(scaled))
    covariance[np.diag_indices_from(covariance)] += d["jitter"]
    inputs, y = np.array(d["inputs"], dtype=float), np.array(d["y"], dtype=float)
    return Problem(inputs, y, d["likelihood"], d["noise"], d["offset"], squared, covariance)
