"""Products with U, the prior's eigenvectors."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Basis:
    """U for every field at once, as `basis @ w` and `d @ basis`. Fields lie one after another in w and in x.

    On a square grid, U is a few small blocks and a fold that adds up their mirror images.
    """

    __array_ufunc__ = None  # so that NumPy leaves `d @ basis` to us

    def __init__(self, description: Mapping[str, Any], arrays: Mapping[str, Array]) -> None:
        self.shape: tuple[int, int] = description["n"], description["rank"]
        self._fields: int = description["fields"]
        self._blocks = [arrays[name] for name in description["basis"].get("blocks") or []]
        if self._blocks:
            self._index, self._weight = arrays["fold_index"].astype(np.intp).T.copy(), arrays["fold_weight"].T.copy()
            self._in_w = _spans([block.shape[1] for block in self._blocks])
            self._in_fold = _spans([block.shape[0] for block in self._blocks])
        else:
            self._dense = arrays["U"]

    def lift(self, w: Any, xp: Any = np) -> Any:
        """U w along the last axis, with NumPy or jax.numpy as xp."""
        if self._fields == 1:
            return self._lift_field(w, xp)
        lead = w.shape[:-1]
        return self._lift_field(w.reshape(-1, self.shape[1] // self._fields), xp).reshape(*lead, self.shape[0])

    def _lift_field(self, w: Any, xp: Any) -> Any:
        if not self._blocks:
            return w @ self._dense.T
        folded = xp.concatenate(
            [w[..., span] @ block.T for block, span in zip(self._blocks, self._in_w, strict=True)], -1
        )
        return (self._weight * folded[..., self._index]).sum(-2)

    def _project_on_grid(self, d: Array) -> Array:
        folded = np.bincount(self._index.ravel(), (self._weight * d).ravel(), self._in_fold[-1].stop)
        return np.concatenate([folded[span] @ block for block, span in zip(self._blocks, self._in_fold, strict=True)])

    def __matmul__(self, w: Array) -> Array:
        x: Array = self.lift(np.asarray(w))
        return x

    def __rmatmul__(self, d: Array) -> Array:
        d = np.asarray(d)
        if self._blocks:
            return np.concatenate([self._project_on_grid(field) for field in d.reshape(self._fields, -1)])
        return d @ self._dense if self._fields == 1 else (d.reshape(self._fields, -1) @ self._dense).ravel()


def _spans(sizes: list[int]) -> list[slice]:
    return [slice(end - size, end) for size, end in zip(sizes, np.cumsum(sizes).tolist(), strict=True)]
