"""The built-in likelihoods. Each takes η = U w + offset, and gives log p(y | η) and its gradient in η.

`xp` is NumPy or jax.numpy, so that one formula serves both.
"""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from gradlab.basis import Array
from gradlab.special import lgamma

Likelihood = Callable[[Any, Any], tuple[Any, Any]]
Arrays = Mapping[str, Array]


def _log_factorials(counts: Array) -> float:
    return float(np.sum(lgamma(counts + 1)))


def gaussian(data: Arrays, noise: float) -> Likelihood:
    y = data["y"]
    constant = -len(y) / 2 * math.log(2 * math.pi * noise)

    def evaluate(eta: Any, xp: Any) -> tuple[Any, Any]:
        residual = y - eta
        return constant - residual @ residual / (2 * noise), residual / noise

    return evaluate


def student(data: Arrays, noise: float, df: float) -> Likelihood:
    y, width = data["y"], df * noise
    constant = len(y) * (math.lgamma((df + 1) / 2) - math.lgamma(df / 2) - math.log(math.pi * width) / 2)

    def evaluate(eta: Any, xp: Any) -> tuple[Any, Any]:
        residual = y - eta
        square = residual**2
        return constant - (df + 1) / 2 * xp.log1p(square / width).sum(), (df + 1) * residual / (width + square)

    return evaluate


def _log_odds(y: Array, trials: Array, constant: float, shift: float = 0.0) -> Likelihood:
    """constant + Σ yη − trials·log(1 + exp(η + shift))."""

    def evaluate(eta: Any, xp: Any) -> tuple[Any, Any]:
        odds = eta + shift
        softplus = xp.logaddexp(0.0, odds)
        return constant + y @ eta - trials @ softplus, y - trials * xp.exp(odds - softplus)

    return evaluate


def logistic(data: Arrays) -> Likelihood:
    return _log_odds(data["y"], np.ones_like(data["y"]), 0.0)


def binomial(data: Arrays) -> Likelihood:
    y, trials = data["y"], data["trials"]
    return _log_odds(y, trials, _log_factorials(trials) - _log_factorials(y) - _log_factorials(trials - y))


def negative_binomial(data: Arrays, size: float) -> Likelihood:
    y = data["y"]
    rising = float(np.sum(lgamma(y + size) - math.lgamma(size) - y * math.log(size)))
    return _log_odds(y, y + size, rising - _log_factorials(y), -math.log(size))


def poisson(data: Arrays) -> Likelihood:
    y = data["y"]
    constant = -_log_factorials(y)

    def evaluate(eta: Any, xp: Any) -> tuple[Any, Any]:
        mean = xp.exp(eta)
        return constant + y @ eta - mean.sum(), y - mean

    return evaluate


def softmax(data: Arrays) -> Likelihood:
    y = data["y"]

    def evaluate(eta: Any, xp: Any) -> tuple[Any, Any]:
        eta = eta.reshape(-1, len(y))
        observed = np.arange(len(eta))[:, None] == y
        eta = eta - eta.max(0)
        log_p = eta - xp.log(xp.exp(eta).sum(0))
        return (log_p * observed).sum(), (observed - xp.exp(log_p)).ravel()

    return evaluate


FAMILIES: dict[str, Callable[..., Likelihood]] = {
    "gaussian": gaussian,
    "student": student,
    "logistic": logistic,
    "binomial": binomial,
    "negative-binomial": negative_binomial,
    "poisson": poisson,
    "softmax": softmax,
}
