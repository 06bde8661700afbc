TARGET = 0.234


def step(here, delta):
    there = at(here.w + sqrt(delta) * normal())
    log_ratio = there.log_density - here.log_density
    return there, log_ratio
