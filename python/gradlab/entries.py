"""What can enter a race from Python."""

import inspect
import os
from collections.abc import Callable, Generator, Iterator
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from gradlab.basis import Array
from gradlab.chain import Sampler
from gradlab.targets import Target


@dataclass(frozen=True, eq=False, kw_only=True)
class Draws:
    """Draws of v, or else of x, with what is known of them.

    In a race's list they are a whole entry, as chains × iterations × values, and each cost is a number or one for
    each chain. A function may also return or yield them, for its own chain; the costs of what it yields add up.
    """

    v: Any = None
    x: Any = None
    seconds: ArrayLike | None = None
    """A chain's time, burn-in included."""
    gradients: ArrayLike | None = None
    """A chain's evaluations of the target, burn-in included."""
    divergent: Any = None
    tree_depth: Any = None
    log_density: Any = None
    """With v, gradlab holds it to its own, up to a constant, and so finds draws of another target."""

    def __post_init__(self) -> None:
        if (self.v is None) == (self.x is None):
            raise TypeError("Draws takes either v or x")

    @property
    def values(self) -> Any:
        values = self.x if self.v is None else self.v
        return np.asarray(values) if hasattr(values, "__array__") else values  # a list's chains may differ in length

    @property
    def statistics(self) -> dict[str, Any]:
        """Those that were given, by their names in the API."""
        named = {"divergent": self.divergent, "tree_depth": self.tree_depth, "log_density": self.log_density}
        return {name: values for name, values in named.items() if values is not None}

    def by_chain(self) -> "list[Draws]":
        if not len(self.values):
            raise ValueError("Draws has no draws")
        if np.ndim(self.values[0]) == 0:
            raise ValueError("Draws takes chains × iterations × values, or iterations × values for one chain")
        if np.ndim(self.values[0]) == 1:
            return [self]
        count = len(self.values)
        fields = {"x" if self.v is None else "v": self.values, **self.statistics}
        for name, cost in ("seconds", self.seconds), ("gradients", self.gradients):
            if cost is not None:
                fields[name] = cost if np.ndim(cost) else [cost] * count
        for name, values in fields.items():
            if len(values) != count:
                raise ValueError(f"{name}: has {len(values)} rows, but there are {count} chains")
        return [Draws(**{name: values[chain] for name, values in fields.items()}) for chain in range(count)]


@dataclass(frozen=True)
class Entry:
    """A function or Draws, with lengths of its own.

    `burn_in` counts the first iterations that are not draws. For a function it is the race's, and for Draws 0.
    """

    sampler: Callable[..., Any] | Draws
    _: KW_ONLY
    chains: int | None = None
    burn_in: int | None = None
    draws: int | None = None


class Script:
    """A script's file as a generator of draws under NumPy, at a fixed delta. It is run as any Python is."""

    def __init__(self, path: str | os.PathLike[str], delta: float) -> None:
        self._path, self._delta = Path(path), delta
        self._source = self._path.read_text(encoding="utf-8-sig")
        self.__name__ = self._path.stem

    def __call__(self, target: Target, rng: np.random.Generator) -> Iterator[Array]:
        sampler = Sampler(self._source, target.model, rng, str(self._path))
        scale, here = np.sqrt(np.asarray(target.model.gamma)), target.model.at(np.zeros(target.dim))
        while True:
            here = sampler.step(here, self._delta).point
            yield np.asarray(here.w) / scale


def pieces_of(
    function: Callable[..., Any], target: Target, rng: np.random.Generator, iterations: int
) -> Generator[Any, None, None]:
    """Calls a function when its first draws are wanted. What it returns is one piece, unless it is an iterator."""
    try:
        inspect.signature(function).bind(target, rng)
        arguments: tuple[Any, ...] = target, rng
    except (TypeError, ValueError):
        arguments = target, rng, iterations
    made = function(*arguments)
    if isinstance(made, Iterator):
        yield from made
    else:
        yield made
