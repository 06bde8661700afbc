"""A random walk that strides out where the slope is steep. Can you mend it?"""

from gradlab.script import *

TARGET = 0.234  # the acceptance rate that delta is tuned to


def step(here, delta):
    variance = delta * (1 + sqrt(dot(here.gradient, here.gradient)))
    there = at(here.w + sqrt(variance) * normal())
    return there, there.log_density - here.log_density
