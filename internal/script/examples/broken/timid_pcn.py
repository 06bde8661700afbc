"""pCN that keeps close to home. Can you mend it?"""

from gradlab.script import *

TARGET = 0.25
MAX_DELTA = 1  # a fresh draw from the prior


def step(here, delta):
    there = at(sqrt(1 - delta) * here.w + sqrt(delta * gamma) * normal())
    return there, there.log_density - here.log_density
