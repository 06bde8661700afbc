"""mgrad: a gradient step that is shaped like the posterior."""

from gradlab.script import *

TARGET = 0.55


def h(to, start, a, r, delta):
    return dot(to.w - a * (2 / delta * start.w + start.e / 2), r * start.e)


def step(here, delta):
    a = gamma * delta / (delta + 2 * gamma)
    r = (delta + 2 * gamma) / (delta + 4 * gamma)
    there = at(a * (2 / delta * here.w + here.e) + sqrt(a / r) * normal())
    ratio = there.f - here.f
    return there, ratio + h(here, there, a, r, delta) - h(there, here, a, r, delta)
