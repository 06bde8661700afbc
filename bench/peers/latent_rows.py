"""Minimum ESS of x a second, with θ fixed: gradlab's samplers against three programs' NUTS."""

from collections.abc import Callable
from functools import partial
from statistics import median

import entries
import numpyro_peer
import nutpie_peer
import stan_peer
from entries import Figures, Peer
from ess_tables import Race, cell, per_thousand_gradients, print_agreement, print_details, print_reuse, rate, rates
from markdown import print_table, times
from results import Results

DATASETS = ["heart", "ripley", "pima", "german", "cox-32"]
NUTS_BURN_IN = 1000
# Stan gets a third of the seeds here, where it would take as long as all the rest together.
SLOW_IN_STAN = ("german", "cox-32")
OURS = ("mgrad", "nuts", "split-hmc")
PEERS: dict[str, Callable[[str, int, int], Peer]] = {
    "NumPyro": numpyro_peer.whitened,
    "nutpie": nutpie_peer.whitened,
    "Stan": stan_peer.whitened,
}


def measure(results: Results, dataset: str, programs: list[str], seed: int) -> dict[str, Figures]:
    if dataset in SLOW_IN_STAN and seed > max(1, results.seeds // 3):
        programs = [program for program in programs if program != "Stan"]
    peers = {name: PEERS[name](dataset, NUTS_BURN_IN, results.draws) for name in programs if name in PEERS}
    ours = [{"name": name, "burn_in": NUTS_BURN_IN if name == "nuts" else None} for name in programs if name in OURS]
    spec = {"dataset": dataset, "samplers": ours, "chains": 1, "draws": results.draws, "seed": seed}
    return entries.race(spec, peers, NUTS_BURN_IN) if programs else {}


def race_all(results: Results, datasets: list[str], programs: list[str]) -> dict[str, Race]:
    return {dataset: results.get(dataset, programs, partial(measure, results, dataset)) for dataset in datasets}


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
    print("NUTS on the v of `gradlab target`, and enter by `--outside`; turning their draws into x is untimed.")
    print(
        "NumPyro works in float32, nutpie has a hand-written float32 gradient in Numba, and Stan the exported program."
    )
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
