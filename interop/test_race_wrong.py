"""Wrong draws are caught, from their files to the result, and the same sampler's right draws are not."""

from pathlib import Path
from typing import Any

import numpy as np
import pytest
from targets import Target, export

CHAINS, BURN_IN, DRAWS = 4, 200, 3000


class Langevin:
    """Langevin's sampler for a Poisson target, preconditioned by the curvature at the mode."""

    def __init__(self, target: Target) -> None:
        self.target, self.mode = target, np.zeros(target.facts["rank"])
        for _ in range(30):
            curvature = np.eye(len(self.mode)) + target.basis.T * np.exp(self.eta(self.mode)) @ target.basis
            self.mode += np.linalg.solve(curvature, self.density(self.mode)[1])
        self.root = np.linalg.cholesky(np.linalg.inv(curvature))

    def eta(self, v: Any) -> Any:
        return v @ self.target.basis.T + self.target.arrays["offset"]

    def density(self, v: Any) -> tuple[Any, Any]:
        """The log density and its gradient."""
        y, eta = self.target.arrays["y"], self.eta(v)
        return (y * eta - np.exp(eta)).sum(-1) - (v * v).sum(-1) / 2, (y - np.exp(eta)) @ self.target.basis - v

    def sample(self, step: float, adjusted: bool = True) -> Any:
        """Returns x, as draws × chains × rows."""
        rng, v, draws = np.random.default_rng(1), np.tile(self.mode, (CHAINS, 1)), []
        for _ in range(BURN_IN + DRAWS):
            here, gradient = self.density(v)
            forth = rng.normal(size=v.shape)
            halfway = forth + step / 2 * gradient @ self.root
            proposal = v + step * halfway @ self.root.T
            there, gradient = self.density(proposal)
            back = halfway + step / 2 * gradient @ self.root
            ratio = there - here + (forth**2 - back**2).sum(-1) / 2
            accepted = (np.log(rng.random(CHAINS)) < ratio) | (not adjusted)
            draws.append(v := np.where(accepted[:, None], proposal, v))
        return np.array(draws[BURN_IN:]) @ self.target.basis.T + self.target.facts["prior_mean"]


def entry(target: Target, label: str, x: Any) -> str:
    header, files = ",".join(f"x[{row + 1}]" for row in range(x.shape[2])), []
    for chain in range(CHAINS):
        files.append(f"{label}-{chain}.csv")
        np.savetxt(target.folder / files[-1], x[:, chain], delimiter=",", header=header, comments="")
    return target.describe(label, files, seconds=1, gradients=BURN_IN + DRAWS)


@pytest.fixture(scope="module")
def results(tmp_path_factory: pytest.TempPathFactory) -> dict[str, dict[str, Any]]:
    folder: Path = tmp_path_factory.mktemp("wrong")
    target, other = export("poisson", folder), export("poisson", folder / "other", "--lengthscale=0.8")
    right = Langevin(target).sample(1)
    mean = right.mean(axis=(0, 1))
    draws = {
        "right": right,
        "unadjusted": Langevin(target).sample(1, adjusted=False),
        "wide": mean + 1.1 * (right - mean),
        "lengthscale": Langevin(other).sample(1),
    }
    return target.race(*(entry(target, label, x) for label, x in draws.items()))


def test_the_right_draws_agree_and_have_a_place(results: dict[str, dict[str, Any]]) -> None:
    assert results["right"]["agrees"] is True
    assert results["right"]["place"]


@pytest.mark.parametrize("label", ["unadjusted", "wide", "lengthscale"])
def test_wrong_draws_disagree_and_have_none(results: dict[str, dict[str, Any]], label: str) -> None:
    assert (results[label]["agrees"], results[label]["place"]) == (False, None)
