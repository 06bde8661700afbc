"""Minimum ESS of θ a second: gradlab's samplers that learn it, against Stan's NUTS.

An outside entry has θ fixed, so Stan's draws go to `gradlab diagnose`, and only the means of θ are compared.
"""

import json
import math
import tempfile
from itertools import combinations
from pathlib import Path
from statistics import mean, median
from typing import Any, NamedTuple

import stan_peer
from entries import diagnose
from markdown import print_table, times, with_range
from problem import gradlab
from results import Results

# Stan's burn-in and draws. It factorises C for every gradient, so a full run would take most of an hour.
STAN_LENGTHS = {"heart": (150, 400), "pima": (100, 150)}
OURS = ("site-joint", "agrad-z-joint")
PRIOR = {"theta_prior": {"mean": [0, 0], "sd": [1, 1]}}
LIMIT = 6  # in Monte Carlo standard errors, which are rough for such short chains


class Chain(NamedTuple):
    seconds: float
    # Each element's ess_bulk, mean and mcse_mean.
    theta: list[dict[str, Any]]

    def rate(self) -> float:
        return min(element["ess_bulk"] for element in self.theta) / self.seconds


def ours(dataset: str, name: str, draws: int, seed: int) -> Chain:
    spec = {"dataset": dataset, "model": PRIOR, "samplers": [{"name": name}], "draws": draws, "seed": seed}
    (result,) = json.loads(gradlab("run", "--json", spec=spec))["samplers"]
    return Chain(result["seconds"], [t | {"mcse_mean": t["sd"] / math.sqrt(t["ess"])} for t in result["theta"]])


def stan(dataset: str, draws: int) -> Chain:
    burn_in, most = STAN_LENGTHS[dataset]
    with tempfile.TemporaryDirectory() as folder:
        path, seconds, means = stan_peer.joint(dataset, burn_in, min(most, draws), Path(folder))
        rows = diagnose(path)
    return Chain(seconds, [rows[name] | {"mean": value} for name, value in means.items()])


def gap(first: list[Chain], second: list[Chain], element: int) -> float:
    """The difference between two programs' means, in standard errors."""
    a, b = (mean(chain.theta[element]["mean"] for chain in chains) for chains in (first, second))
    errors = [chain.theta[element]["mcse_mean"] / len(chains) for chains in (first, second) for chain in chains]
    return abs(a - b) / math.hypot(*errors)


def report(results: Results, datasets: list[str]) -> bool:
    """Returns whether the programs agree on the means of θ."""
    rows, gaps, seeds = [], [], range(1, results.seeds + 1)
    for dataset in datasets:
        programs = [[ours(dataset, name, results.draws, seed) for seed in seeds] for name in OURS]
        programs.append([stan(dataset, results.draws)])
        rates = [[chain.rate() for chain in chains] for chains in programs]
        site, paper, peer = map(median, rates)
        rows.append([f"`{dataset}`", *map(with_range, rates), times(site / paper), times(site / peer)])
        gaps += [gap(a, b, element) for a, b in combinations(programs, 2) for element in (0, 1)]
    header = ["data set", *OURS, "Stan", "against agrad-z-joint", "against Stan"]
    print_table("Minimum bulk ESS of θ a second", header, rows)
    print("\nlog ℓ² and log σ² have N(0, 1) priors.")
    print("Stan's model is non-centred, with a Cholesky factor and 10⁻⁸ of jitter.")
    print("It is so slow that it has one seed and a few hundred draws, so its figure is rough. In its favour,")
    print("its seconds leave out burn-in; gradlab's include it.")
    print(f"The largest gap between two programs' means is {max(gaps):.1f} standard errors. The limit is {LIMIT}.")
    return all(size <= LIMIT for size in gaps)
