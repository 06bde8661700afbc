"""Small targets as `gradlab target` exports them, and races on them."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from programs import run

TABLE = ["--data=table.csv", "--response=y", "--kernel=se", "--lengthscale=1", "--variance=1"]
MODELS = {
    "gaussian": ["--dataset=motorcycle"],
    "logistic": ["--dataset=ripley"],
    "poisson": [*TABLE, "--likelihood=poisson", "--exposure=years", "--prior-mean=0.5"],
    "softmax": [*TABLE, "--likelihood=softmax"],
}


def table(likelihood: str) -> str:
    rng, s = np.random.default_rng(1), np.linspace(0, 6, 36)
    if likelihood == "poisson":
        years = rng.uniform(0.5, 3, len(s)).round(2)
        return "s,years,y\n" + "".join(map("{},{},{}\n".format, s, years, rng.poisson(years * np.exp(np.sin(s)))))
    classes = np.array(["low", "middle", "high"])[np.digitize(s + rng.normal(size=len(s)), [2, 4])]
    return "s,y\n" + "".join(map("{},{}\n".format, s, classes))


@dataclass
class Target:
    """The folder has what `gradlab target` wrote, and commands run in it."""

    folder: Path
    flags: list[str]

    @cached_property
    def facts(self) -> dict[str, Any]:
        return json.loads((self.folder / "target.json").read_text())

    @cached_property
    def arrays(self) -> dict[str, Any]:
        return dict(np.load(self.folder / "target.npz"))

    @cached_property
    def basis(self) -> Any:
        return self.arrays["U"] * np.sqrt(self.arrays["gamma"])

    def race(self, *entries: str, per: str = "seconds") -> dict[str, dict[str, Any]]:
        """Returns each sampler's result, by its label."""
        flags = ["--samplers=split-hmc", "--chains=2", "--draws=1000", f"--per={per}", "--json"]
        flags += [f"--outside={entry}" for entry in entries]
        result = json.loads(run("gradlab", "run", *self.flags, *flags, folder=self.folder))
        return {sampler["label"]: sampler for sampler in result["samplers"]}

    def describe(self, label: str, files: list[str], **costs: Any) -> str:
        """Writes an entry's JSON file, and returns its name."""
        (self.folder / f"{label}.json").write_text(json.dumps({"label": label, "files": files, **costs}))
        return f"{label}.json"


def export(likelihood: str, folder: Path, *flags: str) -> Target:
    folder.mkdir(exist_ok=True)
    if TABLE[0] in MODELS[likelihood]:
        (folder / "table.csv").write_text(table(likelihood))
    target = Target(folder, [*MODELS[likelihood], *flags])
    run("gradlab", "target", *target.flags, "--out=.", folder=folder)
    assert target.facts["likelihood"] == likelihood
    return target
