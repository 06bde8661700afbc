import os
import signal
import socket
import subprocess
import sys

import pandas as pd
import pytest
from helpers import SHORT, eventually, exact, latest_run

import gradlab
from gradlab import program


def python(code, **options):
    return subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True, **options)


@pytest.mark.parametrize("killed", [False, True])
def test_the_server_ends_with_python(tmp_path, killed):
    code = f"import gradlab, sys; print(gradlab.start(data_dir={str(tmp_path)!r}).url, flush=True); sys.stdin.read()"
    with python(code, stdin=subprocess.PIPE) as child:
        assert child.stdout.readline() in (tmp_path / "address").read_text()
        if killed:
            child.kill()
    eventually(lambda: not (tmp_path / "address").exists())


def test_ctrl_c_reaches_the_sampler_and_not_the_server(tmp_path):
    code = """
import gradlab, time
def mine(target, rng):
    yield rng.standard_normal((200, target.dim))
    print(flush=True)
    time.sleep(600)
gradlab.race(gradlab.target("motorcycle"), [mine], chains=1, burn_in=0)
"""
    code = (
        f"import signal; signal.signal(signal.SIGINT, signal.default_int_handler){code}"  # a background job ignores it
    )
    with python(code, env=os.environ | {"GRADLAB_DATA_DIR": str(tmp_path)}, start_new_session=True) as child:
        child.stdout.readline()
        os.killpg(child.pid, signal.SIGINT)
    assert child.returncode == -signal.SIGINT
    with gradlab.start(data_dir=tmp_path) as server:
        assert gradlab.result(latest_run(server), server=server).draws("mine").shape == (1, 200, 133)


def test_a_folder_in_use_is_shared_and_taken_over_in_mid_race(tmp_path):
    with gradlab.start(data_dir=tmp_path) as first, gradlab.start(data_dir=tmp_path) as second:
        assert (second.url, second.process) == (first.url, None)

        def mine(target, rng):
            for k, v in enumerate(exact(target, rng)):
                if k == 20_000:
                    first.process.kill()
                yield v

        target = gradlab.target("motorcycle", server=second)
        result = gradlab.race(target, [mine, "mgrad"], **SHORT | {"chains": 1, "draws": 25_000})
        assert second.process and result.samplers["mine"]["draws"] == 25_000 and result.agrees["mine"]


def test_a_classroom_takes_its_code_and_keeps_a_table_private(tmp_path, monkeypatch):
    flags = ["--addr", "127.0.0.1:0", "--data-dir", tmp_path, "--classroom", "--join-code", "GAUSS-1777"]
    command = [os.environ["GRADLAB_PROGRAM"], "serve", "--until-stdin-closes", *flags]
    with open(tmp_path / "log", "w") as log, subprocess.Popen(command, stdin=subprocess.PIPE, stdout=log, stderr=log):
        eventually(lambda: "gradlab is at" in (tmp_path / "log").read_text())
        url = (tmp_path / "address").read_text().split()[0]
        with pytest.raises(gradlab.Error, match="join code") as refused:
            gradlab.connect(url)
        assert refused.value.status == 401

        monkeypatch.setenv("GRADLAB_URL", url)
        monkeypatch.setenv("GRADLAB_JOIN_CODE", "GAUSS-1777")
        rows = pd.DataFrame({"t": range(20), "y": [(k % 7) / 3 for k in range(20)]})
        target = gradlab.target(rows, likelihood="gaussian", kernel="se")
        assert target.server.url == url
        assert gradlab.race(target, [exact], **SHORT).draws().shape == (2, 400, 20)
        with pytest.raises(gradlab.Error, match="dataset"):
            gradlab.target(target.description["spec"]["dataset"], server=gradlab.connect(url))


def test_a_proxy_does_not_catch_loopback(motorcycle, monkeypatch):
    with socket.socket() as nobody:
        nobody.bind(("127.0.0.1", 0))
        unserved = f"http://127.0.0.1:{nobody.getsockname()[1]}"
        for name in "http_proxy", "HTTP_PROXY":
            monkeypatch.setenv(name, unserved)
        for name in "no_proxy", "NO_PROXY":
            monkeypatch.delenv(name, raising=False)
        gradlab.connect(motorcycle.server.url.replace("127.0.0.1", "localhost"))
        with pytest.raises(gradlab.Error, match="does not answer"):
            gradlab.connect(unserved)


def test_where_the_program_is_looked_for(tmp_path, monkeypatch):
    real = os.environ["GRADLAB_PROGRAM"]
    with pytest.raises(gradlab.Error, match="no program at"):
        gradlab.start(tmp_path / "gradlab")
    (tmp_path / "file").touch()
    with pytest.raises(gradlab.Error, match="not a directory"):
        gradlab.start(data_dir=tmp_path / "file")

    monkeypatch.delenv("GRADLAB_PROGRAM")
    monkeypatch.setenv("PATH", str(tmp_path / "path"))
    monkeypatch.setenv("GOBIN", str(tmp_path / "gobin"))
    with pytest.raises(gradlab.Error, match="go install ./cmd/gradlab"):
        gradlab.start()
    for folder in tmp_path / "gobin", tmp_path / "path":
        folder.mkdir()
        (folder / "gradlab").symlink_to(real)
        assert program.find_program() == str(folder / "gradlab")


def test_a_checkout_is_built(tmp_path, monkeypatch):
    (tmp_path / "cmd/gradlab").mkdir(parents=True)
    (tmp_path / "cmd/gradlab/main.go").write_text("package main\nfunc main() {}\n")
    (tmp_path / "go.mod").write_text("module gradlab\n")
    monkeypatch.setattr(program, "__file__", str(tmp_path / "python/gradlab/program.py"))
    assert program._build() == str(tmp_path / "bin/gradlab")
    subprocess.run([tmp_path / "bin/gradlab"], check=True)
