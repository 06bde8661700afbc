"""Memory that a sampler's draws are written in and posted from, with no further copy."""

import numpy as np

from gradlab.basis import Array

SLAB_BYTES = 8 << 20


class Room:
    """Hands out the rows of one slab after another."""

    def __init__(self, width: int) -> None:
        self._shape = 1 + SLAB_BYTES // (8 * width), width
        self._free: Array = np.ones(self._shape)
        self._spare: Array | None = None

    def prepare(self) -> None:
        """Another thread calls this. The first write to new memory is slow, and should not be the sampler's."""
        if self._spare is None:
            self._spare = np.ones(self._shape)

    def free_rows(self) -> Array:
        if not len(self._free):
            spare, self._spare = self._spare, None
            self._free = np.empty(self._shape) if spare is None else spare
        return self._free

    def claim(self, count: int) -> Array:
        """Takes the first of the free rows for good."""
        claimed, self._free = self._free[:count], self._free[count:]
        return claimed
