"""Two modes: an equal mixture of two normals, each with sd 0.5."""


def log_density(a, b):
    left = -((a + 2.5) ** 2 + (b + 1.2) ** 2) / (2 * 0.5**2)
    right = -((a - 2.5) ** 2 + (b - 1.2) ** 2) / (2 * 0.5**2)
    return logaddexp(left, right)
