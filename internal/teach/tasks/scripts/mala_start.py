TARGET = 0.574


def mean(start, delta):
    # 1. Lean uphill, along start.gradient.
    return start.w


def log_q(to, start, delta):
    # 2. The log density of proposing `to` from `start`.
    #    Use sum(), and ** 2 for a square.
    return 0


def step(here, delta):
    there = at(mean(here, delta) + sqrt(delta) * normal())
    # 3. Bring in log_q, for the way back and the way there.
    log_ratio = there.log_density - here.log_density
    return there, log_ratio
