"""What a race showed."""

import io
import os
import re
import zipfile
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

import numpy as np

from gradlab.basis import Array
from gradlab.errors import optional
from gradlab.local import default_server
from gradlab.ranking import Ranking, extension
from gradlab.run import Run
from gradlab.server import Server

# CmdStan's columns, with ArviZ's names and types. lp__ is left out, since gradlab's has no prior in it.
_ARVIZ_STATISTICS = {
    "divergent__": ("diverging", bool),
    "treedepth__": ("tree_depth", int),
    "n_leapfrog__": ("n_steps", int),
    "energy__": ("energy", float),
    "accept_stat__": ("acceptance_rate", float),
}


class Figure:
    """One of the dashboard's plots. It shows in a notebook."""

    def __init__(self, run: Run, plot: str, options: dict[str, Any]) -> None:
        self._run, self._plot, self._options = run, plot, options
        self.svg = self._file("svg").decode()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a .svg, .pdf or .png file."""
        Path(path).write_bytes(self._file(extension(path, "svg", "pdf", "png")))

    def __repr__(self) -> str:
        return f"<gradlab figure {self._plot}>"

    def _repr_svg_(self) -> str:
        return self.svg

    def _file(self, form: str) -> bytes:
        return self._run.request("GET", f"/figures/{quote(self._plot, safe='')}.{form}", **self._options)


class Result:
    """A run that has ended. Tables, figures and draws are fetched from its server when they are asked for."""

    def __init__(self, run: Run) -> None:
        self._run, self.id = run, run.id
        self.json: dict[str, Any] = run.wait()
        """The result as the API gives it."""
        self.verdict: str = self.json["verdict"]
        """By seconds. `ranking(per).verdict` is by any cost."""
        self.winner: str | None = self.json["winner"]
        self.samplers: dict[str, dict[str, Any]] = {each["label"]: each for each in self.json["samplers"]}
        """Each sampler's figures, by its label."""
        self.agrees: dict[str, bool | None] = {label: each["agrees"] for label, each in self.samplers.items()}
        """Whether its means and standard deviations agree with the reference; None if that was not checked."""
        self.warnings: dict[str, str] = {
            label: each["warning"] for label, each in self.samplers.items() if each.get("warning")
        }
        """Why a sampler has no place."""

    @property
    def url(self) -> str:
        """Its page on the dashboard."""
        return self._run.url

    def ranking(self, per: str = "seconds") -> Ranking:
        """The ranking by `seconds`, `gradients`, or another of gradlab's costs."""
        return Ranking(self._run, per)

    def figure(self, plot: str = "ranking", **options: Any) -> Figure:
        """A plot by its name, such as trace, acf or departure. The options are the query of the run's page."""
        return Figure(self._run, plot, options)

    def draws(self, label: str | None = None) -> Array:
        """A sampler's x after burn-in, as chains × draws × n. With no label, it is the one that gradlab trusts most."""
        return self._variables(label)["x"]

    def to_arviz(self, label: str | None = None) -> Any:
        """The same for ArviZ, with divergences: an InferenceData under 0.x, and a DataTree under 1.x."""
        arviz, variables = optional("arviz", "Result.to_arviz"), self._variables(label)
        groups = {"posterior": {name: values for name, values in variables.items() if not name.endswith("__")}}
        for column, (name, kind) in _ARVIZ_STATISTICS.items():
            if column in variables and np.isfinite(variables[column]).all():
                groups.setdefault("sample_stats", {})[name] = variables[column][..., 0].astype(kind)
        return arviz.from_dict(**groups) if arviz.__version__.startswith("0.") else arviz.from_dict(groups)

    def __repr__(self) -> str:
        return repr(self.ranking())

    def _repr_html_(self) -> str:
        return self.ranking()._repr_html_()

    def _variables(self, label: str | None) -> dict[str, Array]:
        """Reads CmdStan's layout, which has the statistics too, into chains × draws × values for each name."""
        with zipfile.ZipFile(io.BytesIO(self._run.request("GET", "/draws.zip", sampler=label))) as files:
            chains = []
            for name in files.namelist():
                if name.endswith(".csv"):
                    with io.TextIOWrapper(files.open(name), encoding="utf-8") as file:
                        lines = (line for line in file if not line.startswith("#"))
                        names = np.array(re.sub(r"\.\d+", "", next(lines).strip()).split(","))
                        chains.append(np.loadtxt(lines, delimiter=",", ndmin=2))
        table = np.stack(chains)
        return {name: table[..., names == name] for name in dict.fromkeys(names.tolist())}


def result(run: str, *, server: Server | None = None) -> Result:
    """Opens a stored run by its id, or by the link to its page, and waits for it to end."""
    # A link's port was of the server at that time, so only its id is used.
    return Result(Run(server or default_server(), urlsplit(run).path.rstrip("/").rpartition("/")[2]))
