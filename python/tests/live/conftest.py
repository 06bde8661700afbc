"""These tests run against a real gradlab, which they start on a temporary data folder."""

import os

import pytest

import gradlab
from gradlab.program import find_program


@pytest.fixture(scope="session", autouse=True)
def environment(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name in "GRADLAB_URL", "GRADLAB_JOIN_CODE", "GRADLAB_TOKEN":
            patch.delenv(name, raising=False)
        patch.setenv("GRADLAB_PROGRAM", find_program())
        patch.setenv("GRADLAB_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        patch.setenv("PYTHONPATH", os.path.dirname(gradlab.__path__[0]))
        yield


@pytest.fixture(scope="session")
def motorcycle():
    return gradlab.target("motorcycle")
