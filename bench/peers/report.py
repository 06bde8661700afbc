"""Prints the chosen tables, after a note on the machine and the method."""

from argparse import Namespace
from importlib.metadata import version
from pathlib import Path

import latent_rows
import rows
import theta_rows
import until_rows
from problem import subject
from results import Results
from threadpoolctl import threadpool_info

PACKAGES = ("numpy", "scipy", "jax", "blackjax", "numpyro", "nutpie", "numba")


def print_machine() -> None:
    processor = next(line for line in Path("/proc/cpuinfo").read_text().splitlines() if "model name" in line)
    blas = next(info for info in threadpool_info() if info["user_api"] == "blas")
    print(f"{processor.split(': ')[1]}; gradlab's kernels: {subject('setup', 'ripley')['kernels']}.")
    print(", ".join(f"{name} {version(name)}" for name in PACKAGES) + ";")
    print(f"OpenBLAS {blas['version']}, {blas['architecture']} kernel, {blas['num_threads']} thread.")


def print_method(results: Results) -> None:
    print(f"\nEach program runs one chain on one pinned core and keeps {results.draws:,} draws.")
    print("Seconds are each program's own, with burn-in, and without decomposing C or compiling.")
    print("gradlab's rank-normalised ESS judges everybody's draws, and may exceed their number; the squares are")
    print("(x − mean)². A figure is the least over all components, as the median over seeds, with their range.")


def report(options: Namespace, cores: list[int]) -> None:
    def chosen(name: str) -> bool:
        return not options.words or any(word in name for word in options.words)

    print_machine()
    results = Results(options.seeds, options.draws, options.reuse)
    agreed: list[bool] = []
    for table, datasets, print_rows in (
        ("ess-x", latent_rows.DATASETS, latent_rows.report),
        ("ess-nuts", latent_rows.DATASETS, latent_rows.report_nuts),
        ("ess-theta", list(theta_rows.STAN_LENGTHS), theta_rows.report),
    ):
        if wanted := [dataset for dataset in datasets if chosen(f"{table}-{dataset}")]:
            if not agreed:
                print_method(results)
            agreed.append(print_rows(results, wanted))
    if chosen(f"ess-until-{until_rows.DATASET}"):
        until_rows.report(options.seeds)
    rows.report(chosen, cores)
    if not all(agreed):
        raise SystemExit("the programs disagree on a posterior")
