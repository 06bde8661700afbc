"""The time and memory that gradlab takes to reach a given ESS on the largest grid."""

from statistics import median

from markdown import figure, print_table, with_range
from problem import subject

DATASET, ESS = "cox-64", 400
# A run first checks its ESS after this many draws. The default would be far more than split-hmc needs.
FIRST_DRAWS = 500


def report(seeds: int) -> None:
    rows, seconds, sampling, peaks = [], {}, {}, {}
    for name in ("mgrad", "split-hmc"):
        runs = [
            subject("reach", DATASET, {"name": name}, chains=1, draws=FIRST_DRAWS, until_ess=ESS, seed=seed)
            for seed in range(1, seeds + 1)
        ]
        if not all((run["ess"] or 0) >= ESS for run in runs):
            raise SystemExit(f"{name} stopped short of an ESS of {ESS} on {DATASET}")
        seconds[name] = median(run["seconds"] for run in runs)
        sampling[name] = median(run["sampling_seconds"] for run in runs)
        peaks[name] = max(run["peak_bytes"] for run in runs) / 2**20
        cells = [with_range([run[key] for run in runs]) for key in ("seconds", "sampling_seconds", "draws", "ess")]
        rows.append([name, *cells, figure(peaks[name])])
    header = ["sampler", "seconds", "of which sampling", "draws", "minimum ESS", "peak MiB"]
    print_table(f"`{DATASET}`, to a minimum ESS of {ESS}", header, rows)
    share = seconds["split-hmc"] / seconds["mgrad"]
    print(f"\nOne chain with `until_ess`, from {FIRST_DRAWS} draws on. Seconds include the diagnostics that stop it.")
    print(f"`split-hmc` takes {share:.2f} of `mgrad`'s time,")
    print(f"and {figure(peaks['split-hmc'])} MiB.")
    print(f"Counting sampling alone, it takes {sampling['split-hmc'] / sampling['mgrad']:.2f}.")
