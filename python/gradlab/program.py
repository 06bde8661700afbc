"""Finds the gradlab program, or builds it."""

import json
import os
import shutil
import subprocess
import sys
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from gradlab.errors import Error

NAME = "gradlab.exe" if os.name == "nt" else "gradlab"

HOW_TO_GET_IT = """the gradlab program was not found on PATH or in Go's bin folder. Do one of these:
- in a clone of gradlab, with Go installed, run: go install ./cmd/gradlab
- unpack one of gradlab's archives, and set GRADLAB_PROGRAM to the program's path
- set GRADLAB_URL to the address of a gradlab that is running, such as http://localhost:8080"""


def find_program(given: str | os.PathLike[str] | None = None) -> str:
    if given := given or os.environ.get("GRADLAB_PROGRAM"):
        found = shutil.which(os.path.expanduser(given))
        if not found:
            raise Error(f"there is no program at {given}")
    else:
        found = shutil.which(NAME) or shutil.which(NAME, path=_go_bin()) or _build()
    if not found:
        raise Error(HOW_TO_GET_IT)
    return os.path.abspath(found)


def _go_bin() -> str:
    """Where `go install` puts programs. A notebook may have no `go` on its PATH."""
    gobin, gopath = os.environ.get("GOBIN"), os.environ.get("GOPATH")
    if go := shutil.which("go"):
        with suppress(OSError, subprocess.CalledProcessError):
            settings = json.loads(subprocess.check_output([go, "env", "-json", "GOBIN", "GOPATH"]))
            gobin, gopath = settings["GOBIN"], settings["GOPATH"]
    return gobin or os.path.join((gopath or os.path.expanduser("~/go")).split(os.pathsep)[0], "bin")


def _checkout() -> Path | None:
    """The clone that this package lies in, or that pip installed it from."""
    folders = list(Path(__file__).resolve().parents[2:3])
    with suppress(metadata.PackageNotFoundError):
        origin = urlsplit(
            json.loads(metadata.distribution("gradlab").read_text("direct_url.json") or "{}").get("url", "")
        )
        if origin.scheme == "file":
            source = Path(url2pathname(origin.path))
            folders += [source.parent, source]
    return next((folder for folder in folders if (folder / "cmd/gradlab/main.go").is_file()), None)


def _build() -> str | None:
    checkout, go = _checkout(), shutil.which("go")
    if not checkout or not go:
        return None
    program = checkout / "bin" / NAME
    if not program.exists():
        print(f"Building {program}, which can take a few minutes the first time", file=sys.stderr)
    # Go leaves a program that is up to date as it is.
    built = subprocess.run(
        [go, "build", "-o", program, "./cmd/gradlab"], cwd=checkout, capture_output=True, check=False
    )
    if built.returncode:
        raise Error(f"gradlab could not be built in {checkout}: {built.stderr.decode(errors='replace').strip()}")
    return str(program)
