"""Minimum ESS of x a second, with θ fixed: gradlab's samplers against three programs' NUTS."""

from functools import partial
from statistics import median

import numpyro_peer
import nutpie_peer
import stan_peer
from chain import gradlab_sampler
from ess_tables import Race, cell, per_thousand_gradients, print_agreement, print_details, print_reuse, rate, rates
from markdown import print_table, times
from results import Result, Results

DATASETS = ["heart", "ripley", "pima", "german", "cox-32"]
NUTS_BURN_IN = 1000
# Stan gets a third of the seeds here, where it would take as long as all the rest together.
SLOW_IN_STAN = ("german", "cox-32")
OURS = ("mgrad", "nuts", "split-hmc")
PEERS = {"NumPyro": numpyro_peer.whitened, "nutpie": nutpie_peer.whitened, "Stan": stan_peer.whitened}


def measure(results: Results, dataset: str, program: str) -> Result:
    if program in PEERS:
        seeds = max(1, results.seeds // 3) if program == "Stan" and dataset in SLOW_IN_STAN else None
        return results.get(dataset, program, partial(PEERS[program], dataset, NUTS_BURN_IN, results.draws), seeds)
    burn_in = NUTS_BURN_IN if program == "nuts" else None
    build = partial(gradlab_sampler, dataset, program, burn_in=burn_in, draws=results.draws)
    return results.get(dataset, program, build)


def race_all(results: Results, datasets: list[str], programs: list[str]) -> dict[str, Race]:
    return {dataset: {program: measure(results, dataset, program) for program in programs} for dataset in datasets}


def lead(race: Race, ess: str) -> float:
    return max(rate(race[name], ess) for name in OURS) / max(rate(race[name], ess) for name in PEERS)


def report(results: Results, datasets: list[str]) -> bool:
    """Returns whether the programs agree on the posterior."""
    programs = [*OURS, *PEERS]
    races, rows = race_all(results, datasets, programs), []
    for dataset, race in races.items():
        cells = [cell(result, rates(result)) for result in race.values()]
        rows.append([f"`{dataset}`", *cells, *(times(lead(race, ess)) for ess in ("bulk", "tail", "squares"))])
    header = ["data set", *programs, "ratio", "by tail ESS", "by ESS of squares"]
    print_table("Minimum bulk ESS of x a second", header, rows)
    print("\nEach ratio sets gradlab's best sampler against the fastest peer, by that kind of ESS. The peers run")
    print("NUTS on the whitened eigenbasis, without its negligible directions; turning their draws into x is untimed.")
    print("NumPyro works in float32, nutpie has a hand-written float32 gradient in Numba, and Stan its GLM functions.")
    print("nutpie aims at the better of two acceptance rates. Stan has fewer seeds on the largest data sets.")
    print_details("The chains behind those figures", races)
    print_reuse(races)
    return print_agreement(races)


def report_nuts(results: Results, datasets: list[str]) -> bool:
    """Returns whether the programs agree on the posterior."""
    races, rows = race_all(results, datasets, ["nuts", "Stan"]), []
    for dataset, race in races.items():
        ours, stan = race.values()
        share = median(per_thousand_gradients(ours)) / median(per_thousand_gradients(stan))
        row = [f"`{dataset}`", *(cell(result, per_thousand_gradients(result)) for result in (ours, stan))]
        row.append(times(share))
        row += [cell(result, rates(result)) for result in (ours, stan)]
        rows.append([*row, times(rate(ours) / rate(stan))])
    header = ["data set", "nuts, for 1,000 gradients", "Stan", "ratio", "nuts, a second", "Stan", "ratio"]
    print_table("gradlab's `nuts` against Stan's: minimum bulk ESS of x", header, rows)
    print_reuse(races)
    return print_agreement(races)
