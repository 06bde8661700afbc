"""Races samplers in Python against gradlab's."""

import json
import os
import re
import zlib
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import quote

import numpy as np

from gradlab.clock import one_blas_thread
from gradlab.entries import Draws, Entry, pieces_of
from gradlab.errors import Error
from gradlab.feed import Feed
from gradlab.local import default_server
from gradlab.notebook import showing
from gradlab.posting import MAX_WAITING_BYTES, Batch, Poster
from gradlab.results import Result
from gradlab.room import Room
from gradlab.run import Run
from gradlab.targets import Target

Racer = str | os.PathLike[str] | Mapping[str, Any] | Callable[..., Any] | Draws | Entry


def race(
    target: Target,
    samplers: Sequence[Racer] | Mapping[str, Racer],
    *,
    chains: int = 4,
    burn_in: int = 1000,
    draws: int = 5000,
    seed: int = 1,
    name: str | None = None,
    show: bool = True,
    **spec: Any,
) -> Result:
    """Races samplers on a target while the dashboard shows it, and returns when the verdict is in.

    `samplers` is a list, or a dict by label, of:

    - a generator `f(target, rng)` that yields a v at each iteration, burn-in included;
    - a function `f(target, rng, iterations)` that returns an array with a row for each;
    - `Draws` that are ready, or an `Entry`;
    - one of ours: a name, a script's path, or a sampler's spec such as `{"name": "mgrad", "delta": 0.5}`.

    A function is called once for each chain, and generators take turns, so it keeps its state in local variables.
    Further keywords go into the run's spec, as `start="prior"` does.
    """
    if not isinstance(target, Target):
        raise TypeError(f'race takes a target first, such as gradlab.target("pima"), not a {type(target).__name__}')
    entries, feeds = [], []
    for label, racer in _labelled(samplers).items():
        if callable(racer) or isinstance(racer, Draws | Entry):
            entry = racer if isinstance(racer, Entry) else Entry(racer)
            lengths = _lengths(entry, {"chains": chains, "burn_in": burn_in, "draws": draws})
            entries.append({"name": "outside", "label": label, **lengths})
            feeds.append((label, entry, lengths))
        else:
            entries.append({**_spec_of(racer), "label": label})

    server = target.server or default_server()
    spec |= {"samplers": entries, "chains": chains, "burn_in": burn_in, "draws": draws, "seed": seed}
    created = json.loads(server.request("POST", "/api/runs", target.description["spec"] | spec))
    run = Run(server, created["id"], created["token"])
    try:
        if name is not None:
            run.request("PATCH", "", {"name": name})
        with showing(run, show):
            _post_all(run, target, [feed for each in feeds for feed in _feeds(*each, target, seed)])
            return Result(run)
    except BaseException:
        with suppress(Error):
            run.request("POST", "/stop")
        raise


def _labelled(samplers: Sequence[Racer] | Mapping[str, Racer]) -> dict[str, Racer]:
    if isinstance(samplers, Mapping):
        return dict(samplers)
    labelled: dict[str, Racer] = {}
    racers: Sequence[Any] = samplers if isinstance(samplers, list | tuple) else [samplers]
    for racer in racers:
        label = stem = _name_of(racer)
        count = 1
        while label in labelled:
            count += 1
            label = f"{stem}-{count}"
        labelled[label] = racer
    return labelled


def _name_of(racer: Any) -> str:
    if isinstance(racer, Mapping):
        return str(racer.get("label") or racer.get("name"))
    if isinstance(racer, Entry):
        return _name_of(racer.sampler)
    if isinstance(racer, str | os.PathLike):
        name = Path(racer).name.removesuffix(".py")
    else:
        function = getattr(racer, "func", racer)  # within a functools.partial
        name = getattr(function, "__name__", type(function).__name__).replace("<lambda>", "")
    return re.sub(r"[^\w .=+()-]", "", name)[:36].strip("_") or "mine"


def _spec_of(racer: Any) -> Mapping[str, Any]:
    if isinstance(racer, Mapping):
        return racer
    if not isinstance(racer, str | os.PathLike):
        raise TypeError(f"a {type(racer).__name__} cannot race; give ready draws as gradlab.Draws(v=…) or Draws(x=…)")
    if os.fspath(racer).endswith(".py"):
        return {"name": "script", "source": Path(racer).read_text(encoding="utf-8-sig")}
    return {"name": os.fspath(racer)}


def _lengths(entry: Entry, of_race: dict[str, int]) -> dict[str, int]:
    own = {name: getattr(entry, name) for name in of_race if getattr(entry, name) is not None}
    if not isinstance(entry.sampler, Draws):
        return of_race | own
    ready, burn_in = entry.sampler.by_chain(), entry.burn_in or 0
    longest = max(len(chain.values) for chain in ready)
    if own.get("chains", len(ready)) != len(ready) or burn_in >= longest:
        raise ValueError(f"these Draws are {len(ready)} chains of {longest} iterations, which does not suit {own}")
    return {"chains": len(ready), "burn_in": burn_in, "draws": longest - burn_in} | own


def _feeds(label: str, entry: Entry, lengths: dict[str, int], target: Target, seed: int) -> list[Feed]:
    length = lengths["burn_in"] + lengths["draws"]
    if isinstance(entry.sampler, Draws):
        sources = [(piece for piece in [ready]) for ready in entry.sampler.by_chain()]
    else:
        streams = np.random.default_rng([seed % 2**64, zlib.crc32(label.encode())]).spawn(lengths["chains"])
        sources = [pieces_of(entry.sampler, target, rng, length) for rng in streams]
    measured = not isinstance(entry.sampler, Draws)
    return [Feed(label, chain, pieces, length, measured) for chain, pieces in enumerate(sources, 1)]


def _post_all(run: Run, target: Target, feeds: list[Feed]) -> None:
    """Gives each turn to the chain that is furthest behind, so that an entry that ends early has level chains."""
    poster = Poster(run, target.description["id"], {feed.label for feed in feeds}, Room(target.dim))
    causes: dict[str, str] = {}
    try:
        with one_blas_thread():
            while going := [feed for feed in feeds if not feed.ended]:
                feed = min(going, key=lambda feed: feed.iterations / feed.length)
                try:
                    feed.take_turn(target, poster)
                except Exception as error:
                    causes[feed.label] = f"{type(error).__name__}: {error}"
                    raise
                poster.wait(0 if feed.ended else MAX_WAITING_BYTES)  # a refusal must not wait out the next chain
        for feed in feeds:  # a server that crashed after a chain's last batch now says what it lost
            poster.add(Batch.empty(feed.label, feed.chain, feed.iterations))
        poster.wait()
    except Error:
        if causes or run.describe()["state"] != "stopped":  # from the dashboard, which is no error
            raise
    finally:
        try:
            with suppress(Error):
                poster.wait()
        finally:
            poster.close()
        _end(run, feeds, poster.refusals | causes)


def _end(run: Run, feeds: list[Feed], causes: dict[str, str]) -> None:
    for label in dict.fromkeys(feed.label for feed in feeds):
        with suppress(Error):
            run.request(
                "POST", f"/entries/{quote(label, safe='')}/end", {"error": causes[label]} if label in causes else {}
            )
    for feed in feeds:
        feed.pieces.close()
