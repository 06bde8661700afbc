"""Stan's NUTS, through conda-forge's CmdStan, which is installed and compiled on first use."""

import csv
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from chain import Chain, Sampler
from problem import VENV, Array, load

VERSION = "2.39.0"
PREFIX, MODELS = VENV / "stan", VENV / "stan-models"
MAKE_OPTIONS = [
    f"CXX={PREFIX}/bin/x86_64-conda-linux-gnu-c++",
    "CXX_TYPE=gcc",
    "STAN_NO_RANGE_CHECKS=true",
    "STANCFLAGS=--O1",
    "CXXFLAGS_OPTIM=-march=native -fno-math-errno -DNDEBUG",
]
# Without these, glibc returns each large temporary matrix to the system, and the joint model takes 40% longer.
KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(32 << 20), "MALLOC_TRIM_THRESHOLD_": str(1 << 30)}


def quietly(*command: str | Path, folder: Path | None = None) -> None:
    done = subprocess.run(
        command,
        check=False,
        cwd=folder,
        env=os.environ | KEEP_MEMORY,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    if done.returncode:
        raise SystemExit(f"{done.stdout}\n{command[0]} failed")


def install() -> None:
    if any(PREFIX.glob(f"conda-meta/cmdstan-{VERSION}-*.json")):
        return
    if not shutil.which("micromamba"):
        raise SystemExit("Stan's rows need micromamba on the PATH, to install CmdStan from conda-forge")
    print(f"Installing CmdStan {VERSION}.", file=sys.stderr)
    channel = ["--override-channels", "--channel", "conda-forge"]
    quietly("micromamba", "create", "--yes", "--prefix", PREFIX, *channel, f"cmdstan={VERSION}")


@cache
def compiled(model: str) -> Path:
    install()
    source, copy = Path(__file__).with_name(f"{model}.stan"), MODELS / f"{model}.stan"
    if not (copy.exists() and copy.read_bytes() == source.read_bytes()):
        MODELS.mkdir(exist_ok=True)
        shutil.copyfile(source, copy)  # make writes its products beside the source
    quietly(PREFIX / "bin" / "make", "-C", PREFIX / "bin" / "cmdstan", *MAKE_OPTIONS, MODELS / model)
    return MODELS / model


def run(model: str, data: dict[str, Any], burn_in: int, draws: int, seed: int) -> tuple[Array, dict[str, float], int]:
    """Returns parameters × draws, the seconds of each phase by Stan's own clock, and the leaps of both."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "data.json").write_text(json.dumps(data))
        arguments = f"sample num_warmup={burn_in} num_samples={draws} data file=data.json random seed={seed}"
        quietly(compiled(model), *arguments.split(), "output", "refresh=0", "sig_figs=6", folder=folder)
        text = (folder / "output.csv").read_text()
        (profile,) = csv.DictReader((folder / "profile.csv").read_text().splitlines())
    header, *rows = (line for line in text.splitlines() if not line.startswith("#"))
    parameters = [i for i, column in enumerate(header.split(",")) if not column.endswith("__")]
    seconds = {phase: float(time) for time, phase in re.findall(r" ([\d.]+) seconds \((\S+)\)", text)}
    # Stan also takes a gradient at the start of each path, which is no leap.
    leaps = int(profile["autodiff_calls"]) - burn_in - draws
    return np.loadtxt(rows, delimiter=",", usecols=parameters).T, seconds, leaps


def whitened(dataset: str, burn_in: int, draws: int) -> Sampler:
    p = load(dataset)
    n, rank = p.basis.shape
    data = {"n": n, "rank": rank, "basis": p.basis.tolist(), "y": p.y.astype(int).tolist()}
    data |= {"counts": int(p.likelihood == "poisson"), "log_rate": p.log_rate}

    def sample(seed: int) -> Chain:
        v, seconds, leaps = run("whitened", data, burn_in, draws, seed)
        return Chain(p.basis @ v, burn_in, seconds["Total"], leaps)

    return sample


def joint(dataset: str, burn_in: int, draws: int) -> Sampler:
    """Its seconds leave out burn-in, which would take an unfair share of so short a run."""
    p = load(dataset)
    n, width = p.inputs.shape
    data = {"n": n, "width": width, "inputs": p.inputs.tolist(), "y": p.y.astype(int).tolist()}

    def sample(seed: int) -> Chain:
        parameters, seconds, leaps = run("joint", data, burn_in, draws, seed)
        return Chain(parameters[:2], burn_in, seconds["Sampling"], leaps)

    return sample
