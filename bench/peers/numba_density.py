"""The whitened log density and its gradient, in float32 and one pass over the basis, as C functions for nutpie."""

import math
from typing import Any

import numba
import numpy as np
from numba import types
from problem import Problem

BLOCK = 4  # rows that stay in the first-level cache between the two products
LANES = 32  # rows are padded to a multiple of this, so that the vector loops leave no remainder
DOUBLES = types.CPointer(types.double)


@numba.njit(fastmath=True, inline="always")
def row_likelihood(x: Any, y: Any, counts: bool, log_rate: Any) -> Any:
    """One row's f and its derivative."""
    if counts:
        expected = math.exp(x + log_rate)
        return y * x - expected, y - expected
    odds = math.exp(x)
    total = np.float32(1) + odds
    return y * x - math.log(total), y - odds / total


@numba.njit(fastmath=True, error_model="numpy")
def likelihood(basis: Any, y: Any, counts: bool, log_rate: Any, v: Any, gradient: Any) -> float:
    """Returns f, and adds its gradient in v."""
    f = 0.0
    for i in range(0, len(y), BLOCK):
        row0, row1, row2, row3 = basis[i], basis[i + 1], basis[i + 2], basis[i + 3]
        x0 = x1 = x2 = x3 = np.float32(0)
        for j in range(len(v)):
            x0 += row0[j] * v[j]
            x1 += row1[j] * v[j]
            x2 += row2[j] * v[j]
            x3 += row3[j] * v[j]
        f0, d0 = row_likelihood(x0, y[i], counts, log_rate)
        f1, d1 = row_likelihood(x1, y[i + 1], counts, log_rate)
        f2, d2 = row_likelihood(x2, y[i + 2], counts, log_rate)
        f3, d3 = row_likelihood(x3, y[i + 3], counts, log_rate)
        f += f0 + f1 + f2 + f3
        for j in range(len(v)):
            gradient[j] += d0 * row0[j] + d1 * row1[j] + d2 * row2[j] + d3 * row3[j]
    return f


def log_density(p: Problem) -> Any:
    n, rank = p.basis.shape
    # Rows of zeros add only a constant to f.
    basis = np.ascontiguousarray(np.pad(p.basis, ((0, -n % BLOCK), (0, -rank % LANES))), np.float32)
    y = np.pad(p.y, (0, -n % BLOCK)).astype(np.float32)
    counts, log_rate, width = p.likelihood == "poisson", np.float32(p.offset), basis.shape[1]

    @numba.cfunc(types.int64(types.uint64, DOUBLES, DOUBLES, DOUBLES, types.voidptr))
    def density(_size: int, position: Any, gradient: Any, value: Any, _data: Any) -> int:
        v, pull, prior = np.zeros(width, np.float32), np.zeros(width, np.float32), 0.0
        for j in range(rank):
            v[j] = position[j]
            prior -= position[j] * position[j] / 2
        value[0] = prior + likelihood(basis, y, counts, log_rate, v, pull)
        for j in range(rank):
            gradient[j] = pull[j] - position[j]
        return 0 if math.isfinite(value[0]) else 4  # nutpie's code for a density that is not finite

    return density


@numba.cfunc(types.int64(types.uint64, types.uint64, DOUBLES, DOUBLES, types.voidptr))
def keep_position(size: int, _kept_size: int, position: Any, kept: Any, _data: Any) -> int:
    for j in range(size):
        kept[j] = position[j]
    return 0
