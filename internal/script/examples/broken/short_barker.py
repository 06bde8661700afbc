"""Barker's proposal in a few lines. Can you mend it?"""

from gradlab.script import *

TARGET = 0.574


def step(here, delta):
    jump = sqrt(delta * gamma) * normal()
    uphill = uniform() < expit(jump * here.gradient)
    there = at(here.w + where(uphill, jump, -jump))
    return there, there.log_density - here.log_density
