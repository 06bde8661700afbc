"""Makes the exports that the other programs load."""

import json
import re
import zipfile
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from programs import ROOT, run

# The manual's tables follow the program's own list.
SAMPLER_TABLES = re.findall(
    r"<!-- (?:samplers|beyond) -->(.*?)<!-- end -->", (ROOT / "docs/samplers.md").read_text(), re.DOTALL
)
SAMPLERS = re.findall(r"^\| `(.+?)`", "".join(SAMPLER_TABLES), re.MULTILINE)

TWO_CLASSES = "s,y\n0,a\n1,a\n2,b\n3,a\n4,b\n5,b\n"
THREE_CLASSES = "s,y\n0,a\n1,a\n2,b\n3,c\n4,b\n5,c\n"


@dataclass(frozen=True)
class Run:
    """A run of gradlab. Without a table, it is one that the tests of internal/report make and keep."""

    labels: list[str]
    chains: int
    table: str = ""
    # The entries of its spec, where they are more than the labels.
    entries: list[dict[str, str | float]] | None = None


ODD_LABEL = "δ = 0.5 (fixed_param diag_e)"
RUNS = {
    "every": Run(SAMPLERS, chains=2, table=TWO_CLASSES),
    "softmax": Run(["mgrad", "pcnl-gibbs"], chains=3, table=THREE_CLASSES),
    "single": Run(["mgrad", "ellipt"], chains=1, table=TWO_CLASSES),
    "labels": Run(
        ["mgrad", "mgrad-2", ODD_LABEL],
        chains=11,
        table=TWO_CLASSES,
        entries=[{"name": "mgrad"}, {"name": "mgrad"}, {"name": "mgrad", "label": ODD_LABEL, "delta": 0.5}],
    ),
    # Steps this small leave each chain near its own start.
    "disagreeing": Run(["pcn"], chains=4, table=TWO_CLASSES, entries=[{"name": "pcn", "delta": 1e-4}]),
    "stopped": Run(["mgrad"], chains=3),
    "hamiltonian": Run(["tree", "static"], chains=2),
}
CASES = [f"{name}/{label}" for name, settings in RUNS.items() for label in settings.labels]
CASES_WITH_OUT = [case for case in CASES if RUNS[case.split("/")[0]].table]


@dataclass(frozen=True)
class Export:
    """One sampler's files: those of --stan, and that of --out."""

    stan: list[Path]
    out: Path

    def chains(self) -> list[pd.DataFrame]:
        """Reads the files of --stan as plain CSV."""
        return [pd.read_csv(file, comment="#") for file in self.stan]


def sample(settings: Run, archive: Path, folder: Path) -> None:
    entries = settings.entries or [{"name": label} for label in settings.labels]
    spec = {"samplers": entries, "chains": settings.chains, "burn_in": 300, "draws": 400, "start": "prior"}
    (folder / "spec.json").write_text(json.dumps(spec))
    (folder / "table.csv").write_text(settings.table)
    run("gradlab", "run", "--spec=spec.json", "--data=table.csv", "--out=out", "--stan", archive, folder=folder)


def make_exports(home: Path) -> dict[str, Export]:
    """Returns the export of each of CASES."""
    run("go", "test", "./internal/report", "-count=1", "-run=Stan", f"-keep-zips={home}")
    exports = {}
    for name, settings in RUNS.items():
        folder, archive = home / name, home / f"{name}.zip"
        folder.mkdir()
        if settings.table:
            sample(settings, archive, folder)
        with zipfile.ZipFile(archive) as files:
            files.extractall(folder / "stan")
        for label in settings.labels:
            stan = [folder / "stan" / f"{label}-{chain}.csv" for chain in range(1, settings.chains + 1)]
            exports[f"{name}/{label}"] = Export(stan, folder / "out" / f"{label}.csv")
    return exports
