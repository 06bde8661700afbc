"""Runs gradlab and its peers in turn on the same cores, and prints medians and ratios as Markdown.

Arguments choose the rows whose names contain them. It needs Linux, for pinning.
"""

import os
import sys

CORES = sorted(os.sched_getaffinity(0))
os.sched_setaffinity(0, CORES[:1])  # before any library counts the cores
for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
    os.environ.pop(name, None)  # so that OpenBLAS picks its best kernel

import rows

if __name__ == "__main__":
    rows.report(sys.argv[1:], CORES)
