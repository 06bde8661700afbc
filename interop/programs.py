"""Runs gradlab and R."""

import json
import subprocess
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).resolve().parent.parent


def run(*command: str | Path, folder: Path = ROOT) -> str:
    """Returns a command's standard output, and fails with its messages."""
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode == 0, f"{' '.join(map(str, command))}\n{done.stdout}{done.stderr}"
    return done.stdout


def rscript(name: str, *arguments: str | Path) -> None:
    run("Rscript", "--vanilla", ROOT / "interop" / name, *arguments)


def diagnose(files: Iterable[Path]) -> pd.DataFrame:
    """Returns gradlab's diagnostics, with a row for each variable."""
    return pd.DataFrame(json.loads(run("gradlab", "diagnose", "--json", *files))).set_index("variable")
