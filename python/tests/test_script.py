import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from gradlab import Model, Sampler, script

PACKAGE = Path(__file__).parents[1]
EXAMPLES = PACKAGE.parent / "internal/script/examples"


def regression():
    y = np.array([1.0, -2.0])
    return Model([4, 0.25], lambda x: (-np.sum((y - x) ** 2) / 2, y - x))


def test_a_script_samples_the_exact_posterior():
    chain = Sampler.from_file(EXAMPLES / "samplers/mgrad.py", regression()).sample(4000, delta=2)
    batches = chain.reshape(40, 100, 2).mean(axis=1)
    error = batches.std(axis=0, ddof=1) / np.sqrt(40)
    assert np.all(np.abs(batches.mean(axis=0) - [0.8, -0.4]) < 4 * error)


def test_an_example_runs_as_a_program_by_itself():
    source = (EXAMPLES / "samplers/hmc.py").read_text() + "print(step(at(0 * gamma), 0.01)[1])"
    printed = subprocess.run([sys.executable, "-c", source], cwd=PACKAGE, check=True, capture_output=True).stdout
    assert abs(float(printed)) < 1e-3


def test_nothing_changes_a_point():
    here = regression().at([1, 2])
    for first in here.w, np.where(here.w > 0, here.w, 0), script.lgamma(here.w), script.normal():
        second, before = first, list(first)
        second += 1
        second **= 2
        assert list(first) == before != list(second)
    with pytest.raises(ValueError, match="read-only"):
        here.w[0] = 3
    with pytest.raises(AttributeError):
        here.f = 0


def test_a_wrong_shape_is_named():
    with pytest.raises(ValueError, match="like w"):
        regression().at(1.0)
    with pytest.raises(ValueError, match="one number"):
        script.normal(2)
    with pytest.raises(ValueError, match="no function step"):
        Sampler("x = 1", regression())
