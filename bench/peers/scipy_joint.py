"""agrad-z-joint in NumPy and SciPy, with Cholesky factors, for the squared-exponential kernel."""

import math

import numpy as np
from numpy_peer import likelihood
from problem import Array, Problem
from scipy.linalg.blas import dtrmv, dtrsv
from scipy.linalg.lapack import dpotrf

Factors = tuple[Array, Array]


def sample(p: Problem, delta: float, iterations: int) -> Array:
    """Returns the draws of θ. LAPACK is called directly, in place, so that nothing is checked or copied."""
    rng, evaluate, n = np.random.Generator(np.random.SFC64(1)), likelihood(p), len(p.y)
    distances, diagonal, spread = np.asfortranarray(p.squared_distances), np.diag_indices(n), math.sqrt(delta / 2)

    def factorise(theta: Array, into: Factors) -> Factors:
        c, k = into
        np.multiply(distances, -0.5 * math.exp(-theta[0]), out=c)
        c += theta[1]
        np.exp(c, out=c)
        c[diagonal] += 1e-8
        k[:] = c
        k[diagonal] += delta / 2
        return dpotrf(c, lower=1, clean=0, overwrite_a=1)[0], dpotrf(k, lower=1, clean=0, overwrite_a=1)[0]

    def log_marginal(theta: Array, factors: Factors, z: Array) -> float:
        white = dtrsv(factors[1], z, lower=1)
        return -white @ white / 2 - np.log(factors[1].diagonal()).sum() - theta @ theta / 2

    x, theta = np.zeros(n), np.array([2.4, 1.1])
    f, d = evaluate(x)
    spare = np.empty_like(distances), np.empty_like(distances)
    current = factorise(theta, (np.empty_like(distances), np.empty_like(distances)))
    draws, thetas = np.empty((iterations, n)), np.empty((iterations, 2))
    for t in range(iterations):
        for moves_theta in (False, True):
            z = x + delta / 2 * d + spread * rng.standard_normal(n)
            proposed, factors, ratio = theta, current, 0.0
            if moves_theta:
                proposed = theta + math.sqrt(0.2) * rng.standard_normal(2)
                factors = factorise(proposed, spare)
                ratio = log_marginal(proposed, factors, z) - log_marginal(theta, current, z)
            prior_draw = dtrmv(factors[0], rng.standard_normal(n), lower=1)
            q = z - prior_draw - spread * rng.standard_normal(n)
            y = prior_draw + q - delta / 2 * dtrsv(factors[1], dtrsv(factors[1], q, lower=1), lower=1, trans=1)
            next_f, next_d = evaluate(y)
            ratio += next_f - f + (z - y - delta / 4 * next_d) @ next_d - (z - x - delta / 4 * d) @ d
            if math.log(rng.random()) < ratio:
                x, f, d = y, next_f, next_d
                if moves_theta:
                    theta, current, spare = proposed, factors, current
        draws[t], thetas[t] = x, theta
    return thetas
