"""MALA, copied in haste. Can you mend it?"""

from gradlab.script import *

TARGET = 0.574


def log_q(to, start, delta):
    """The log density of proposing `to` from `start`."""
    mean = start.w + delta / 2 * start.gradient
    return -sum((to.w - mean) ** 2) / (2 * delta)


def step(here, delta):
    there = at(here.w + delta / 2 * here.gradient + sqrt(delta) * normal())
    ratio = there.log_density - here.log_density
    return there, ratio + log_q(there, here, delta) - log_q(here, there, delta)
