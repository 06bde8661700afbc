"""Measures what posting adds to the walk-through's MALA on pima: `task bench:posting`."""

import itertools
import statistics
import tempfile
import time

import manual
import numpy as np

import gradlab
from gradlab.clock import one_blas_thread

ROUNDS, ITERATIONS = 7, 10_000
mala = manual.run(manual.blocks("first-sampler.md")[:1])["mala"]


def clocks():
    return np.array([time.perf_counter(), time.process_time()])


def alone(target):
    with one_blas_thread():
        began = clocks()
        for _ in itertools.islice(mala(target, np.random.default_rng(1)), ITERATIONS):
            pass
        return clocks() - began


def raced(target):
    """Times from the first draw until the server has the last, which is when a race closes a generator."""
    spans = []

    def timed(target, rng):
        began = clocks()
        try:
            yield from mala(target, np.random.default_rng(1))
        finally:
            spans.append(clocks() - began)

    result = gradlab.race(target, [timed], chains=1, burn_in=1000, draws=ITERATIONS - 1000, show=False)
    return spans[0], result.samplers["timed"]["seconds"]


with tempfile.TemporaryDirectory() as folder, gradlab.start(data_dir=folder) as server:
    pima, ratios = gradlab.target("pima", server=server), []
    for _ in range(ROUNDS):
        plain = alone(pima)
        posted, reported = raced(pima)
        ratios.append([*(posted / plain), reported / plain[1]])
print(f"{ITERATIONS:,} iterations, at {plain[1] / ITERATIONS * 1e6:.0f} µs each. Raced over alone, in {ROUNDS} rounds:")
for name, column in zip(("wall time", "processor time", "reported seconds"), zip(*ratios, strict=True), strict=True):
    print(f"{name:>17}: median {statistics.median(column):.3f}, from {min(column):.3f} to {max(column):.3f}")
