"""Gaussian noise about x. sigma has a default value, so it is fitted."""

from gradlab.script import *


def log_likelihood(x, y, sigma=1.0):
    z = (y - x) / sigma
    return -z * z / 2 - log(sigma) - log(2 * pi) / 2


def expected(x):
    return x


def draw(x, sigma):
    return x + sigma * normal(1)
