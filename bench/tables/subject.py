"""Runs gradlab on one fold as a user would, with no settings."""

import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from public_tables import CLASSES


@dataclass(frozen=True)
class Answer:
    # As the rivals give it.
    prediction: np.ndarray
    # Whether each new response is inside its 95% interval. Classes have none.
    covered: np.ndarray
    kernel: str
    reliable: bool


def probabilities(lines: pd.DataFrame, classes: np.ndarray, notes: list[str]) -> np.ndarray:
    if "class" in lines:
        return lines.pivot(index="row", columns="class", values="response_mean")[classes].to_numpy()
    chance = lines["response_mean"].to_numpy()
    if any(f'"{classes[0]}" became 1' in note for note in notes):
        chance = 1 - chance
    return np.column_stack([1 - chance, chance])


def gradlab(program: str, kind: str, fitted: pd.DataFrame, new: pd.DataFrame) -> Answer:
    with tempfile.TemporaryDirectory() as folder:
        fitted.to_csv(Path(folder, "table.csv"), index=False)
        new.iloc[:, :-1].to_csv(Path(folder, "new.csv"), index=False)
        flags = ["--data", "table.csv", "--response", fitted.columns[-1], "--predict", "new.csv"]
        command = [program, "run", *flags, "--predictions", "predictions.csv", "--json"]
        done = subprocess.run(command, check=False, cwd=folder, capture_output=True, text=True)
        if done.returncode != 0:
            raise RuntimeError(done.stderr)
        result, lines = json.loads(done.stdout), pd.read_csv(Path(folder, "predictions.csv"))

    reliable = next(s["reliable"] for s in result["samplers"] if s["label"] == result["files_from"])
    kernel, y = result["spec"]["model"]["kernel"], new.iloc[:, -1].to_numpy()
    if kind == CLASSES:
        chances = probabilities(lines, np.unique(fitted.iloc[:, -1]), result["data_notes"])
        return Answer(chances, np.empty(0), kernel, reliable)
    covered = (lines["predictive_lower"].to_numpy() <= y) & (y <= lines["predictive_upper"].to_numpy())
    return Answer(lines["response_mean"].to_numpy(), covered, kernel, reliable)
