"""What every program hands over, and the one judge of them all."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from problem import Array, gradlab


@dataclass
class Chain:
    values: Array  # variables × draws, after burn-in
    burn_in: int
    # These two include burn-in.
    seconds: float
    gradients: float


# A sampler is compiled and ready, and takes a seed.
Sampler = Callable[[int], Chain]


@dataclass
class Judged:
    burn_in: int
    draws: int
    seconds: float
    gradients: float
    # The least ESS of any variable.
    bulk: float
    tail: float
    squares: float
    # Each variable's mean and variance, and their Monte Carlo errors.
    moments: dict[str, list[float]]


def judge(chain: Chain) -> Judged:
    draws = chain.values.shape[1]
    with tempfile.NamedTemporaryFile() as file:
        np.ascontiguousarray(chain.values, dtype="<f8").tofile(file.name)
        figures = gradlab("judge", "", draws_file=file.name, draws=draws)["variables"]
    if any(None in values for values in figures.values()):
        raise SystemExit("a chain is stuck or not finite, so it has no ESS")
    bulk, tail, squares = (min(figures.pop(name)) for name in ("bulk", "tail", "squares"))
    return Judged(chain.burn_in, draws, chain.seconds, chain.gradients, bulk, tail, squares, figures)


def gradlab_sampler(dataset: str, name: str, **fields: Any) -> Sampler:
    def sample(seed: int) -> Chain:
        with tempfile.NamedTemporaryFile() as file:
            run = gradlab("draw", dataset, {"name": name}, file.name, chains=1, seed=seed, **fields)
            values = np.fromfile(file.name, dtype="<f8").reshape(-1, run["draws"])
        return Chain(values, run["burn_in"], run["seconds"], run["gradients"])

    return sample
