"""All that a script may use. Begin one with `from gradlab.script import *`."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy import (
    abs,
    cos,
    dot,
    exp,
    expm1,
    inf,
    log,
    log1p,
    logaddexp,
    maximum,
    minimum,
    nan,
    pi,
    sign,
    sin,
    sqrt,
    sum,
    tan,
    tanh,
)
from numpy.typing import ArrayLike

from gradlab.context import current
from gradlab.model import Point
from gradlab.special import expit, lgamma, log_ndtr
from gradlab.vector import Vector, as_value

gamma: Vector
"""The prior's eigenvalues. It has no value here, so that __getattr__ gives those of the model in use."""

__all__ = [
    "abs",
    "at",
    "cos",
    "dot",
    "exp",
    "expit",
    "expm1",
    "floor",
    "gamma",
    "inf",
    "lgamma",
    "log",
    "log1p",
    "log_ndtr",
    "logaddexp",
    "max",
    "maximum",
    "min",
    "minimum",
    "nan",
    "normal",
    "pi",
    "sign",
    "sin",
    "sqrt",
    "sum",
    "tan",
    "tanh",
    "uniform",
    "unit",
    "where",
]  # fmt: skip


def __getattr__(name: str) -> Vector:
    if name == "gamma":
        return current().model.gamma
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def at(w: ArrayLike) -> Point:
    """Makes the point at w, which counts as work."""
    return current().model.at(w)


def normal(size: int | None = None) -> Any:
    """A standard normal vector like w, or with the argument 1 a number."""
    return _draw("normal", current().noise.standard_normal, size)


def uniform(size: int | None = None) -> Any:
    """A vector like w of draws between 0 and 1, or with the argument 1 a number."""
    return _draw("uniform", current().noise.random, size)


def _draw(name: str, draws: Callable[[int], ArrayLike], size: int | None) -> Any:
    if size is None:
        return as_value(draws(len(current().model.gamma)))
    if size != 1:
        raise ValueError(f"{name}() gives a vector like w, and {name}(1) gives one number")
    return np.asarray(draws(1))[0]


def unit(i: int) -> Vector:
    """The vector like w whose element i is 1, and whose others are 0."""
    vector = np.zeros(len(current().model.gamma)).view(Vector)
    vector[i] = 1
    return vector


def floor(x: ArrayLike) -> Any:
    """Rounds down. A number becomes an int, so that it can serve as an index."""
    rounded = np.floor(x)
    return np.int64(rounded) if np.ndim(rounded) == 0 and abs(rounded) < 2**31 else rounded


def where(condition: ArrayLike, yes: ArrayLike, no: ArrayLike) -> Any:
    return as_value(np.where(condition, yes, no))


def min(a: ArrayLike, b: ArrayLike | None = None) -> Any:
    """The least of a vector, or of two numbers. Unlike Python's own, it never hides a NaN."""
    return np.min(a) if b is None else np.minimum(a, b)


def max(a: ArrayLike, b: ArrayLike | None = None) -> Any:
    """The greatest of a vector, or of two numbers. Unlike Python's own, it never hides a NaN."""
    return np.max(a) if b is None else np.maximum(a, b)
