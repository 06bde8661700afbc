"""Elliptical slice: shrink an arc until a point on it is high enough."""

from gradlab.script import *

TARGET = None  # it has no step size


def step(here, delta):
    prior_draw = sqrt(gamma) * normal()
    level = here.f + log(uniform(1))
    angle = 2 * pi * uniform(1)
    low, high = angle - 2 * pi, angle
    while True:
        there = at(cos(angle) * here.w + sin(angle) * prior_draw)
        if there.f >= level:
            return there, 0  # always accepted
        if angle < 0:
            low = angle
        else:
            high = angle
        angle = low + (high - low) * uniform(1)
