def log_density(a, b):
    """Up to a constant. Return -inf where the density is zero."""
    wave = 1.2 * sin(1.5 * a)
    return -((a / 1.8) ** 2) / 2 - ((b - wave) / 0.4) ** 2 / 2
