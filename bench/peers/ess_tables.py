"""The tables that the comparisons of ESS share. Each takes the programs' results for each data set."""

from statistics import median
from typing import TypeAlias

from markdown import figure, print_table, with_range
from results import Result

Race: TypeAlias = dict[str, Result]


def rates(result: Result, ess: str = "bulk") -> list[float]:
    return [getattr(chain, ess) / chain.seconds for chain in result.chains]


def rate(result: Result, ess: str = "bulk") -> float:
    return median(rates(result, ess))


def per_thousand_gradients(result: Result) -> list[float]:
    return [1000 * chain.bulk / chain.gradients for chain in result.chains]


def cell(result: Result, values: list[float]) -> str:
    return with_range(values) + (" †" if result.saved_at else "")


def print_details(title: str, races: dict[str, Race]) -> None:
    header = ["data set", "program", "seeds", "burn-in + draws", "seconds", "bulk ESS", "tail ESS", "ESS of squares"]
    rows = []
    for dataset, race in races.items():
        for program, result in race.items():
            chains = result.chains
            lengths = f"{chains[0].burn_in:,} + {chains[0].draws:,}"
            seconds = cell(result, [chain.seconds for chain in chains])
            ess = [figure(median(getattr(chain, kind) for chain in chains)) for kind in ("bulk", "tail", "squares")]
            rows.append([f"`{dataset}`", program, str(len(chains)), lengths, seconds, *ess])
    print_table(title, header, rows)


def print_reuse(races: dict[str, Race]) -> None:
    times = sorted({result.saved_at for race in races.values() for result in race.values() if result.saved_at})
    if times:
        span = times[0] if len(times) == 1 else f"{times[0]} to {times[-1]}"
        print(f"\n† Reused from another run, measured {span}.")


def print_agreement(races: dict[str, Race]) -> bool:
    """Returns whether gradlab found no program to disagree."""
    agreed = True
    for dataset, race in races.items():
        for program, result in race.items():
            verdicts = [chain.agrees for chain in result.chains]
            if False in verdicts:
                print(f"\n**The figures for `{dataset}` are void: {program} disagrees with the posterior.**")
                agreed = False
            elif None in verdicts:
                print(f"\n{program} on `{dataset}` was not checked against the posterior with every seed.")
    if agreed:
        print("\nNo program was found to disagree with the posterior.")
    return agreed
