"""Dual numbers, with which a likelihood that was written for one row is run and differentiated on many at once."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from gradlab import special


class RowsDiffer(Exception):
    """The script asked for one answer, as `if` and `range` do. `keys` has each row's."""

    def __init__(self, keys: Any) -> None:
        self.keys = keys


def _larger(a: Any, b: Any) -> Any:
    return (1 + np.sign(a - b)) / 2  # at a corner, the mean of the two sides


# The derivatives of a function by each argument, given the arguments and the result. Any other function has steps.
_PARTIALS: dict[Any, tuple[Callable[..., Any], ...]] = {
    np.add: (lambda a, b, r: 1, lambda a, b, r: 1),
    np.subtract: (lambda a, b, r: 1, lambda a, b, r: -1),
    np.multiply: (lambda a, b, r: b, lambda a, b, r: a),
    np.divide: (lambda a, b, r: 1 / b, lambda a, b, r: -r / b),
    np.power: (
        lambda a, b, r: np.where(b == 0, 0, b * a ** (b - 1)),
        lambda a, b, r: np.where(r == 0, 0, r * np.log(a)),
    ),
    np.remainder: (lambda a, b, r: 1, lambda a, b, r: -(a // b)),
    np.logaddexp: (lambda a, b, r: np.exp(a - r), lambda a, b, r: np.exp(b - r)),
    np.maximum: (lambda a, b, r: _larger(a, b), lambda a, b, r: _larger(b, a)),
    np.minimum: (lambda a, b, r: _larger(b, a), lambda a, b, r: _larger(a, b)),
    np.negative: (lambda a, r: -1,),
    np.positive: (lambda a, r: 1,),
    np.absolute: (lambda a, r: np.sign(a),),
    np.sqrt: (lambda a, r: 0.5 / r,),
    np.exp: (lambda a, r: r,),
    np.expm1: (lambda a, r: np.exp(a),),
    np.log: (lambda a, r: 1 / a,),
    np.log1p: (lambda a, r: 1 / (1 + a),),
    np.sin: (lambda a, r: np.cos(a),),
    np.cos: (lambda a, r: -np.sin(a),),
    np.tan: (lambda a, r: 1 + r * r,),
    np.tanh: (lambda a, r: 1 - r * r,),
    special.lgamma: (lambda a, r: special.digamma(a),),
    special.log_ndtr: (lambda a, r: np.exp(-a * a / 2 - r) / np.sqrt(2 * np.pi),),
}

# Truth is 1.0 or 0.0 here, so that a comparison can be added or multiplied.
_LOGICAL: dict[Any, Any] = {np.bitwise_and: np.logical_and, np.bitwise_or: np.logical_or, np.invert: np.logical_not}


class Dual(NDArrayOperatorsMixin):
    """A number for each row, and its derivative in x. The slope is None where it does not depend on x."""

    def __init__(self, value: Any, slope: Any = None) -> None:
        self.value, self.slope = np.asarray(value, dtype=float), slope
        self.logarithm: Callable[[], Any] | None = None
        """Works it out without the value, which far in a tail overflows, or rounds to 0 or 1."""

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **_: Any) -> "Dual":
        # `out` is passed over, so += makes a new value.
        first = dual(inputs[0])
        if first.logarithm and ufunc in (np.log, np.log1p):
            return dual(first.logarithm() if ufunc is np.log else np.logaddexp(0, first.logarithm()))
        result = apply(_LOGICAL.get(ufunc, ufunc), *inputs)
        result.logarithm = _logarithm_of(ufunc, first, dual(inputs[-1]))
        return result

    def __bool__(self) -> bool:
        return bool(_shared(self.value != 0))

    def __index__(self) -> int:
        return int(_shared(np.trunc(self.value)))


def _logarithm_of(ufunc: Any, a: Any, b: Any) -> Callable[[], Any] | None:
    """Covers what gradlab keeps finite: exp, and sums, products, quotients, powers and complements of it."""
    if ufunc is np.exp:
        return lambda: a
    if not (a.logarithm or b.logarithm):
        return None
    if ufunc is np.power and a.logarithm:
        return lambda: b * np.log(a)
    if not all(each.logarithm or (each.slope is None and np.all(each.value > 0)) for each in (a, b)):
        return None
    if ufunc is np.subtract and a.slope is None and np.all(a.value == 1) and np.all(b.value <= 1):
        return lambda: np.log(-np.expm1(np.log(b)))
    combine = {np.add: np.logaddexp, np.multiply: np.add, np.divide: np.subtract}.get(ufunc)
    return (lambda: combine(np.log(a), np.log(b))) if combine else None


def _shared(keys: Any) -> Any:
    if len(np.unique(keys)) > 1:
        raise RowsDiffer(keys)
    return keys.flat[0]


def dual(value: Any) -> Dual:
    return value if isinstance(value, Dual) else Dual(value)


def apply(function: Any, *inputs: Any) -> Dual:
    """The chain rule."""
    arguments = [dual(each) for each in inputs]
    values = [each.value for each in arguments]
    result = Dual(function(*values))
    for partial, argument in zip(_PARTIALS.get(function, ()), arguments, strict=False):
        if argument.slope is not None:
            # A side that a branch left flat stays so, even where the next function is infinitely steep.
            term = np.where(argument.slope == 0, 0, partial(*values, result.value) * argument.slope)
            result.slope = term if result.slope is None else result.slope + term
    return result


def where(condition: Any, yes: Any, no: Any) -> Dual:
    chosen, sides = dual(condition).value != 0, (dual(yes), dual(no))
    slopes = [0.0 if side.slope is None else side.slope for side in sides]
    return Dual(np.where(chosen, sides[0].value, sides[1].value), np.where(chosen, slopes[0], slopes[1]))
