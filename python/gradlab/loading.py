"""Gets a target from a server, or from the files of `gradlab target`."""

import io
import json
import os
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from gradlab.errors import Error
from gradlab.local import default_server
from gradlab.server import Server
from gradlab.tables import table_of, upload
from gradlab.targets import Target


def target(data: Any, *, server: Server | None = None, **settings: Any) -> Target:
    """The posterior of a data set, by its name, or of a table: a file's path, or a data frame.

    A data set takes `grid` and the fields of a spec's model, as in `target("pima", lengthscale=3)`.
    A table takes the flags of `gradlab run`, as in `target("cars.csv", response="mpg", inputs=["hp", "wt"])`.
    `likelihood` may be the path of a script.
    """
    settings = {name: value for name, value in settings.items() if value is not None}
    if (script := os.fspath(settings.get("likelihood", ""))).endswith(".py"):
        settings.update(likelihood="script", source=Path(script).read_text(encoding="utf-8-sig"))
    table = table_of(data)
    server = server or default_server()
    notes: list[str] = []
    if table:
        added = upload(server, *table, settings)
        spec, notes = {"dataset": added["dataset"]}, added["notes"] or []
    else:
        grid = {"grid": settings.pop("grid")} if "grid" in settings else {}
        spec = {"dataset": data, "model": settings, **grid}
    with zipfile.ZipFile(io.BytesIO(server.request("POST", "/api/target.zip", spec))) as files:
        loaded = _read(files.read, server)
    loaded.notes = notes
    return loaded


def load_target(path: str | os.PathLike[str], *, server: Server | None = None) -> Target:
    """Reads a folder that `gradlab target` wrote, or a target.zip. It needs no server until it is raced.

    A likelihood's script is run as any Python is, so load only a target that you trust.
    """
    path = Path(path).expanduser()
    try:
        if not path.is_file():
            return _read(lambda name: (path / name).read_bytes(), server)
        with zipfile.ZipFile(path) as files:
            return _read(files.read, server)
    except (KeyError, ValueError, EOFError, zipfile.BadZipFile) as error:
        raise Error(f"{path} is not what `gradlab target` writes, or is damaged: {error!r}") from None


def _read(file: Callable[[str], bytes], server: Server | None) -> Target:
    description = json.loads(file("target.json"))
    with np.load(io.BytesIO(file("target.npz"))) as arrays:
        return Target(description, dict(arrays), server)
