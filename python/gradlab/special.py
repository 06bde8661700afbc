"""The special functions that NumPy lacks, for numbers and vectors."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gradlab.vector import as_value


def expit(x: ArrayLike) -> Any:
    """1 / (1 + exp(-x))."""
    return np.exp(-np.logaddexp(0, np.negative(x, dtype=float)))


def lgamma(x: ArrayLike) -> Any:
    """log |Γ(x)|."""
    return as_value(np.vectorize(_lgamma, otypes=[float])(x))


def log_ndtr(x: ArrayLike) -> Any:
    """The logarithm of the standard normal distribution function."""
    return as_value(np.vectorize(_log_ndtr, otypes=[float])(x))


def digamma(x: ArrayLike) -> Any:
    """The derivative of lgamma."""
    x = np.asarray(x, dtype=float)
    reflected = np.where(x > 0, x, 1 - x)
    far = reflected + 20  # where the asymptotic series is exact to rounding
    u = 1 / far**2
    series = np.log(far) - 0.5 / far - u * (1 / 12 - u * (1 / 120 - u * (1 / 252 - u / 240)))
    value = series - np.sum(1 / (reflected[..., None] + np.arange(20)), axis=-1)
    return np.where(x > 0, value, value - np.pi / np.tan(np.pi * x))


def _lgamma(x: float) -> float:
    try:
        return math.lgamma(x)
    except (ValueError, OverflowError):
        return math.inf


def _log_ndtr(x: float) -> float:
    if x > 0:
        return math.log1p(-math.erfc(x / math.sqrt(2)) / 2)
    if x > -30:
        return math.log(math.erfc(-x / math.sqrt(2)) / 2)
    # Further left erfc underflows, and the asymptotic series is exact to rounding.
    term = series = 1.0
    for k in range(1, 8):
        term *= -(2 * k - 1) / (x * x)
        series += term
    return -x * x / 2 - math.log(-x * math.sqrt(2 * math.pi) / series)
