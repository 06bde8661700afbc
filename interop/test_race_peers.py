"""CmdStan, NumPyro and BlackJAX sample the exported targets, enter races, and agree."""

import json
import re
from pathlib import Path

import entrants
import pandas as pd
import pytest
from programs import ROOT, run
from targets import MODELS, export


@pytest.mark.parametrize("likelihood", MODELS)
def test_each_program_agrees(tmp_path: Path, likelihood: str) -> None:
    target = export(likelihood, tmp_path)
    stan = entrants.stan(target)
    results = target.race(stan, entrants.numpyro_nuts(target), entrants.blackjax_nuts(target))

    reported = {"stan": ["seconds", "gradients"], "NumPyro": ["seconds"], "BlackJAX": ["gradients"]}
    for label, costs in reported.items():
        result = results[label]
        assert (result["agrees"], result["reliable"]) == (True, True), f"{label}: {result.get('warning')}"
        assert (result["draws"], result["reported"]) == (entrants.DRAWS, costs)
    assert results["stan"]["place"]

    chains = sorted((tmp_path / stan).glob("draws_*.csv"))
    seconds = [float(re.findall(r"([\d.]+) seconds \(Total", chain.read_text())[0]) for chain in chains]
    leaps = [pd.read_csv(chain, comment="#")["n_leapfrog__"].sum() for chain in chains]
    assert results["stan"]["seconds"] == pytest.approx(sum(seconds) / len(chains), abs=0.002)
    assert results["stan"]["work"]["evaluations"] == sum(leaps) / len(chains)


# The second is too slight for the draws to show, so only lp__ can.
@pytest.mark.parametrize(
    ("flag", "cause"), [("--lengthscale=0.8", "wrong posterior"), ("--prior-mean=0.52", "another target")]
)
def test_stan_on_another_target_is_caught(tmp_path: Path, flag: str, cause: str) -> None:
    right, wrong = export("poisson", tmp_path / "right"), export("poisson", tmp_path / "wrong", flag)
    stan = entrants.stan(wrong)
    result = right.race(str(wrong.folder / stan))["stan"]
    assert (result["agrees"], result["place"]) == (False, None)
    assert cause in result["warning"]


def test_the_manuals_commands(tmp_path: Path) -> None:
    (commands,) = re.findall(r"```bash\n(.*?)```", (ROOT / "docs/outside.md").read_text(), re.DOTALL)
    seeded = commands.replace("data file=", "random seed=1 data file=").rstrip() + " --json > result.json"
    run("bash", "-ec", seeded, folder=tmp_path)
    stan = json.loads((tmp_path / "result.json").read_text())["samplers"][-1]
    assert (stan["label"], stan["agrees"], stan["reported"]) == ("stan", True, ["seconds", "gradients"])
