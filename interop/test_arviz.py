"""ArviZ loads both exports, and diagnose reads what it writes."""

from pathlib import Path

import arviz as az
import pandas as pd
import pytest
from agreement import assert_agree
from arviz_figures import figures_of, variables_of
from exports import CASES, CASES_WITH_OUT, Export
from programs import diagnose


def load(export: Export) -> az.InferenceData:
    return az.from_cmdstan([str(file) for file in export.stan])


@pytest.mark.parametrize("case", CASES)
def test_it_agrees_on_the_files_of_stan(exports: dict[str, Export], case: str) -> None:
    assert_agree(diagnose(exports[case].stan), figures_of(variables_of(load(exports[case]))))


@pytest.mark.parametrize("case", CASES_WITH_OUT)
def test_it_agrees_on_the_file_of_out(exports: dict[str, Export], case: str) -> None:
    table = pd.read_csv(exports[case].out, index_col=[".chain", ".iteration"])
    figures = figures_of({name: table[name].unstack().to_numpy() for name in table.columns})
    assert_agree(diagnose([exports[case].out]), figures)
    assert_agree(diagnose(exports[case].stan), figures)


def test_it_finds_the_step_sizes_the_times_and_the_statistics_of_nuts(exports: dict[str, Export]) -> None:
    data = load(exports["hamiltonian/tree"])
    assert {"diverging", "tree_depth", "n_steps", "energy", "acceptance_rate"} <= set(data.sample_stats)
    comments = data.posterior.attrs
    assert [float(size) for size in comments["step_size"]] == list(data.sample_stats["step_size"].values[:, 0])
    for chain in range(2):
        warmup, sampling, total = (float(comments[f"{p}_time_seconds"][chain]) for p in ("warmup", "sampling", "total"))
        assert warmup + sampling == pytest.approx(total, abs=2e-6)


def test_the_disagreeing_chains_disagree(exports: dict[str, Export]) -> None:
    assert figures_of(variables_of(load(exports["disagreeing/pcn"])))["rhat"].min() > 1.2


@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("groups", [None, "posterior"])
@pytest.mark.parametrize("case", ["disagreeing/pcn", "softmax/pcnl-gibbs", "hamiltonian/tree"])
def test_diagnose_reads_to_dataframe(
    exports: dict[str, Export], tmp_path: Path, case: str, groups: str | None, index: bool
) -> None:
    data, written = load(exports[case]), tmp_path / "draws.csv"
    data.to_dataframe(groups=groups).to_csv(written, index=index)
    want = figures_of(variables_of(data, first_index=0))
    assert_agree(diagnose([written]), want.drop("lp__"))  # ArviZ files it under sample_stats, which are no variables
