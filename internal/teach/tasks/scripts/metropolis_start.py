TARGET = 0.234  # delta is tuned to this acceptance rate


def step(here, delta):
    # 1. Add noise to here.w. normal() is a vector of it,
    #    and its variance should be delta.
    there = at(here.w)

    # 2. Give the logarithm of the ratio r. Each point
    #    has its own log_density, like here.log_density.
    log_ratio = 0

    return there, log_ratio
