TARGET = 0.574


def mean(start, delta):
    return start.w + delta / 2 * start.gradient


def log_q(to, start, delta):
    miss = to.w - mean(start, delta)
    return -sum(miss**2) / (2 * delta)


def step(here, delta):
    there = at(mean(here, delta) + sqrt(delta) * normal())
    log_ratio = there.log_density - here.log_density
    log_ratio += log_q(here, there, delta)
    log_ratio -= log_q(there, here, delta)
    return there, log_ratio
