"""HMC, with its loop tidied up. Can you mend it?"""

from gradlab.script import *

TARGET = 0.7
LEAPS = 3


def energy(point, momentum):
    return sum(momentum**2) / 2 - point.log_density


def step(here, delta):
    first = normal()
    there, momentum = here, first
    for _ in range(LEAPS):
        momentum += delta * there.gradient
        there = at(there.w + delta * momentum)
    momentum += delta / 2 * there.gradient
    return there, energy(here, first) - energy(there, momentum)
