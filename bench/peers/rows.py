"""The comparisons of time for the same work, each a row of one table."""

import os
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from statistics import median
from typing import Any

import jax_peer
import numpy as np
import numpy_diagnostics
import numpy_peer
import scipy_joint
from markdown import figure, print_row
from problem import load, subject
from scipy.signal import lfilter

ROUNDS = 5
# The paper's δ, and the iterations of a round.
MGRAD = {
    "heart": (5.043, 5000),
    "pima": (6.134, 3000),
    "german": (2.689, 1500),
    "cox-32": (1.41, 1500),
    "regression-0.01": (0.011, 5000),
    "cox-64": (5.887, 150),
}

Timer = Callable[[], float]


@dataclass
class Row:
    name: str
    unit: str
    scale: float
    # Builds the timers, gradlab's first. That is where compiling happens.
    timers: Callable[[], dict[str, Timer]]


def timed(work: Callable[[], Any], times: int = 1) -> Timer:
    def timer() -> float:
        began = time.perf_counter()
        work()
        return times * (time.perf_counter() - began)

    return timer


def ours(job: str, dataset: str, sampler: dict[str, Any] | None = None, **fields: Any) -> Timer:
    return lambda: subject(job, dataset, sampler, **fields)["seconds"]


def mgrad(dataset: str, chains: int) -> dict[str, Timer]:
    p, (delta, iterations) = load(dataset), MGRAD[dataset]
    entry = {"name": "mgrad", "delta": delta}
    length: dict[str, Any] = {"burn_in": 0, "draws": iterations}
    samplers = {"NumPy": partial(numpy_peer.mgrad, p, delta, iterations, chains)}
    samplers["BlackJAX"] = partial(jax_peer.mgrad(p, delta, iterations, chains))
    # A peer that samples something else would accept at another rate.
    expected = subject("sample", dataset, entry, chains=chains, **length)["acceptance"]
    for name, sampler in samplers.items():
        if not abs((rate := sampler()) - expected) < 4 / np.sqrt(iterations):
            raise SystemExit(f"{name} accepts {rate:.2f} on {dataset}, and gradlab {expected:.2f}")
    timers = {"gradlab": ours("sample", dataset, entry, chains=chains, **length)}
    timers |= {name: timed(sampler) for name, sampler in samplers.items()}
    if chains > 1:
        timers["NumPy in turn"] = timed(partial(numpy_peer.mgrad, p, delta, iterations, 1), chains)
        timers["BlackJAX in turn"] = timed(jax_peer.mgrad(p, delta, iterations, 1), chains)
    return timers


def ellipt() -> dict[str, Timer]:
    return {
        "gradlab": ours("sample", "pima", {"name": "ellipt"}, burn_in=0, draws=3000),
        "NumPy": timed(partial(numpy_peer.ellipt, load("pima"), 3000)),
        "BlackJAX": timed(jax_peer.ellipt(load("pima"), 3000)),
    }


def joint() -> dict[str, Timer]:
    entry = {"name": "agrad-z-joint", "delta": 1.4}
    return {
        "gradlab": ours("sample", "pima", entry, burn_in=0, draws=150),
        "SciPy": timed(partial(scipy_joint.sample, load("pima"), 1.4, 150)),
    }


def setup(dataset: str) -> dict[str, Timer]:
    return {"gradlab": ours("setup", dataset), "NumPy": timed(partial(np.linalg.eigh, load(dataset).covariance))}


def diagnostics(sampler: str, memory: float) -> dict[str, Timer]:
    draws = lfilter([1], [1, -memory], np.random.default_rng(1).standard_normal((532, 5000)))
    return {
        "gradlab": ours("diagnose", "pima", {"name": sampler}),
        "NumPy": timed(partial(numpy_diagnostics.ffts_and_sorts, draws)),
    }


def two_cores(dataset: str, cores: list[int]) -> dict[str, Timer]:
    one = ours("sample", dataset, {"name": "mgrad", "delta": MGRAD[dataset][0]}, chains=4, burn_in=0, draws=5000)

    def two() -> float:
        os.sched_setaffinity(0, cores[:2])
        seconds = one()
        os.sched_setaffinity(0, cores[:1])
        return seconds

    return {"gradlab": two, "one core": one}


def all_rows(cores: list[int]) -> Iterator[Row]:
    for dataset in MGRAD:
        yield Row(f"`mgrad`, `{dataset}`", "µs", 1e6 / MGRAD[dataset][1], partial(mgrad, dataset, 1))
    for dataset in ("heart", "pima", "german"):
        yield Row(f"`mgrad`, `{dataset}`, four chains", "µs", 1e6 / MGRAD[dataset][1], partial(mgrad, dataset, 4))
    yield Row("`ellipt`, `pima`", "µs", 1e6 / 3000, ellipt)
    yield Row("`agrad-z-joint`, `pima`", "ms", 1e3 / 150, joint)
    for dataset in ("regression-0.01", "cox-32", "cox-64", "german"):
        yield Row(f"set-up, `{dataset}`", "ms", 1e3, partial(setup, dataset))
    for sampler, memory in {"mgrad": 0.7, "pcn": 0.98}.items():
        yield Row(f"diagnostics, `{sampler}` on `pima`", "ms", 1e3, partial(diagnostics, sampler, memory))
    for dataset in ("heart", "pima", "german"):
        yield Row(f"two cores, `{dataset}`, four chains", "µs", 1e6 / 5000, partial(two_cores, dataset, cores))


def print_resources() -> None:
    whole = subject("diagnose", "cox-64")
    print(f"\n`cox-64`, 7,000 iterations: {whole['sampling_seconds']:.2f} s, peak {whole['peak_bytes'] >> 20} MiB.")
    short, long = (subject("diagnose", "heart", burn_in=n, draws=n) for n in (10_000, 100_000))
    growth = (long["seconds"] + long["sampling_seconds"]) / (short["seconds"] + short["sampling_seconds"])
    print(f"Ten times the draws: {growth:.1f}× the time, {long['peak_bytes'] / short['peak_bytes']:.1f}× the memory.")
    shares = []
    for _ in range(ROUNDS):
        limits, entry = subject("bandwidth", "german"), {"name": "mgrad", "delta": MGRAD["german"][0]}
        one = ours("sample", "german", entry, burn_in=0, draws=2000)() / 2000
        shares.append([limits["basis_bytes"] / one, limits["same_size"], limits["main_memory"]])
    read, cache, memory = np.median(shares, axis=0) / 1e9
    print(f"One `german` chain reads U at {read:.1f} GB/s: {read / cache:.0%} of a bare read of as many bytes")
    print(f"({cache:.1f} GB/s), and {read / memory:.0%} of main memory's {memory:.1f} GB/s.")


def report(chosen: Callable[[str], bool], cores: list[int]) -> None:
    rows = [row for row in all_rows(cores) if chosen(f"speed {row.name}")]
    if rows:
        print("\n### Time for the same work\n")
        print("| work | gradlab | peers | ratio |\n|---|--:|---|--:|")
    for row in rows:
        timers = row.timers()
        rounds = [{name: timer() for name, timer in timers.items()} for _ in range(ROUNDS)]
        times = {name: row.scale * median(r[name] for r in rounds) for name in timers}
        own = times.pop("gradlab")
        ratio, peers = min(times.values()) / own, ", ".join(f"{name} {figure(t)}" for name, t in times.items())
        print_row(row.name, f"{figure(own)} {row.unit}", peers, f"{figure(ratio)}×")
    if chosen("resources"):
        print_resources()
