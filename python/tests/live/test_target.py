import json
import pickle
import re
import sys

import numpy as np
import pandas as pd
import pytest
from helpers import EXAMPLES, ROOT, command

import gradlab
from gradlab import tables

AWKWARD_SCRIPT = """
import numpy as xp
from gradlab.script import *

def log_likelihood(x, y, n, shape=2.0):
    total = (0, -0.5, -1)[int(y) % 3] * xp.tanh(x) + (y > 1) * sin(x) / 9
    for k in range(int(n) % 3):
        total += -abs(x - k) / 7
    if x > 0.3 and not y == 0:
        total -= (x - 0.3) ** 2
    mean = shape * exp(x)
    total += where((y > 0) & (x < 9), lgamma(y + mean) - xp.lgamma(mean), 0 * floor(x)) + min(x, 0.25) / 5
    return total + sum((mean * log(expit(0.5)), -dot((y, 1), (1, sqrt(1 + x * x)))))
"""

# Under a wide prior, p rounds to 0 and to 1.
TAILS_SCRIPT = """
def log_likelihood(x, y):
    p, q = expit(x), 1 / (1 + exp(-x))
    return y * log(p * q**2) + (1 - y) * log(1 - q) - log1p(exp(20 * x)) / 100 + y * log(1 - exp(-exp(x)))
"""


def frame():
    rng = np.random.default_rng(1)
    t, n = np.linspace(0, 6, 60), rng.integers(3, 12, 60)
    return pd.DataFrame(
        {
            "t": t,
            "n": n,
            "level": 20 + np.sin(t) + rng.normal(0, 0.3, 60),
            "censored": rng.integers(0, 2, 60),
            "count": rng.poisson(n * np.exp(np.sin(t)) / 3),
            "hits": rng.binomial(n, 0.5 + np.sin(t) / 3),
            "kind": np.array(["a", "b", "c"])[(t // 2 + (rng.random(60) < 0.2)).astype(int) % 3],
        }
    )


def own(response, **settings):
    return gradlab.target(frame(), response=response, inputs=["t"], kernel="se", lengthscale=1, variance=1, **settings)


CASES = {
    "gaussian": lambda: own("level", likelihood="gaussian"),
    "student": lambda: own("level", likelihood="student", df=4),
    "logistic": lambda: gradlab.target("ripley", lengthscale=0.7, prior_mean=0.3),
    "binomial": lambda: own("hits", trials="n"),
    "poisson": lambda: own("count", exposure="n", likelihood="poisson"),
    "negative-binomial": lambda: own("count", exposure="n", likelihood="negative-binomial", size=3),
    "softmax": lambda: own("kind"),
    "poisson, on a grid": lambda: gradlab.target("cox-32", grid=16),
    "script, probit": lambda: gradlab.target("ripley", likelihood=EXAMPLES / "likelihoods/probit.py"),
    "script, censored": lambda: own(
        "level", likelihood=EXAMPLES / "likelihoods/censored.py", parameters={"sigma": 0.4}
    ),
    "script, tails": lambda: gradlab.target("ripley", likelihood="script", source=TAILS_SCRIPT, variance=900),
    "script, awkward": lambda: own("count", likelihood="script", source=AWKWARD_SCRIPT, parameters={"shape": 1.5}),
}


@pytest.mark.parametrize("case", CASES)
def test_numpy_jax_and_scripts_give_gradlabs_own_values(case):
    import jax

    target = CASES[case]()
    assert target.description["likelihood"] == case.partition(",")[0]
    with jax.enable_x64():
        compiled = jax.jit(jax.vmap(jax.value_and_grad(target.jax())))
        from_jax = compiled(np.array([check["v"] for check in target.description["checks"]]))
    scale = np.sqrt(target.model.gamma)
    for k, check in enumerate(target.description["checks"]):
        v, point = check["v"], target.model.at(scale * check["v"])
        for log_density, gradient in (
            target.log_density_and_gradient(v),
            (target.log_density(v), target.gradient(v)),
            (from_jax[0][k], from_jax[1][k]),
            (point.log_density, point.gradient * scale),
        ):
            np.testing.assert_allclose(log_density, check["log_density"], rtol=1e-9, equal_nan=False)
            np.testing.assert_allclose(gradient, check["gradient"], rtol=1e-7, atol=1e-7, equal_nan=False)


@pytest.mark.parametrize("case", ["logistic", "softmax", "poisson, on a grid", "script, censored"])
def test_x_is_what_gradlab_makes_of_v(case):
    target = CASES[case]()
    v = np.random.default_rng(1).standard_normal((2, 10, target.dim)) / 10
    result = gradlab.race(target, {"mine": gradlab.Draws(v=v)}, show=False)
    np.testing.assert_allclose(result.draws("mine"), target.x(v), atol=1e-5, equal_nan=False)


def test_calls_are_counted_once_for_a_point(motorcycle):
    a, b, before = np.zeros(motorcycle.dim), np.ones(motorcycle.dim), motorcycle.evaluations
    for call, v, count in (
        (motorcycle.log_density, a, 1),
        (motorcycle.gradient, a, 1),
        (motorcycle.gradient, a, 2),
        (motorcycle.log_density, b, 3),
        (motorcycle.log_density_and_gradient, b, 4),
        (motorcycle.x, b, 4),
    ):
        call(v)
        assert motorcycle.evaluations - before == count


def test_jax_counts_inside_a_compiled_loop(motorcycle):
    import jax

    for count, added in (False, 0), (True, 7):
        before, gradient = motorcycle.evaluations, jax.grad(motorcycle.jax(count))
        jax.lax.fori_loop(0, 7, lambda _, v, gradient=gradient: v + 1e-9 * gradient(v), np.zeros(motorcycle.dim))
        assert motorcycle.evaluations - before == added


def test_a_folder_loads_with_its_blocks_alone_and_is_verified(tmp_path, monkeypatch):
    command("target", "--spec", "-", "--out", tmp_path, input=b'{"dataset": "cox-32", "grid": 8}')
    arrays = dict(np.load(tmp_path / "target.npz"))
    dense = arrays.pop("U")
    np.savez(tmp_path / "target.npz", **arrays)
    target = pickle.loads(pickle.dumps(gradlab.load_target(tmp_path)))
    np.testing.assert_allclose(target.x(np.eye(target.dim)).T, dense * np.sqrt(arrays["gamma"]), atol=1e-12)
    assert gradlab.race(target, ["mgrad"], burn_in=10, draws=10, show=False).json["n"] == 64

    np.savez(tmp_path / "target.npz", **arrays | {"gamma": arrays["gamma"] * 1.001})
    with pytest.raises(gradlab.Error, match="fails its check"):
        gradlab.load_target(tmp_path)
    (tmp_path / "target.json").write_text(json.dumps({"n": 3}))
    with pytest.raises(gradlab.Error, match="is damaged"):
        gradlab.load_target(tmp_path)


def test_a_file_and_its_frame_are_one_target(tmp_path):
    frame().to_csv(tmp_path / "rows.csv", index=False)
    settings = {"response": "count", "inputs": ["t"], "likelihood": "poisson", "kernel": "se"}
    from_file, from_frame = (
        gradlab.target(data, **settings) for data in (tmp_path / "rows.csv", frame().set_index("t"))
    )
    assert from_file.description["checks"] == from_frame.description["checks"]
    assert from_file.notes


def test_a_tables_settings_are_those_of_the_api():
    route = re.search(r"\n  /api/data:\n(.*?)\n    post:", (ROOT / "docs/openapi.yaml").read_text(), re.DOTALL)[1]
    assert tables.SETTINGS | {"input"} == set(re.findall(r"{name: (\w+), in: query", route))


def test_mistakes_are_named(motorcycle, monkeypatch):
    for data, settings, words in (
        ("pimma", {}, "dataset: .*pimma"),
        ("regression-0.01", {"lengthscale": -1}, "lengthscale"),
        ("pima", {"lenghtscale": 1}, "lenghtscale"),
        (frame(), {"respnse": "level"}, "respnse"),
        (frame(), {"response": "height"}, "height"),
    ):
        with pytest.raises(gradlab.Error, match=words):
            gradlab.target(data, **settings)
    with pytest.raises(FileNotFoundError):
        gradlab.target("no-such-file.csv")
    with pytest.raises(ValueError, match=f"v has {motorcycle.dim} values"):
        motorcycle.gradient([0.0])
    monkeypatch.setitem(sys.modules, "jax", None)
    with pytest.raises(ImportError, match="pip install jax"):
        motorcycle.jax()
