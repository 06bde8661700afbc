"""Compares tables of diagnostics, which have a row for each variable."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

FIGURES = ["ess_bulk", "ess_tail", "rhat", "mcse_mean"]
RELATIVE_TOLERANCE = 1e-9


def bracketed(name: str) -> str:
    """Turns CmdStan's x.1 into x[1]."""
    return re.sub(r"\.(\d+)$", r"[\1]", name)


def assert_agree(got: pd.DataFrame, want: pd.DataFrame) -> None:
    """Fails unless got has just the variables of want, with its figures. A missing figure never agrees."""
    got, want = got.rename(index=bracketed), want.rename(index=bracketed)
    assert sorted(got.index) == sorted(want.index)
    figures = want.columns.intersection(FIGURES)
    assert not want[figures].empty
    for figure in figures:
        ours, theirs = got.loc[want.index, figure].astype(float), want[figure].astype(float)
        np.testing.assert_allclose(ours, theirs, rtol=RELATIVE_TOLERANCE, equal_nan=False, err_msg=figure)


def assert_agree_with_r(got: pd.DataFrame, figures: Path, leaving_out: tuple[str, ...] = ()) -> None:
    """Compares with a file from figures.R.

    R reads one number in some thousands with the wrong last bit. That matters only for the two middle draws, since
    R-hat ranks the distances from their mean. So one variable's R-hat may differ, in its third decimal.
    """
    got = got.rename(index=bracketed)
    want = pd.read_csv(figures, index_col="variable").rename(index=bracketed).drop(list(leaving_out))
    assert_agree(got, want.drop(columns="rhat"))
    errors = (got["rhat"].astype(float) / want["rhat"] - 1).abs().sort_values()
    assert (errors < 5e-3).all(), errors
    assert (errors.iloc[:-1] < RELATIVE_TOLERANCE).all(), errors
