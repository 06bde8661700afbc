"""NumPyro's NUTS in float32, with burn-in and draws compiled as one lax.scan."""

import os
import time
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from entries import Peer, write_entry
from numpyro.infer.hmc import hmc
from problem import Problem, load

# This has XLA compile each loop as one function, which saves about 40% on the small data sets.
XLA_FLAGS = "--xla_backend_extra_options=xla_cpu_small_while_loop_byte_threshold=1000000000"


def run_chain(p: Problem, burn_in: int, draws: int, key: jax.Array, basis: jax.Array, y: jax.Array) -> Any:
    """Returns v and the number of leaps at each iteration."""

    def potential(v: jax.Array) -> jax.Array:
        x = basis @ v
        normaliser = jnp.exp(x + p.offset) if p.likelihood == "poisson" else jax.nn.softplus(x)
        return jnp.sum(normaliser - y * x) + v @ v / 2

    start, transition = hmc(potential, algo="NUTS")

    def step(state: Any, _: None) -> Any:
        state = transition(state)
        return state, (state.z, state.num_steps)

    return jax.lax.scan(step, start(jnp.zeros(basis.shape[1]), burn_in, rng_key=key), length=burn_in + draws)[1]


@cache
def compiled(dataset: str, burn_in: int, draws: int) -> Any:
    p = load(dataset)
    arrays = jnp.asarray(p.basis, jnp.float32), jnp.asarray(p.y, jnp.float32)
    return jax.jit(partial(run_chain, p, burn_in, draws)).lower(jax.random.key(0), *arrays).compile(), arrays


def sample(dataset: str, burn_in: int, draws: int, seed: int, folder: Path) -> Path:
    (executable, arrays), key = compiled(dataset, burn_in, draws), jax.random.key(seed)
    began = time.perf_counter()
    v, leaps = jax.block_until_ready(executable(key, *arrays))
    seconds = time.perf_counter() - began
    return write_entry(folder, np.asarray(v)[burn_in:], seconds, int(np.sum(leaps)))


def configure_xla() -> None:
    os.environ["XLA_FLAGS"] = XLA_FLAGS


@cache
def own_process() -> ProcessPoolExecutor:
    """XLA's flags and JAX's precision hold for a whole process, and BlackJAX needs others."""
    return ProcessPoolExecutor(1, get_context("spawn"), configure_xla)


def whitened(dataset: str, burn_in: int, draws: int) -> Peer:
    return lambda seed, folder: own_process().submit(sample, dataset, burn_in, draws, seed, folder).result()
