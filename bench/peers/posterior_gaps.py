"""Checks that programs found the same posterior, so that a wrong model cannot win."""

from itertools import combinations

import numpy as np
from chain import Judged
from problem import Array

# In Monte Carlo standard errors. It is wide because the largest of thousands of gaps is held to it.
LIMIT = 6


def pooled(chains: list[Judged], moment: str) -> tuple[Array, Array]:
    """Each variable's estimate over all seeds, and its error."""
    errors = [chain.moments[f"{moment}_error"] for chain in chains]
    return np.mean([chain.moments[moment] for chain in chains], axis=0), np.linalg.norm(errors, axis=0) / len(chains)


def largest_gap(programs: dict[str, list[Judged]]) -> tuple[float, str]:
    """The largest difference between two programs in a mean or a variance, in standard errors, and where it is."""
    gaps = []
    for first, second in combinations(programs, 2):
        for moment in ("mean", "variance"):
            (a, a_error), (b, b_error) = pooled(programs[first], moment), pooled(programs[second], moment)
            gap = np.max(np.abs(a - b) / np.hypot(a_error, b_error))
            gaps.append((float(gap), f"a {moment} of {first} and {second}"))
    return max(gaps)
