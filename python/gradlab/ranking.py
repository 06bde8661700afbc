"""The ranking as a table. Its numbers and words are all the server's."""

import io
import json
import os
import re
from functools import cached_property
from html import escape
from pathlib import Path
from textwrap import fill
from typing import Any

from gradlab.errors import optional
from gradlab.run import Run


class Ranking:
    """The samplers, best first, by one cost."""

    def __init__(self, run: Run, per: str) -> None:
        self._run, self.per = run, per
        ranking = json.loads(self._text("json"))
        self.verdict: str = ranking["verdict"]
        self.winner: str | None = ranking["winner"]
        self.rows: list[dict[str, Any]] = ranking["samplers"]
        """Each has label, place, score (value, low, high), reliable, agrees and self_reported."""

    def to_csv(self) -> str:
        return self._text("csv")

    def to_markdown(self) -> str:
        return self._text("md")

    def to_latex(self) -> str:
        """A tabular, which needs booktabs, with the verdict under it."""
        return self._text("tex")

    def to_pandas(self) -> Any:
        """Every figure, with all its digits, in a row for each sampler."""
        pandas = optional("pandas", "Ranking.to_pandas")
        # A label may be 1, or None.
        table = pandas.read_csv(
            io.StringIO(self.to_csv()), dtype={"sampler": str, "place": "Int64"}, keep_default_na=False, na_values=[""]
        )
        return table.set_index("sampler")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a .csv, .md or .tex file."""
        Path(path).write_bytes(
            self._run.request("GET", f"/ranking.{extension(path, 'csv', 'md', 'tex')}", per=self.per)
        )

    def __repr__(self) -> str:
        rows, caption = self._cells
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in rows]
        return "\n".join([*lines, "", fill(caption, max(80, len(lines[0])))])

    def _repr_html_(self) -> str:
        rows, caption = self._cells
        tags = ["th"] + ["td"] * (len(rows) - 1)
        lines = ["".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in row) for row, tag in zip(rows, tags, strict=True)]
        body = "".join(f"<tr>{line}</tr>" for line in lines[1:])
        return f"<table><thead><tr>{lines[0]}</tr></thead><tbody>{body}</tbody></table><p>{escape(caption)}</p>"

    def _text(self, form: str) -> str:
        return self._run.request("GET", f"/ranking.{form}", per=self.per).decode()

    @cached_property
    def _cells(self) -> tuple[list[list[str]], str]:
        """The Markdown's cells and caption, which have only the digits that their noise allows."""
        table, _, caption = re.sub(r"\\(.)", r"\1", self.to_markdown()).partition("\n\n")
        header, _, *lines = table.splitlines()
        return [[cell.strip() for cell in line.split("|")[1:-1]] for line in (header, *lines)], caption.strip()


def extension(path: str | os.PathLike[str], *known: str) -> str:
    found = Path(path).suffix.lower().removeprefix(".")
    if found not in known:
        raise ValueError(f"{path} must end in {', '.join('.' + each for each in known[:-1])} or .{known[-1]}")
    return found
