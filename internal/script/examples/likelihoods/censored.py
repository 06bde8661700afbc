"""Gaussian noise, where some responses are known only to be at least y.

The table needs a column called censored, with 1 on those rows and 0 on the rest.
sigma has a default value, so it is fitted.
"""

from gradlab.script import *


def log_likelihood(x, y, censored, sigma=1.0):
    z = (y - x) / sigma
    if censored:
        return log_ndtr(-z)
    return -z * z / 2 - log(sigma) - log(2 * pi) / 2


def expected(x):
    return x


def draw(x, sigma):
    # This is the response before any censoring.
    return x + sigma * normal(1)
