"""Measures what posting adds to the walk-through's MALA on pima: `task bench:posting`."""

import itertools
import tempfile
import time

import manual
import numpy as np

import gradlab
from gradlab.clock import one_blas_thread

ROUNDS, ITERATIONS = 9, 16_000
# The server makes its reference run while the first draws are awaited, and that takes a core for a few seconds.
HEAD_STARTS = {"after the reference run": 3, "beside it": 0}
mala = manual.run(manual.blocks("first-sampler.md")[:1])["mala"]


def clocks():
    return np.array([time.perf_counter(), time.process_time()])


def alone(target):
    with one_blas_thread():
        began = clocks()
        for _ in itertools.islice(mala(target, np.random.default_rng(1)), ITERATIONS):
            pass
        return clocks() - began


def raced(target, head_start):
    """Times from the first draw until the server has the last, which is when a race closes a generator."""
    spans = []

    def timed(target, rng):
        time.sleep(head_start)
        began = clocks()
        try:
            yield from mala(target, np.random.default_rng(1))
        finally:
            spans.append(clocks() - began)

    result = gradlab.race(target, [timed], chains=1, burn_in=1000, draws=ITERATIONS - 1000, show=False)
    return spans[0], result.samplers["timed"]["seconds"]


ratios = {case: [] for case in HEAD_STARTS}
with tempfile.TemporaryDirectory() as folder, gradlab.start(data_dir=folder) as server:
    pima = gradlab.target("pima", server=server)
    for _ in range(ROUNDS):
        for case, head_start in HEAD_STARTS.items():
            before = alone(pima)
            posted, reported = raced(pima, head_start)
            plain = (before + alone(pima)) / 2  # a shared machine's speed drifts
            ratios[case].append([*(posted / plain), reported / plain[1]])
print(f"{ITERATIONS:,} iterations of {plain[1] / ITERATIONS * 1e6:.0f} µs. Raced over alone, median of {ROUNDS}:")
for case, rounds in ratios.items():
    wall, processor, reported = np.median(rounds, axis=0)
    print(f"{case}: wall time {wall:.3f}, processor time {processor:.3f}, reported seconds {reported:.3f}")
