"""The model and the random numbers that a script's tools refer to."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from gradlab.model import Model


class Noise(Protocol):
    """What a chain needs of a numpy.random.Generator."""

    def standard_normal(self, size: int, /) -> Any: ...
    def random(self, size: int, /) -> Any: ...


@dataclass(frozen=True)
class Context:
    model: Model
    noise: Noise


_active: ContextVar[Context] = ContextVar("gradlab")

# A script that is run by itself gets a standard normal in two dimensions.
_standalone = Context(Model([1, 1], lambda x: (0.0, np.zeros(2))), np.random.default_rng(1))


def current() -> Context:
    return _active.get(_standalone)


@contextmanager
def using(context: Context) -> Iterator[None]:
    """Runs a script's code in a context. As in gradlab, an overflow or a NaN is no error."""
    token = _active.set(context)
    try:
        with np.errstate(all="ignore"):
            yield
    finally:
        _active.reset(token)
