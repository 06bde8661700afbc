"""Neal's funnel: b is normal with sd 3, and a is normal with variance exp(b)."""


def log_density(a, b):
    return -((b / 3) ** 2) / 2 - a**2 * exp(-b) / 2 - b / 2
