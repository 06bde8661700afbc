"""The code of docs/exports.md runs, and picks the chains of mgrad from beside those of mgrad-2."""

import re
import runpy
from pathlib import Path

import pytest
from agreement import assert_agree, assert_agree_with_r
from arviz_figures import figures_of, variables_of
from programs import ROOT, diagnose, run


def code_in(language: str) -> str:
    blocks = re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs/exports.md").read_text(), re.DOTALL)
    assert blocks, f"the manual has no {language}"
    return "".join(blocks)


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Returns the folder where the manual's commands ran. What they printed is in printed.txt."""
    folder = tmp_path_factory.mktemp("manual")
    (folder / "printed.txt").write_text(run("bash", "-ec", code_in("bash"), folder=folder))
    assert (folder / "draws/mgrad-2-1.csv").exists()
    return folder


def test_the_shell(folder: Path) -> None:
    def rows(printed: str) -> list[list[str]]:
        return [line.split()[1:] for line in printed.splitlines() if re.match(r"\s*x[.\[]\d", line)]

    want = rows(run("gradlab", "diagnose", "out/mgrad.csv", folder=folder))
    assert want
    assert rows((folder / "printed.txt").read_text()) == want


def test_the_python(folder: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(folder)
    Path("manual.py").write_text(code_in("python"))
    names = runpy.run_path("manual.py")
    assert_agree(diagnose([folder / "out/mgrad.csv"]), figures_of(variables_of(names["data"])))


def test_the_r(folder: Path) -> None:
    save = (ROOT / "interop/figures.R").read_text()
    save += 'write_figures(from_zip, "from_zip.csv"); write_figures(from_out, "from_out.csv")\n'
    (folder / "manual.R").write_text(code_in("r") + save)
    run("Rscript", "--vanilla", "manual.R", folder=folder)
    got = diagnose([folder / "out/mgrad.csv"])
    assert_agree_with_r(got, folder / "from_zip.csv", leaving_out=("accept_stat__", "stepsize__"))
    assert_agree_with_r(got, folder / "from_out.csv")
