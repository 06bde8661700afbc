"""The samplers in plain NumPy, with two products an iteration. Each returns its acceptance rate."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from problem import Array, Problem


def likelihood(p: Problem) -> Callable[[Array], tuple[Any, Array]]:
    """Returns f and its gradient, for one x or a row of x for each chain."""
    y, rate = p.y, math.exp(p.offset)

    def gaussian(x: Array) -> tuple[Any, Array]:
        residual = y - x
        d = residual / p.noise
        return -0.5 * np.vecdot(residual, d), d

    def logistic(x: Array) -> tuple[Any, Array]:
        odds = np.exp(x)
        total = 1 + odds
        return x @ y - np.log(total).sum(-1), y - odds / total

    def poisson(x: Array) -> tuple[Any, Array]:
        expected = rate * np.exp(x)
        return x @ y - expected.sum(-1), y - expected

    return {"gaussian": gaussian, "logistic": logistic, "poisson": poisson}[p.likelihood]


def mgrad(p: Problem, delta: float, iterations: int, chains: int) -> float:
    gamma, u = p.gamma, p.u
    rng, evaluate = np.random.Generator(np.random.SFC64(1)), likelihood(p)
    shape = (len(gamma),) if chains == 1 else (chains, len(gamma))
    a, r = gamma * delta / (delta + 2 * gamma), (delta + 2 * gamma) / (delta + 4 * gamma)
    keep, half_a = 2 * a / delta, a / 2
    noise = rng.standard_normal((iterations, *shape))
    noise *= np.sqrt(a / r)
    thresholds = np.log(rng.random((iterations, *shape[:-1])))

    def at(w: Array) -> list[Any]:
        """x and f, then w, the proposal's mean, and the two factors of h: all that is reused while a chain stays."""
        x = w @ u.T
        f, d = evaluate(x)
        e = d @ u
        push = half_a * e
        middle = keep * w + push
        return [x, f, w, middle + push, middle, r * e]

    state, accepted = at(np.zeros(shape)), 0
    kept = 2 if 4 * len(gamma) <= len(p.y) else 0  # as w where the rank is low, like gradlab
    draws = np.empty((iterations, *state[kept].shape))
    for t in range(iterations):
        _, f, w, mean, middle, weighted = state
        _, next_f, next_w, _, next_middle, next_weighted = proposal = at(mean + noise[t])
        ratio = next_f - f + np.vecdot(w - next_middle, next_weighted) - np.vecdot(next_w - middle, weighted)
        accept = thresholds[t] < ratio
        if chains > 1:
            for chain in np.flatnonzero(accept):
                accepted += 1
                for old, new in zip(state, proposal, strict=True):
                    old[chain] = new[chain]
        elif accept:
            state, accepted = proposal, accepted + 1
        draws[t] = state[kept]
    return accepted / (iterations * chains)


def ellipt(p: Problem, iterations: int) -> float:
    """For the logistic likelihood, which needs no gradient here."""
    gamma, u = p.gamma, p.u
    rng, y = np.random.Generator(np.random.SFC64(1)), p.y
    root = u * np.sqrt(gamma)
    x, f = np.zeros(len(y)), -len(y) * math.log(2)
    draws = np.empty((iterations, len(y)))
    for t in range(iterations):
        nu = root @ rng.standard_normal(len(gamma))
        level, angle = f + math.log(rng.random()), 2 * math.pi * rng.random()
        low, high = angle - 2 * math.pi, angle
        while True:
            trial = math.cos(angle) * x + math.sin(angle) * nu
            f = trial @ y - np.log(1 + np.exp(trial)).sum()
            if f > level:
                break
            low, high = (angle, high) if angle < 0 else (low, angle)
            angle = low + (high - low) * rng.random()
        draws[t] = x = trial
    return 1.0
