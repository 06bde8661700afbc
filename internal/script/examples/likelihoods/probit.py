"""Probit regression: y is 1 with probability Φ(x), and otherwise 0."""

from gradlab.script import *


def log_likelihood(x, y):
    # log_ndtr is log Φ, and stays finite far into the tail.
    if y == 1:
        return log_ndtr(x)
    return log_ndtr(-x)


def expected(x):
    return exp(log_ndtr(x))


def draw(x):
    return 1 if x + normal(1) > 0 else 0
