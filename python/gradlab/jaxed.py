"""A target's log density as a function for JAX."""

from collections.abc import Callable
from typing import Any

import numpy as np

from gradlab.errors import Error, optional
from gradlab.likelihoods import Likelihood
from gradlab.scripted import ScriptedLikelihood


def import_jax() -> Any:
    return optional("jax", "Target.jax")


def traceable(likelihood: Likelihood) -> Callable[[Any], Any]:
    """Returns η ↦ log p(y | η), which JAX can compile and differentiate."""
    jax = import_jax()
    if not isinstance(likelihood, ScriptedLikelihood):
        return lambda eta: likelihood(eta, jax.numpy)[0]

    # A script branches on values, which cannot be traced. So compiled code calls back to NumPy.
    def on_host(eta: Any) -> list[Any]:
        return [np.asarray(part, dtype=eta.dtype) for part in likelihood(np.asarray(eta, dtype=float))]

    def with_slope(eta: Any) -> Any:
        shapes = [jax.ShapeDtypeStruct(shape, eta.dtype) for shape in ((), eta.shape)]
        return jax.pure_callback(on_host, shapes, eta, vmap_method="sequential")

    def along(points: Any, directions: Any) -> tuple[Any, Any]:
        value, slope = with_slope(points[0])
        return value, slope @ directions[0]

    function = jax.custom_jvp(lambda eta: with_slope(eta)[0])
    function.defjvp(along)
    return function  # type: ignore[no-any-return]


def new_counter() -> Any:
    """An array that compiled code can add to. Unlike a callback to Python, that takes no time to speak of."""
    jax = import_jax()
    if not hasattr(jax, "new_ref"):
        raise Error(
            f"counting needs jax.new_ref, which JAX {jax.__version__} lacks; give the count in Draws(gradients=…)"
        )
    return jax.new_ref(jax.numpy.zeros((), "uint32"))
