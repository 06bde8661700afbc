"""Stan's NUTS, through the CmdStan of tools/with-cmdstan."""

import hashlib
import json
import os
import re
import subprocess
from functools import cache
from pathlib import Path

import numpy as np
from entries import Peer
from problem import ROOT, VENV, load

MODELS = VENV / "stan-models"
MAKE = 'make -C "$CMDSTAN" "$@"'
MAKE_OPTIONS = ["STAN_NO_RANGE_CHECKS=true", "STANCFLAGS=--O1", "CXXFLAGS_OPTIM=-march=native -fno-math-errno -DNDEBUG"]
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


@cache
def compiled(source: str) -> Path:
    """Data sets whose programs differ only in their comments share one, which is kept for later runs."""
    code = re.sub(r"//.*", "", source)
    program = MODELS / f"model_{hashlib.sha256(code.encode()).hexdigest()[:12]}"
    if not program.with_suffix(".stan").exists():
        MODELS.mkdir(exist_ok=True)
        program.with_suffix(".stan").write_text(code)
    quietly(ROOT / "tools/with-cmdstan", "sh", "-c", MAKE, "make", *MAKE_OPTIONS, program)
    return program


def run(source: str, data: Path, settings: str, seed: int, folder: Path) -> None:
    arguments = ["sample", *settings.split(), "data", f"file={data}", "random", f"seed={seed}"]
    quietly(compiled(source), *arguments, "output", "refresh=0", "sig_figs=6", folder=folder)


def whitened(dataset: str, burn_in: int, draws: int) -> Peer:
    """The exported program, without the block that turns v into x, which no other peer is timed for."""
    target = load(dataset).folder
    source = (target / "model.stan").read_text().partition("generated quantities")[0]

    def sample(seed: int, folder: Path) -> Path:
        run(source, target / "data.json", f"num_warmup={burn_in} num_samples={draws} save_warmup=1", seed, folder)
        return folder

    return sample


def joint(dataset: str, burn_in: int, draws: int, folder: Path) -> tuple[Path, float, dict[str, float]]:
    """Returns its file, its seconds after burn-in, which would take an unfair share of so short a run, and θ's means."""
    p, data, output = load(dataset), folder / "data.json", folder / "output.csv"
    n, width = p.inputs.shape
    data.write_text(json.dumps({"n": n, "width": width, "inputs": p.inputs.tolist(), "y": p.y.astype(int).tolist()}))
    run(
        Path(__file__).with_name("joint.stan").read_text(), data, f"num_warmup={burn_in} num_samples={draws}", 1, folder
    )
    text = output.read_text()
    header, *rows = (line for line in text.splitlines() if not line.startswith("#"))
    means = dict(zip(header.split(","), np.loadtxt(rows, delimiter=",").mean(axis=0), strict=True))
    (seconds,) = re.findall(r"([\d.]+) seconds \(Sampling\)", text)
    return output, float(seconds), {name: means[name] for name in ("theta.1", "theta.2")}
