"""Barker: draw a jump for each coordinate, and let the gradient pick its sign."""

from gradlab.script import *

TARGET = 0.574


def log_q(to, start):
    return -sum(logaddexp(0, -(to.w - start.w) * start.gradient))


def step(here, delta):
    jump = sqrt(delta * gamma) * normal()
    uphill = uniform() < expit(jump * here.gradient)
    there = at(here.w + where(uphill, jump, -jump))
    ratio = there.log_density - here.log_density
    return there, ratio + log_q(here, there) - log_q(there, here)
