import json
import os
import subprocess
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[3]
EXAMPLES = ROOT / "internal/script/examples"
SHORT = {"chains": 2, "burn_in": 100, "draws": 400, "show": False}


def command(*args, **options):
    return subprocess.run([os.environ["GRADLAB_PROGRAM"], *args], capture_output=True, check=True, **options)


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def posterior(target):
    """The mean and sd of v under a Gaussian likelihood, where its elements are independent."""
    arrays, noise = target.arrays, target.description["parameters"]["noise"]
    variance = 1 / (1 + arrays["gamma"] / noise)
    return variance * np.sqrt(arrays["gamma"]) * ((arrays["y"] - arrays["offset"]) @ arrays["U"]) / noise, variance**0.5


def exact_draws(target, rng, *shape):
    mean, sd = posterior(target)
    return mean + sd * rng.standard_normal((*shape, target.dim))


def exact(target, rng):
    """Independent draws, at one evaluation each, in an array that it changes in place."""
    mean, sd = posterior(target)
    v = np.empty(target.dim)
    while True:
        v[:] = mean + sd * rng.standard_normal(target.dim)
        target.log_density(v)
        yield v


def latest_run(server):
    return json.loads(server.request("GET", "/api/runs"))["runs"][0]["id"]
