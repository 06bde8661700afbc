"""The posterior that gradlab's samplers see, for a sampler in Python."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gradlab import jaxed
from gradlab.basis import Array, Basis
from gradlab.errors import Error
from gradlab.likelihoods import FAMILIES, Likelihood
from gradlab.model import Model
from gradlab.scripted import ScriptedLikelihood
from gradlab.server import Server

FORMAT = 1
CHECK_TOLERANCE = 1e-6


class Target:
    """A density in v, whose prior is standard normal: log p(y | U(√γ v) + offset) − v·v/2.

    Get one from `gradlab.target` or `gradlab.load_target`.
    """

    def __init__(self, description: dict[str, Any], arrays: dict[str, Array], server: Server | None = None) -> None:
        self.description = description
        """target.json: the likelihood, every number of the model, and how the inputs were scaled."""
        self.arrays = arrays
        """target.npz: gamma, U, y, offset and the rest."""
        self.server = server
        self.notes: list[str] = []
        """How a table was read, and its model chosen."""
        if description["format"] > FORMAT:
            raise Error("this target is from a newer gradlab; install the package that came with it")
        self.dim: int = description["rank"]
        """The length of v."""
        self.n: int = description["n"]
        """The length of x."""
        self._gamma = np.tile(arrays["gamma"], description["fields"])
        self._scale, self._offset = np.sqrt(self._gamma), np.tile(arrays["offset"], description["fields"])
        self._basis, self._likelihood = Basis(description, arrays), _likelihood_of(description, arrays)
        self._calls, self._jax_calls = 0, None
        self._unpaired: tuple[str, bytes] | None = None
        self._verify()

    def __repr__(self) -> str:
        name, likelihood = self.description["dataset"], self.description["likelihood"]
        return f"<gradlab target {name}: {likelihood}, with {self.dim} values in v and {self.n} in x>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Target, (self.description, self.arrays)

    @property
    def evaluations(self) -> int:
        """Counts the calls so far. A log density and a gradient at one point, one after the other, count as one."""
        return self._calls + (0 if self._jax_calls is None else int(self._jax_calls[...]))

    def log_density(self, v: ArrayLike) -> float:
        v = self._vector(v)
        self._count_half("log density", v, "gradient")
        return self._evaluate(v)[0]

    def gradient(self, v: ArrayLike) -> Array:
        v = self._vector(v)
        self._count_half("gradient", v, "log density")
        return self._gradient(v, self._evaluate(v)[1])

    def log_density_and_gradient(self, v: ArrayLike) -> tuple[float, Array]:
        v = self._vector(v)
        self._calls, self._unpaired = self._calls + 1, None
        log_density, slope = self._evaluate(v)
        return log_density, self._gradient(v, slope)

    def x(self, v: ArrayLike) -> Array:
        """The latent values U(√γ v) + prior mean, of one v or of an array whose last axis is v. It is not counted."""
        v = np.asarray(v, dtype=float)
        if v.shape[-1:] != (self.dim,):
            raise ValueError(f"v has {self.dim} values on this target, but this has the shape {v.shape}")
        x: Array = self._basis.lift(self._scale * v) + self.description["prior_mean"]
        return x

    def jax(self, count: bool = False) -> Callable[[Any], Any]:
        """The log density for JAX, in the precision that JAX is set to.

        With `count`, each call adds to `evaluations`, under jit, grad and loops too. JAX cannot vmap that function.
        """
        numpy, log_likelihood = jaxed.import_jax().numpy, jaxed.traceable(self._likelihood)
        if count and self._jax_calls is None:
            self._jax_calls = jaxed.new_counter()
        calls = self._jax_calls if count else None

        def log_density(v: Any) -> Any:
            v = self._checked(numpy.asarray(v))
            if calls is not None:
                calls[...] += 1
            return log_likelihood(self._basis.lift(self._scale * v, numpy) + self._offset) - v @ v / 2

        return log_density

    @cached_property
    def model(self) -> Model:
        """The same posterior in w = √γ v, as `gradlab.Sampler` runs a script on it."""

        def likelihood(x: Array) -> tuple[float, Array]:
            self._calls += 1
            return self._likelihood(np.asarray(x) + self._offset, np)

        return Model(self._gamma, likelihood, self._basis)

    def _vector(self, v: ArrayLike) -> Array:
        checked: Array = self._checked(np.asarray(v, dtype=float))
        return checked

    def _checked(self, v: Any) -> Any:
        if v.shape != (self.dim,):
            raise ValueError(f"v has {self.dim} values on this target, but this has the shape {v.shape}")
        return v

    def _count_half(self, half: str, v: Array, other_half: str) -> None:
        point = v.tobytes()
        if self._unpaired == (other_half, point):
            self._unpaired = None
        else:
            self._calls, self._unpaired = self._calls + 1, (half, point)

    def _evaluate(self, v: Array) -> tuple[float, Array]:
        f, slope = self._likelihood(self._basis @ (self._scale * v) + self._offset, np)
        return f - v @ v / 2, slope

    def _gradient(self, v: Array, slope: Array) -> Array:
        return self._scale * self._basis.__rmatmul__(slope) - v

    def _verify(self) -> None:
        for number, check in enumerate(self.description["checks"], 1):
            v = self._vector(check["v"])
            log_density, slope = self._evaluate(v)
            for name, got in ("log_density", log_density), ("gradient", self._gradient(v, slope)):
                error = np.max(np.abs(got - np.asarray(check[name], dtype=float)))
                if not error <= CHECK_TOLERANCE * (1 + np.max(np.abs(check[name]))):
                    raise Error(f"the target fails its check {number}: NumPy's {name} is {error:.3g} from gradlab's")


def _likelihood_of(description: Mapping[str, Any], arrays: Mapping[str, Array]) -> Likelihood:
    name, parameters = description["likelihood"], description["parameters"]
    if name == "script":
        columns = {argument: arrays[array] for argument, array in (description.get("columns") or {}).items()}
        return ScriptedLikelihood(description["source"], arrays["y"], columns, parameters)
    if name not in FAMILIES:
        raise Error(f"the likelihood {name} is from a newer gradlab; install the package that came with it")
    return FAMILIES[name](arrays, **parameters)
