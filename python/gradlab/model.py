"""A latent Gaussian model, and its points."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gradlab.basis import Basis
from gradlab.vector import Vector, frozen

Likelihood = Callable[[Vector], tuple[float, ArrayLike]]


class Model:
    """The density exp f(x) · N(w | 0, diag(gamma)), where x = basis @ w.

    `likelihood(x)` returns f and its gradient in x. Without a basis, x is w.
    """

    def __init__(self, gamma: ArrayLike, likelihood: Likelihood, basis: ArrayLike | Basis | None = None) -> None:
        self.gamma = frozen(gamma)
        if self.gamma.ndim != 1 or not np.all(self.gamma > 0):
            raise ValueError("gamma must be a vector of positive numbers")
        if basis is None:
            basis = np.eye(len(self.gamma))
        self.basis: Any = basis if isinstance(basis, Basis) else np.asarray(basis, dtype=float)
        if self.basis.shape[1:] != self.gamma.shape:
            raise ValueError(f"the basis must have a column for each gamma, but its shape is {self.basis.shape}")
        self.likelihood = likelihood
        self.products = 0
        """Counts the products with the basis, as gradlab counts work."""

    def at(self, w: ArrayLike) -> "Point":
        w = frozen(w)
        if w.shape != self.gamma.shape:
            raise ValueError(f"at takes a vector like w, of shape {self.gamma.shape}, but is given {w.shape}")
        self.products += 1
        x = frozen(self.basis @ w)
        f, gradient_in_x = self.likelihood(x)
        return Point(self, w, x, np.float64(f), frozen(gradient_in_x))


@dataclass(frozen=True, eq=False)
class Point:
    """A position, with what is known there."""

    _model: Model
    w: Vector
    x: Vector
    f: np.float64
    _gradient_in_x: Vector

    @cached_property
    def e(self) -> Vector:
        """The gradient of f in w."""
        self._model.products += 1
        return frozen(self._gradient_in_x @ self._model.basis)

    @cached_property
    def gradient(self) -> Vector:
        """The gradient of log_density in w."""
        return frozen(self.e - self.w / self._model.gamma)

    @cached_property
    def log_density(self) -> np.float64:
        return np.float64(self.f - np.sum(self.w**2 / self._model.gamma) / 2)
