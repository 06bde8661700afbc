"""Poisson counts: x is the logarithm of their rate."""

from gradlab.script import *


def log_likelihood(x, y):
    return y * x - exp(x) - lgamma(y + 1)


def expected(x):
    return exp(x)


def draw(x):
    rate = exp(x)
    if rate > 200:
        # So large a count is nearly normal. The last term gives it the right skewness.
        z = normal(1)
        return floor(rate + sqrt(rate) * z + (z * z + 2) / 6)
    # Count the arrivals, whose waits are exponential, until the time is up.
    count, time = 0, -log(uniform(1))
    while time < rate:
        count, time = count + 1, time - log(uniform(1))
    return count
