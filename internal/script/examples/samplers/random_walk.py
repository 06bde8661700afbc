"""Random-walk Metropolis: add noise, and compare the densities."""

from gradlab.script import *

TARGET = 0.234  # the acceptance rate that delta is tuned to


def step(here, delta):
    there = at(here.w + sqrt(delta) * normal())
    return there, there.log_density - here.log_density
