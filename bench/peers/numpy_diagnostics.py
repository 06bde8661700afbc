"""The FFTs and sorts that the final diagnostics take in NumPy, and nothing else."""

import numpy as np
from problem import Array


def autocovariances(x: Array) -> Array:
    spectrum = np.fft.rfft(x, 2 * x.shape[-1])
    return np.fft.irfft(spectrum.real**2 + spectrum.imag**2)


def ffts_and_sorts(draws: Array) -> None:
    """draws is components × draws, for one chain. Blocks of components keep the work in the cache."""
    for top in range(0, len(draws), 8):
        block = draws[top : top + 8]
        autocovariances(block)  # Geyer's ESS
        for _ in ("bulk", "lower tail", "upper tail", "mean"):
            autocovariances(block.reshape(len(block), 2, -1))
        np.argsort(block)  # ranks
        np.argsort(np.abs(block - block[:, :1]))  # folded ranks
