"""The vectors that a script sees."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike


class Vector(np.ndarray):
    """A NumPy array for which `a += b` makes a new one, so that a point that shares it is left as it was."""

    def _not_in_place(self, other: object) -> Any:
        return NotImplemented  # Python then tries a = a + b

    __iadd__ = __isub__ = __imul__ = __itruediv__ = __ifloordiv__ = _not_in_place
    __ipow__ = __imod__ = __iand__ = __ior__ = _not_in_place  # type: ignore[assignment, unused-ignore]

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return as_value(array)

    def __array_function__(self, func: Callable[..., Any], types: Any, args: Any, kwargs: Any) -> Any:
        result = super().__array_function__(func, types, args, kwargs)
        return as_value(result) if isinstance(result, np.ndarray) else result


def as_value(values: ArrayLike) -> Any:
    """Returns a Vector, or a NumPy number for one without a dimension."""
    array = np.asarray(values)
    return array.view(Vector) if array.ndim else array[()]


def frozen(values: ArrayLike) -> Vector:
    """Returns a copy whose elements cannot be set."""
    vector = np.array(values, dtype=float).view(Vector)
    vector.flags.writeable = False
    return vector
