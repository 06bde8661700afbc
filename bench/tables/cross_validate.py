"""Cross-validates gradlab's default model on public tables, against a GLM and scikit-learn's Gaussian process.

The loss is the root mean square error, or for classes the log loss. It prints Markdown. Words choose tables by name.
"""

import argparse
import warnings
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import rivals
from public_tables import CLASSES, COUNTS, TABLES, Table
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import log_loss
from sklearn.model_selection import KFold, StratifiedKFold
from subject import gradlab

Folds = list[tuple[np.ndarray, np.ndarray]]
SAVED = Path(".venv/results/tables")


def loss(kind: str, y: np.ndarray, prediction: np.ndarray) -> float:
    if kind == CLASSES:
        return log_loss(y, prediction.clip(0, 1))  # scikit-learn's own can pass 1 by rounding
    return float(np.sqrt(np.mean((y - prediction) ** 2)))


def calibration(y: np.ndarray, chances: np.ndarray) -> str:
    """Sets the mean probability of the likeliest class beside how often that class is right, with Spiegelhalter's z."""
    sure, right = chances.max(axis=1), np.unique(y)[chances.argmax(axis=1)] == y
    z = np.sum((right - sure) * (1 - 2 * sure)) / np.sqrt(np.sum((1 - 2 * sure) ** 2 * sure * (1 - sure)))
    return f"{sure.mean():.0%} sure, {right.mean():.0%} right, z = {z:.1f}"


def predictions_of(rival: Callable, table: Table, frame: pd.DataFrame, folds: Folds, reuse: bool) -> np.ndarray:
    path = SAVED / f"{table.name}-{rival.__name__}.npy"
    if not (reuse and path.exists()):
        SAVED.mkdir(parents=True, exist_ok=True)
        np.save(path, np.concatenate([rival(table.kind, *rivals.split(frame, *fold)) for fold in folds]))
    return np.load(path)


def measure(table: Table, options: argparse.Namespace) -> dict[str, float]:
    """Prints a table's row, and returns gradlab's loss over that of each rival."""
    frame = table.load()
    splitter = StratifiedKFold if table.kind == CLASSES else KFold
    folds = list(splitter(5, shuffle=True, random_state=0).split(frame, frame.iloc[:, -1]))
    y = frame.iloc[np.concatenate([new for _, new in folds]), -1].to_numpy()
    against = [rivals.glm] if table.kind == COUNTS else [rivals.glm, rivals.gaussian_process]
    losses = {r.__name__: loss(table.kind, y, predictions_of(r, table, frame, folds, options.reuse)) for r in against}

    answers = [gradlab(options.program, table.kind, frame.iloc[fitted], frame.iloc[new]) for fitted, new in folds]
    prediction = np.concatenate([a.prediction for a in answers])
    own = loss(table.kind, y, prediction)
    if table.kind == CLASSES:
        honesty = calibration(y, prediction)
    else:
        honesty = f"{np.concatenate([a.covered for a in answers]).mean():.1%} covered"
    cells = [
        table.name,
        f"{len(frame):,} × {frame.shape[1] - 1}",
        Counter(a.kernel for a in answers).most_common(1)[0][0],
        f"{own:.4g}",
        *(f"{losses[name]:.4g}" if name in losses else "" for name in ("glm", "gaussian_process")),
        f"{own / min(losses.values()):.2f}",
        honesty,
        f"{sum(a.reliable for a in answers)} of 5",
    ]
    print(f"| {' | '.join(cells)} |", flush=True)
    return {name: own / theirs for name, theirs in losses.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=lambda path: str(Path(path).resolve()), help="gradlab's command line")
    parser.add_argument("words", nargs="*")
    parser.add_argument("--reuse", action="store_true", help=f"take the rivals' last predictions from {SAVED}")
    options = parser.parse_intermixed_args()
    warnings.simplefilter("ignore", ConvergenceWarning)  # an idle input's lengthscale goes to its bound

    print("| table | rows × inputs | usual kernel | gradlab | GLM | scikit-learn | over the better | | reliable |")
    print("|---|--:|---|--:|--:|--:|--:|---|--:|")
    chosen = [t for t in TABLES if not options.words or any(word in t.name for word in options.words)]
    ratios = pd.DataFrame([measure(table, options) for table in chosen])
    for name, column in ratios.items():
        print(f"\nAgainst {name}, the geometric mean of the ratios is {np.exp(np.log(column).mean()):.3f}.")


if __name__ == "__main__":
    main()
