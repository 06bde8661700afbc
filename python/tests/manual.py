"""Runs the Python of one of the manual's pages in the current folder, and checks what the page promises.

It needs only what the page does, so that it can try an installed package in a fresh environment.
"""

import re
import sys
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"


def blocks(page):
    return re.findall(r"```python\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)


def run(code):
    names = {}
    exec("".join(code), names)  # noqa: S102 (running the manual is the point)
    return names


def walk_through():
    names = run(blocks("first-sampler.md"))
    assert names["result"].agrees == {"mala": True, "mgrad": True, "split-hmc": True}, names["result"].warnings
    mala = next(row for row in names["ranking"].rows if row["label"] == "mala")
    assert mala["place"] and mala["self_reported"]
    assert names["result"].samplers["mala"]["work"]["gradients"] == 21_001
    assert "<svg" in names["result"].figure("departure").svg
    assert all(Path(name).read_bytes().startswith(b"%PDF") for name in ("ranking.pdf", "acf.pdf"))
    assert re.search(r"\\begin\{tabular\}.*\nmala.*\\end\{tabular\}", Path("ranking.tex").read_text("utf-8"), re.DOTALL)


def reference():
    names = run(blocks("python.md"))
    assert names["result"].agrees["numpyro_nuts"], names["result"].warnings
    assert names["table"].loc["numpyro_nuts", "score"] > 0
    assert names["data"].sample_stats["diverging"].shape == (2, 1000)


if __name__ == "__main__":
    {"first-sampler.md": walk_through, "python.md": reference}[sys.argv[1]]()
