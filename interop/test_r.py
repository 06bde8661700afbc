"""R's posterior loads both exports, and diagnose reads what it writes, and what coda reads."""

from pathlib import Path

import pandas as pd
import pytest
from agreement import assert_agree_with_r, bracketed
from exports import CASES, CASES_WITH_OUT, Export
from programs import diagnose, rscript

# Each is a flag and a case.
SOURCES = [("stan", case) for case in CASES] + [("out", case) for case in CASES_WITH_OUT]


def files_of(export: Export, flag: str) -> list[Path]:
    return export.stan if flag == "stan" else [export.out]


@pytest.fixture(scope="module")
def figures(exports: dict[str, Export], tmp_path_factory: pytest.TempPathFactory) -> dict[tuple[str, str], Path]:
    """Returns posterior's diagnostics of each source. R starts slowly, so it does them all at once."""
    folder = tmp_path_factory.mktemp("figures")
    figures = {source: folder / f"{number}.csv" for number, source in enumerate(SOURCES)}
    rows = [(figures[flag, case], file) for flag, case in SOURCES for file in files_of(exports[case], flag)]
    pd.DataFrame(rows, columns=["figures", "draws"]).to_csv(folder / "listing.csv", index=False)
    rscript("posterior_reads.R", folder / "listing.csv")
    return figures


@pytest.mark.parametrize(("flag", "case"), SOURCES)
def test_posterior_agrees(
    exports: dict[str, Export], figures: dict[tuple[str, str], Path], flag: str, case: str
) -> None:
    assert_agree_with_r(diagnose(files_of(exports[case], flag)), figures[flag, case])


@pytest.mark.parametrize("case", ["disagreeing/pcn", "labels/mgrad", "softmax/pcnl-gibbs"])
def test_diagnose_reads_a_draws_df(exports: dict[str, Export], tmp_path: Path, case: str) -> None:
    rscript("posterior_writes.R", exports[case].out, tmp_path)
    for name in ["df.csv", "df-no-row-names.csv", "df-semicolons.csv"]:
        assert_agree_with_r(diagnose([tmp_path / name]), tmp_path / "figures.csv")


def test_diagnose_reads_a_draws_matrix_of_one_chain(exports: dict[str, Export], tmp_path: Path) -> None:
    """The file of a matrix does not say where one chain ends and the next begins."""
    rscript("posterior_writes.R", exports["single/mgrad"].out, tmp_path)
    assert_agree_with_r(diagnose([tmp_path / "matrix.csv"]), tmp_path / "figures.csv")


def write_coda(chains: list[pd.DataFrame], folder: Path) -> list[Path]:
    """Writes an index and a file for each chain as JAGS names them, as if thinned by 5 after 1,000 iterations."""
    names, length = [name for name in chains[0].columns if not name.endswith("__")], len(chains[0])
    index = folder / "CODAindex.txt"
    index.write_text("".join(f"{bracketed(n)} {i * length + 1} {(i + 1) * length}\n" for i, n in enumerate(names)))
    files = [index]
    for number, chain in enumerate(chains, start=1):
        file = folder / f"CODAchain{number}.txt"
        file.write_text("".join(f"{1001 + 5 * t}  {x:.6g}\n" for name in names for t, x in enumerate(chain[name])))
        files.append(file)
    return files


@pytest.mark.parametrize("case", ["disagreeing/pcn", "softmax/pcnl-gibbs"])
def test_diagnose_reads_what_coda_reads(exports: dict[str, Export], tmp_path: Path, case: str) -> None:
    files = write_coda(exports[case].chains(), tmp_path)
    rscript("coda_reads.R", tmp_path / "figures.csv", *files)
    assert_agree_with_r(diagnose(files), tmp_path / "figures.csv")
