"""Logistic regression: x is the log-odds that y is 1."""

from gradlab.script import *


def log_likelihood(x, y):
    return y * x - log1p(exp(x))


def expected(x):
    return expit(x)


def draw(x):
    return 1 if uniform(1) < expit(x) else 0
