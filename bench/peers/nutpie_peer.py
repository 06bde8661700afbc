"""nutpie's NUTS, through its Numba back end, which calls no Python while it samples."""

import time
from functools import cache
from pathlib import Path

import numba_density
import numpy as np
import nutpie
import pyarrow
from entries import Peer, write_entry
from nutpie.compile_pymc import CompiledPyMCModel
from problem import Problem, load

# In trials, 0.6 often halved the paths and gave more ESS a second than the default of 0.8, but not on german.
ACCEPTANCE = {"heart": 0.6, "ripley": 0.6, "pima": 0.6, "german": 0.8, "cox-32": 0.6}


def compiled(p: Problem) -> CompiledPyMCModel:
    """What compile_pymc_model would return, but with a hand-written gradient."""
    rank = p.basis.shape[1]
    return CompiledPyMCModel(
        compiled_logp_func=numba_density.log_density(p),
        compiled_expand_func=numba_density.keep_position,
        initial_point_func=lambda seed: np.random.default_rng(seed).uniform(-1, 1, rank),
        shared_data={},
        user_data=np.zeros(1),
        n_expanded=rank,
        shape_info=(["v"], [slice(0, rank)], [(rank,)]),
        logp_func=None,
        expand_func=None,
        dims={},
        _n_dim=rank,
        _shapes={"v": (rank,)},
        _coords={},
    )


@cache
def whitened(dataset: str, burn_in: int, draws: int) -> Peer:
    model = compiled(load(dataset))

    def sample(seed: int, folder: Path) -> Path:
        began = time.perf_counter()
        trace = nutpie.sample(
            model,
            tune=burn_in,
            draws=draws,
            chains=1,
            cores=1,
            seed=seed,
            progress_bar=False,
            return_raw_trace=True,
            target_accept=ACCEPTANCE[dataset],
        )
        seconds = time.perf_counter() - began
        (positions,), (statistics,) = trace.get_arrow_trace()
        v = pyarrow.array(positions.column("v")).flatten().to_numpy().reshape(burn_in + draws, -1)
        leaps = int(statistics.column("n_steps").to_numpy().sum())
        return write_entry(folder, v[burn_in:], seconds, leaps)

    return sample
