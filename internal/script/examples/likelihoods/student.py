"""Student's t noise, whose heavy tails let a fit pass outliers by. It is not log-concave."""

from gradlab.script import *

NU = 4  # the degrees of freedom: a whole number, for draw


def log_likelihood(x, y, sigma=1.0):
    z = (y - x) / sigma
    peak = lgamma((NU + 1) / 2) - lgamma(NU / 2) - log(NU * pi) / 2 - log(sigma)
    return peak - (NU + 1) / 2 * log1p(z * z / NU)


def expected(x):
    return x


def draw(x, sigma):
    chi_square = 0
    for _ in range(NU):
        chi_square += normal(1) ** 2
    return x + sigma * normal(1) / sqrt(chi_square / NU)
