"""Runs the cases that the Go tests send, on their random numbers, and prints what Python makes of each."""

import json
import sys

import numpy as np

from gradlab import Model, Sampler, script


class RecordedNoise:
    def __init__(self, normals, uniforms):
        self.normals, self.uniforms = iter(normals), iter(uniforms)

    def standard_normal(self, size):
        return np.fromiter(self.normals, float, size)

    def random(self, size):
        return np.fromiter(self.uniforms, float, size)


def texts(numbers):
    """JSON has no NaN and no infinities."""
    return [repr(float(number)) for number in numbers]


def replay_chain(case):
    y = np.array(case["Y"])

    def logistic(x):
        latent = x + case["Mean"]
        return np.sum(y * latent - np.logaddexp(0, latent)), y - script.expit(latent)

    model = Model(case["Gamma"], logistic, case["Basis"])
    sampler = Sampler(case["Source"], model, RecordedNoise(case["Normals"] or [], case["Uniforms"]))
    here, rows = model.at(case["Start"]), []
    for delta in case["Deltas"]:
        before = model.products
        step = sampler.step(here, delta)
        here = step.point
        rows.append(texts([step.log_ratio, step.accepted, model.products - before, *step.proposal.w]))
    return rows


def replay_function(case):
    names = {}
    exec("from gradlab.script import *\n" + case["Source"], names)  # noqa: S102
    return [texts([names[case["Function"]](*map(np.float64, args))]) for args in case["Arguments"]]


def replay(case):
    try:
        with np.errstate(all="ignore"):
            return replay_function(case) if case["Function"] else replay_chain(case)
    except Exception as error:
        error.add_note(case["Source"])
        raise


if __name__ == "__main__":
    json.dump([replay(case) for case in json.load(sys.stdin)], sys.stdout)
