"""BlackJAX's samplers, each compiled as one lax.scan in float64."""

import math
from collections.abc import Callable
from typing import Any

import blackjax
import jax
import jax.numpy as jnp
import numpy as np
from blackjax.mcmc.marginal_latent_gaussian import CovarianceSVD
from problem import Problem

jax.config.update("jax_enable_x64", True)


def log_likelihood(p: Problem) -> Callable[[jax.Array], jax.Array]:
    y, rate = jnp.asarray(p.y), math.exp(p.offset)
    return {
        "gaussian": lambda x: -jnp.sum((y - x) ** 2) / (2 * p.noise),
        "logistic": lambda x: x @ y - jnp.sum(jnp.log(1 + jnp.exp(x))),
        "poisson": lambda x: x @ y - rate * jnp.sum(jnp.exp(x)),
    }[p.likelihood]


def compiled(build: Callable[[Any], Any], prior: Any, n: int, iterations: int, chains: int) -> Callable[[], float]:
    """Compiles now, and returns a function that samples and gives the acceptance rate."""

    def chain(key: jax.Array, prior: Any) -> Any:
        sampler = build(prior)

        def step(state: Any, key: jax.Array) -> Any:
            state, info = sampler.step(key, state)
            return state, (state.position, getattr(info, "is_accepted", True))

        return jax.lax.scan(step, sampler.init(jnp.zeros(n)), jax.random.split(key, iterations))[1]

    keys = jax.random.split(jax.random.key(1), chains)
    function, key = (chain, keys[0]) if chains == 1 else (jax.vmap(chain, (0, None)), keys)
    executable = jax.jit(function).lower(key, prior).compile()
    return lambda: float(np.mean(jax.block_until_ready(executable(key, prior))[1]))


def mgrad(p: Problem, delta: float, iterations: int, chains: int) -> Callable[[], float]:
    """BlackJAX draws noise in x's shape, so it needs the full square U."""
    gamma, u = np.linalg.eigh(p.covariance)
    svd = CovarianceSVD(jnp.asarray(u), jnp.asarray(np.maximum(gamma, 0)), jnp.asarray(u.T))

    def build(svd: CovarianceSVD) -> Any:
        return blackjax.mgrad_gaussian(log_likelihood(p), cov_svd=svd, step_size=delta)

    return compiled(build, svd, len(p.y), iterations, chains)


def ellipt(p: Problem, iterations: int) -> Callable[[], float]:
    def build(covariance: jax.Array) -> Any:
        return blackjax.elliptical_slice(log_likelihood(p), mean=jnp.zeros(len(p.y)), cov=covariance)

    return compiled(build, jnp.asarray(p.covariance), len(p.y), iterations, 1)
