"""Runs gradlab and its peers in turn on the same core, and prints medians and ratios as Markdown.

Words choose the rows whose names contain them. The names are ess-x-DATASET, ess-nuts-DATASET, ess-theta-DATASET,
ess-until-cox-64, resources, and speed followed by the name of a row of timings. It needs Linux, for pinning.
"""

import argparse
import os

PROGRAMS = ["NumPyro", "nutpie", "Stan", "mgrad", "nuts", "split-hmc"]


def parse(cores: list[int]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*")
    parser.add_argument("--core", type=int, choices=cores, default=cores[0], help="the core to run on")
    parser.add_argument("--seeds", type=int, default=3, help="seeds for each figure of ESS (default: 3)")
    parser.add_argument("--draws", type=int, default=5000, help="draws that a chain keeps (default: 5000)")
    parser.add_argument(
        "--reuse",
        type=lambda text: text.split(","),
        default=[],
        metavar="PROGRAM,...",
        help=f"take these programs' last ESS of x from .venv/figures, where it has them: {', '.join(PROGRAMS)}",
    )
    options = parser.parse_intermixed_args()
    if unknown := [name for name in options.reuse if name not in PROGRAMS]:
        parser.error(f"--reuse takes {', '.join(PROGRAMS)}, and not {unknown[0]}")
    if options.seeds < 1 or options.draws < 100:
        parser.error("it takes at least 1 seed and 100 draws")
    return options


def main() -> None:
    cores = sorted(os.sched_getaffinity(0))
    options = parse(cores)
    os.sched_setaffinity(0, [options.core])
    for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
        os.environ.pop(name, None)  # so that OpenBLAS picks its best kernel

    from report import report  # only now, since the libraries count the cores as they load

    report(options, [options.core, *(core for core in cores if core != options.core)])


if __name__ == "__main__":
    main()
