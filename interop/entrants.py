"""Other programs sample an exported target, as their users would. Each returns what --outside takes."""

import os
import re
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import arviz as az
import blackjax
import jax
import jax.numpy as jnp
import numpy as np
import numpyro
import numpyro.distributions as dist
import pandas as pd
from programs import run
from targets import Target

jax.config.update("jax_enable_x64", True)

CHAINS, WARM_UP, DRAWS = 2, 400, 1000
compiled: dict[str, Path] = {}


def compile_stan(target: Target) -> Path:
    """Targets whose programs differ only in their comments share one."""
    code = re.sub(r"//.*", "", (target.folder / "model.stan").read_text())
    if code not in compiled:
        run("make", "-C", os.environ["CMDSTAN"], target.folder / "model")
        compiled[code] = target.folder / "model"
    return compiled[code]


def stan(target: Target, folder: str = "stan") -> str:
    """Leaves all that CmdStan can write in one folder."""
    (target.folder / folder).mkdir()
    method = f"sample num_chains={CHAINS} num_warmup={WARM_UP} num_samples={DRAWS} save_warmup=1 adapt save_metric=1"
    files = "data file=../data.json output file=draws.csv diagnostic_file=diagnostic.csv save_cmdstan_config=1"
    printed = run(
        compile_stan(target), *method.split(), *files.split(), "random", "seed=1", folder=target.folder / folder
    )
    (target.folder / folder / "stdout.txt").write_text(printed)
    return folder


def latent(target: Target, v: Any) -> Any:
    """U(√γ v), with a column for each field."""
    return target.basis @ v.reshape(target.facts["fields"], -1).T


def observations(target: Target, v: Any) -> dist.Distribution:
    eta = latent(target, v) + target.arrays["offset"][:, None]
    laws: dict[str, Callable[[], dist.Distribution]] = {
        "gaussian": lambda: dist.Normal(eta[:, 0], np.sqrt(target.facts["parameters"]["noise"])),
        "logistic": lambda: dist.Bernoulli(logits=eta[:, 0]),
        "poisson": lambda: dist.Poisson(jnp.exp(eta[:, 0])),
        "softmax": lambda: dist.Categorical(logits=eta),
    }
    return laws[target.facts["likelihood"]]()


def responses(target: Target) -> Any:
    return target.arrays["y"].astype(float if target.facts["likelihood"] == "gaussian" else int)


def numpyro_nuts(target: Target) -> str:
    """Its file is ArviZ's, with v counted from 0."""

    def model() -> None:
        v = numpyro.sample("v", dist.Normal().expand([target.facts["rank"]]))
        numpyro.sample("y", observations(target, v), obs=responses(target))

    lengths = {"num_warmup": WARM_UP, "num_samples": DRAWS, "num_chains": CHAINS}
    mcmc = numpyro.infer.MCMC(numpyro.infer.NUTS(model), **lengths, chain_method="vectorized", progress_bar=False)
    began = time.perf_counter()
    mcmc.run(jax.random.key(1), extra_fields=["num_steps"])
    data = az.from_numpyro(mcmc, log_likelihood=False)
    seconds = (time.perf_counter() - began) / CHAINS
    data.to_dataframe(groups=["posterior", "sample_stats"]).to_csv(target.folder / "numpyro.csv", index=False)
    return target.describe("NumPyro", ["numpyro.csv"], seconds=seconds)


def blackjax_nuts(target: Target) -> str:
    """It has a file for each chain, with x[row,field]."""

    def log_density(v: jax.Array) -> jax.Array:
        return observations(target, v).log_prob(responses(target)).sum() - v @ v / 2

    @jax.jit
    def chain(key: jax.Array) -> Any:
        tuning, sampling = jax.random.split(key)
        adaptation = blackjax.window_adaptation(blackjax.nuts, log_density)
        (state, tuned), warm_up = adaptation.run(tuning, jnp.zeros(target.facts["rank"]), WARM_UP)

        def step(state: Any, key: jax.Array) -> Any:
            state, info = blackjax.nuts(log_density, **tuned).step(key, state)
            return state, (latent(target, state.position) + target.facts["prior_mean"], info.num_integration_steps)

        x, leaps = jax.lax.scan(step, state, jax.random.split(sampling, DRAWS))[1]
        return x, warm_up.info.num_integration_steps.sum() + leaps.sum()

    files, gradients = [f"blackjax-{c}.csv" for c in range(CHAINS)], []
    for seed, file in enumerate(files):
        x, leaps = chain(jax.random.key(seed))
        names = [f"x[{row + 1},{field + 1}]" for row, field in np.ndindex(x.shape[1:])]
        pd.DataFrame(np.reshape(x, (DRAWS, -1)), columns=names).to_csv(target.folder / file, index=False)
        gradients.append(int(leaps))
    return target.describe("BlackJAX", files, gradients=gradients)
