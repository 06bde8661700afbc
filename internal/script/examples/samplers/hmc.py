"""HMC: ten leapfrog steps, with the prior's precision as the mass."""

from gradlab.script import *

TARGET = 0.8
LEAPS = 10


def energy(point, momentum):
    return sum(gamma * momentum**2) / 2 - point.log_density


def step(here, delta):
    size = delta * (0.5 + uniform(1))  # so that no path always comes full circle
    first = normal() / sqrt(gamma)
    there, momentum = here, first
    for _ in range(LEAPS):
        momentum += size / 2 * there.gradient
        there = at(there.w + size * gamma * momentum)
        momentum += size / 2 * there.gradient
    return there, energy(here, first) - energy(there, momentum)
