"""Holds folders of `gradlab target` to sums and kernels that are written here, with none of gradlab's code."""

import csv
import json
import math
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

lgamma = np.vectorize(math.lgamma)


def log_likelihood(name: str, eta: Any, arrays: Any, p: dict[str, float]) -> Any:
    """Takes a row of eta for each field. It may be complex, which gives the derivative."""
    y = arrays["y"]
    if name == "softmax":
        return eta[y.astype(int), np.arange(len(y))] - np.log(np.exp(eta).sum(axis=0))
    eta = eta[0]
    if name == "gaussian":
        return -((y - eta) ** 2) / (2 * p["noise"]) - np.log(2 * np.pi * p["noise"]) / 2
    if name == "student":
        df, width = p["df"], p["df"] * p["noise"]
        peak = lgamma((df + 1) / 2) - lgamma(df / 2) - np.log(np.pi * width) / 2
        return peak - (df + 1) / 2 * np.log(1 + (y - eta) ** 2 / width)
    if name in ("logistic", "binomial"):
        n = arrays["trials"] if name == "binomial" else np.ones(len(y))
        return lgamma(n + 1) - lgamma(y + 1) - lgamma(n - y + 1) + y * eta - n * np.log(1 + np.exp(eta))
    if name == "poisson":
        return y * eta - np.exp(eta) - lgamma(y + 1)
    if name == "negative-binomial":
        r = p["size"]
        ways = lgamma(y + r) - lgamma(r) - lgamma(y + 1)
        return ways + r * np.log(r) + y * eta - (y + r) * np.log(r + np.exp(eta))
    assert name == "script", f"{name} is not covered here"
    return -(((y - eta - arrays["column_offset"]) / p["width"]) ** 2) / 2 - np.log(p["width"])


def basis(target: Any, arrays: Any) -> Any:
    if target["basis"]["kind"] == "dense":
        return arrays["U"]
    columns, start = [], 0
    for part, name in enumerate(target["basis"]["blocks"]):
        columns.append(arrays["fold_weight"][:, [part]] * arrays[name][arrays["fold_index"][:, part] - start])
        start += len(arrays[name])
    U = np.hstack(columns)
    if "U" in arrays:
        assert_array_equal(U, arrays["U"])
    return U


def load(folder: str) -> tuple[Any, Any, Any]:
    """Returns target.json, the arrays and U, once the checks are found to be right."""
    target, arrays = json.loads(Path(folder, "target.json").read_bytes()), dict(np.load(Path(folder, "target.npz")))
    assert {name: list(a.shape) for name, a in arrays.items()} == {k: a["shape"] for k, a in target["arrays"].items()}
    U, root, fields = basis(target, arrays), np.sqrt(arrays["gamma"]), target["fields"]
    assert (target["n"], target["rank"]) == (fields * U.shape[0], fields * U.shape[1])
    assert len(target["checks"]) == 4
    rounding = 1e-9 + 1e-14 * np.abs(arrays["y"]).sum() * 30  # log y! is large, and cancels
    for check in target["checks"]:
        v = np.array(check["v"])
        eta = (v.reshape(fields, -1) * root) @ U.T + arrays["offset"]
        steps = [eta + 1e-30j * (np.arange(fields) == k)[:, None] for k in range(fields)]
        terms = np.array([log_likelihood(target["likelihood"], e, arrays, target["parameters"]) for e in steps])
        assert_allclose(check["log_density"], terms[0].real.sum() - v @ v / 2, 1e-11, rounding, equal_nan=False)
        gradient = ((terms.imag * 1e30) @ U * root).ravel() - v
        assert_allclose(check["gradient"], gradient, 1e-9, rounding, equal_nan=False)
    return target, arrays, U


def column(rows: list[dict[str, str]], described: Any) -> Any:
    if "level" in described:
        return np.array([row[described["column"]] == described["level"] for row in rows], float)
    cells = [row[described["name"]] for row in rows]
    if described.get("unit") == "days since 1970":
        return np.array(cells, "datetime64[D]").astype(float)
    values = np.array(cells, float)
    return described["west"] + (values - described["west"]) % 360 if "west" in described else values


def kernel(term: Any, inputs: list[Any], raw: Any) -> Any:
    name, names, scales = term["kernel"], [i["name"] for i in inputs], np.array([i["scale"] for i in inputs])
    if name == "covariance":
        return np.loadtxt("matrix.csv", delimiter=",")
    if name == "periodic":
        t = raw[:, names.index(term["along"])]
        return np.exp(-2 * np.sin(np.pi * (t[:, None] - t) / term["period"]) ** 2 / term["lengthscale"] ** 2)
    lengths = np.array([v or np.inf for v in term.get("lengthscales", [term.get("lengthscale")] * len(inputs))])
    a = ((raw - [i["centre"] for i in inputs]) / scales - term.get("centre", 0)) / lengths
    if "sphere" in term:
        east, north = np.radians(raw).T
        places = np.array([np.cos(north) * np.sin(east), np.cos(north) * np.cos(east), np.sin(north)]).T
        a = np.degrees(places) / (scales * lengths)[[0, 0, 1]]
    if name == "linear":
        return 1 + a @ a.T
    r = np.sqrt(((a[:, None] - a) ** 2).sum(axis=2))
    return {
        "se": np.exp(-(r**2) / 2),
        "exponential": np.exp(-r),
        "matern32": (1 + 3**0.5 * r) * np.exp(-(3**0.5) * r),
        "matern52": (1 + 5**0.5 * r + 5 * r**2 / 3) * np.exp(-(5**0.5) * r),
    }[name]


def counted(points: list[dict[str, str]], model: Any) -> list[dict[str, str]]:
    side, names = model["grid"]["side"], [i["name"] for i in model["inputs"]]
    a, b = (column(points, {"name": name}) for name in "ab")
    counts = np.histogram2d(a, b, side, model["grid"]["window"])[0]
    return [dict(zip([*names, "count"], map(str, (*cell, n)), strict=True)) for cell, n in np.ndenumerate(counts)]


def rebuild(folder: str) -> None:
    """Builds the posterior from a run's result and the rows alone, and compares the target with it."""
    target, arrays, U = load(folder)
    result = json.loads(Path(folder, "result.json").read_bytes())
    model = result["model"]
    assert model == target["model"]
    with open(target["dataset"].removesuffix(".csv") + ".csv") as file:
        rows = [row for i, row in enumerate(csv.DictReader(file), 2) if i not in model.get("held_out", [])]
    if "window" in model.get("grid", {}):
        rows = counted(rows, model)

    raw = np.array([column(rows, described) for described in model["inputs"]]).T
    C = sum(term["variance"] * kernel(term, model["inputs"], raw) for term in model["terms"])
    C = C + model["jitter"] * np.eye(len(rows))
    eigenvalues, dropped = np.linalg.eigvalsh(C)[::-1], model["dropped"]
    assert U.shape[1] + dropped["directions"] == len(rows) == model["rows"]
    assert_allclose(np.sort(arrays["gamma"])[::-1], eigenvalues[: U.shape[1]], 1e-7, 1e-11 * eigenvalues[0])
    assert_allclose((U * arrays["gamma"]) @ U.T, C, 0, 1e-6 * C.max())  # U may have been float32
    assert_allclose(
        arrays["inputs"], (raw - [i["centre"] for i in model["inputs"]]) / [i["scale"] for i in model["inputs"]]
    )

    cells = [row[model["response"]["name"]] for row in rows]
    assert_array_equal(arrays["y"], [model["classes"].index(c) if "classes" in model else float(c) for c in cells])
    exposure = model.get("exposure", {"value": 1})
    sizes = (
        column(rows, {"name": exposure["column"]})
        if "column" in exposure
        else exposure.get("values", exposure.get("value"))
    )
    assert_allclose(np.exp(arrays["offset"]), np.exp(model["prior_mean"] + model["mu"]) * np.array(sizes), 1e-12)
    if "trials" in model:
        assert_array_equal(arrays["trials"], column(rows, {"name": model["trials"]}))

    # The run's draws are of the form U w + prior_mean, and its f is the likelihood up to a constant.
    draws = np.loadtxt(Path(folder, "pcn.csv"), delimiter=",", skiprows=1)
    x = draws[:, 3:].reshape(len(draws), target["fields"], -1) - target["prior_mean"]
    assert_allclose(x @ U @ U.T, x, 0, 1e-5 * np.abs(x).max())
    f = [log_likelihood(target["likelihood"], one + arrays["offset"], arrays, target["parameters"]).sum() for one in x]
    assert np.ptp(f - draws[:, 2]) < 1e-3


def stan(folders: list[str]) -> None:
    """Holds x.csv, which has each target's x at its second check, to the arrays."""
    with open("x.csv") as file:
        draw = next(csv.DictReader(line for line in file if not line.startswith("#")))
    for number, folder in enumerate(folders):
        target, arrays, U = load(folder)
        w = np.reshape(target["checks"][1]["v"], (target["fields"], -1)) * np.sqrt(arrays["gamma"])
        x = [float(draw[f"x_of{number}.{i + 1}"]) for i in range(target["n"])]
        assert_allclose(x, (w @ U.T).ravel() + target["prior_mean"], 1e-10, 1e-10, err_msg=folder)


if __name__ == "__main__":
    if sys.argv[1] == "threshold":
        assert ["U" in load(folder)[1] for folder in sys.argv[2:]] == [True, False]
    elif sys.argv[1] == "stan":
        stan(sys.argv[2:])
    else:
        for folder in sys.argv[2:]:
            print(folder, flush=True)
            rebuild(folder)
