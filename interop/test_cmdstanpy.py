"""CmdStanPy loads the files of --stan, and diagnose reads what it writes. This file runs once for each version."""

from pathlib import Path

import arviz as az
import cmdstanpy
import numpy as np
import pytest
from agreement import assert_agree, bracketed
from arviz_figures import figures_of, variables_of
from exports import CASES, Export
from programs import diagnose


def load(export: Export) -> cmdstanpy.CmdStanMCMC:
    return cmdstanpy.from_csv([str(file) for file in export.stan])


@pytest.mark.parametrize("case", CASES)
def test_it_loads_every_draw_and_passes_them_to_arviz(exports: dict[str, Export], case: str) -> None:
    fit, chains = load(exports[case]), exports[case].chains()
    assert list(fit.column_names) == [bracketed(name) for name in chains[0].columns]
    np.testing.assert_array_equal(fit.draws(), np.stack(chains, axis=1))
    in_arviz = az.from_cmdstanpy(fit).posterior["x"]
    np.testing.assert_array_equal(in_arviz, np.stack([chain.filter(regex=r"^x\.") for chain in chains]))


def test_it_counts_the_divergences_and_the_full_trees(exports: dict[str, Export]) -> None:
    export = exports["hamiltonian/tree"]
    fit = load(export)
    first = 0 if cmdstanpy.__version__.startswith("1.2.") else 1  # later versions leave out the first draw
    divergences = [chain["divergent__"][first:].sum() for chain in export.chains()]
    assert min(divergences) > 0
    assert list(fit.divergences) == divergences
    assert list(fit.max_treedepths) == divergences  # that sampler diverges just when its tree is full


@pytest.mark.parametrize("case", ["labels/mgrad", "labels/mgrad-2"])
def test_the_chains_are_one_samplers_and_in_order(exports: dict[str, Export], case: str) -> None:
    export = exports[case]
    fit = cmdstanpy.from_output_files(export.stan[0]) if hasattr(cmdstanpy, "from_output_files") else load(export)
    from_out = np.loadtxt(export.out, delimiter=",", skiprows=1)
    np.testing.assert_array_equal(fit.stan_variable("x"), from_out[:, 3:])


@pytest.mark.parametrize("case", ["disagreeing/pcn", "labels/mgrad", "single/mgrad", "hamiltonian/tree"])
def test_diagnose_reads_draws_pd(exports: dict[str, Export], tmp_path: Path, case: str) -> None:
    fit, written = load(exports[case]), tmp_path / "draws.csv"
    want = figures_of(variables_of(az.from_cmdstanpy(fit)))
    for index in (True, False):
        fit.draws_pd().to_csv(written, index=index)
        assert_agree(diagnose([written]), want)
