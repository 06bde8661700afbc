"""Turns the MATLAB files of the paper's authors into the CSV files that `gradlab reproduce --data-from` reads."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.io import loadmat

Table = tuple[str, list[str], NDArray[np.float64]]


def regressions(path: Path) -> Iterator[Table]:
    content = loadmat(path)
    for noise, inputs, response in zip(["1", "0.1", "0.01"], content["XX"].flat, content["YY"].flat, strict=False):
        yield f"regression-{noise}", ["s1", "y"], np.column_stack([inputs.ravel(), response.ravel()])


def grids(path: Path) -> Iterator[Table]:
    fine = loadmat(path)["Y"].reshape(64, 64)
    for counts in (fine, fine.reshape(32, 2, 32, 2).sum(axis=(1, 3))):
        cells = np.indices(counts.shape).reshape(2, -1).T
        yield f"cox-{len(counts)}", ["i", "j", "y"], np.column_stack([cells, counts.ravel()])


def classes(path: Path) -> Iterator[Table]:
    rows = loadmat(path)["X"].astype(np.float64)
    rows[:, -1] = rows[:, -1] == rows[:, -1].max()  # some are labelled 1 and 2
    yield path.stem, [f"s{k}" for k in range(1, rows.shape[1])] + ["y"], rows


READERS = {"regressinformlik": regressions, "TestData64": grids} | dict.fromkeys(
    ["australian", "german", "heart", "pima", "ripley"], classes
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, help="a folder that has the .mat files somewhere within it")
    parser.add_argument("target", type=Path, help="the folder to write")
    options = parser.parse_args()
    found = {path.stem: path for path in options.source.rglob("*.mat") if path.stem in READERS}
    if not found:
        parser.error(f"{options.source} has none of {', '.join(name + '.mat' for name in READERS)}")
    options.target.mkdir(parents=True, exist_ok=True)
    for stem, read in READERS.items():
        if stem not in found:
            print(f"{stem}.mat is not there")
            continue
        for name, columns, rows in read(found[stem]):
            np.savetxt(options.target / f"{name}.csv", rows, "%.17g", ",", header=",".join(columns), comments="")
            print(f"{name}.csv has {len(rows):,} rows")


if __name__ == "__main__":
    main()
