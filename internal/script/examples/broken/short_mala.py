"""MALA in two lines. Can you mend it?"""

from gradlab.script import *

TARGET = 0.574


def step(here, delta):
    there = at(here.w + delta / 2 * here.gradient + sqrt(delta) * normal())
    return there, there.log_density - here.log_density
