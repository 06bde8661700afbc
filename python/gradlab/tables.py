"""Adds a user's own table to a server's data sets."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from gradlab.errors import Error
from gradlab.server import Server

# The route passes over a setting that it does not know, so a slip of the pen would give another model.
SETTINGS = {
    *("response", "inputs", "text", "aside", "exposure", "trials", "positive", "raw_inputs", "holdout"),
    *("name", "header", "decimal", "dates", "sheet", "grid", "window", "settings"),
    *("likelihood", "source", "parameters", "noise", "size", "df", "prior_mean"),
    *("kernel", "lengthscale", "lengthscales", "variance", "period", "along"),
}


def table_of(data: Any) -> tuple[str, bytes] | None:
    """Returns a table's name and bytes, or None for the name of a data set."""
    if isinstance(data, str | os.PathLike):
        path = Path(data).expanduser()
        # A data set's name may have a point too, as regression-0.01 does.
        if data == path.name and not path.suffix[1:2].isalpha():
            return None
        return path.name, path.read_bytes()
    if hasattr(data, "to_csv"):
        # pandas. An index with a name was a column, such as a series' dates.
        return "frame.csv", data.to_csv(index=any(name is not None for name in data.index.names)).encode()
    if hasattr(data, "write_csv"):  # Polars
        return "frame.csv", data.write_csv().encode()
    raise TypeError(f"a target takes a data set's name, a file's path or a data frame, not a {type(data).__name__}")


def upload(server: Server, name: str, content: bytes, settings: Mapping[str, Any]) -> Any:
    query: dict[str, Any] = {"name": name}
    for key, value in settings.items():
        if key not in SETTINGS:
            raise Error(f"{key}: a table has no such setting; it takes {', '.join(sorted(SETTINGS))}")
        if isinstance(value, Mapping):
            query[key] = ",".join(f"{parameter}={number}" for parameter, number in value.items())
        elif np.ndim(value) and key in ("inputs", "text"):
            query["input" if key == "inputs" else key] = list(value)  # repeated, so that a name may have a comma
        elif np.ndim(value):
            query[key] = ",".join(map(str, value))
        elif key == "header" and isinstance(value, bool):
            query[key] = "yes" if value else "no"
        elif value is not False:
            query[key] = value
    added = json.loads(server.request("POST", "/api/data", content, query=query))
    server.token = added.get("token") or server.token  # in a classroom, it opens the private data set
    return added
