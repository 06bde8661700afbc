"""A ring: the distance from the origin is near 2.5."""


def log_density(a, b):
    radius = sqrt(a**2 + b**2)
    return -(((radius - 2.5) / 0.2) ** 2) / 2
