"""A random walk that never says no. Can you mend it?"""

from gradlab.script import *

TARGET = 0.234  # the acceptance rate that delta is tuned to


def step(here, delta):
    there = at(here.w + sqrt(delta) * normal())
    return there, exp(there.log_density - here.log_density)
