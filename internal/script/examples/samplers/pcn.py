"""pCN: a move that keeps the prior, so only the likelihood decides."""

from gradlab.script import *

TARGET = 0.25
MAX_DELTA = 1  # a fresh draw from the prior


def step(here, delta):
    there = at(sqrt(1 - delta) * here.w + sqrt(delta * gamma) * normal())
    return there, there.f - here.f
