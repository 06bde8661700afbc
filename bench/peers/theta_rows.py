"""Minimum ESS of θ a second: gradlab's samplers that learn it, against Stan's NUTS."""

from functools import partial

import stan_peer
from chain import gradlab_sampler
from ess_tables import Race, cell, print_agreement, print_details, print_reuse, rate, rates
from markdown import print_table, times
from results import Results

# Stan's burn-in and draws. It factorises C for every gradient, so a full run would take most of an hour.
STAN_LENGTHS = {"heart": (150, 400), "pima": (100, 150)}
OURS = ("site-joint", "agrad-z-joint")
PRIOR = {"theta_prior": {"mean": [0, 0], "sd": [1, 1]}}


def run_race(results: Results, dataset: str) -> Race:
    case, race = f"{dataset}-theta", {}
    for name in OURS:
        race[name] = results.get(case, name, partial(gradlab_sampler, dataset, name, model=PRIOR, draws=results.draws))
    burn_in, draws = STAN_LENGTHS[dataset]
    stan = partial(stan_peer.joint, dataset, burn_in, min(draws, results.draws))
    return race | {"Stan": results.get(case, "Stan", stan, seeds=1)}


def report(results: Results, datasets: list[str]) -> bool:
    """Returns whether the programs agree on the posterior."""
    races, rows = {dataset: run_race(results, dataset) for dataset in datasets}, []
    for dataset, race in races.items():
        site, paper, stan = (rate(result) for result in race.values())
        cells = [cell(result, rates(result)) for result in race.values()]
        rows.append([f"`{dataset}`", *cells, times(site / paper), times(site / stan)])
    header = ["data set", *OURS, "Stan", "against agrad-z-joint", "against Stan"]
    print_table("Minimum bulk ESS of θ a second", header, rows)
    print("\nlog ℓ² and log σ² have N(0, 1) priors.")
    print("Stan's model is non-centred, with a Cholesky factor and 10⁻⁸ of jitter.")
    print("It is so slow that it has one seed and the fewer draws shown below, so its figure is rough. In its favour,")
    print("its seconds leave out burn-in; gradlab's include it.")
    print_details("The chains behind the figures for θ", races)
    print_reuse(races)
    return print_agreement(races)
