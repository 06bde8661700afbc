"""A banana: a is normal, and b lies close to a parabola in a."""


def log_density(a, b):
    bend = a**2 / 3 - 1
    return -((a / 1.5) ** 2) / 2 - ((b - bend) / 0.4) ** 2 / 2
