"""Fixtures for the tests and for the examples in docstrings, which run in a scratch folder."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent
os.environ.setdefault("PYLRS_CACHE_DIR", str(ROOT / ".pytest_cache" / "kernels"))
os.environ["PYLRS_NO_COMPILE"] = "1"  # No builder may linger. A test that needs a kernel loads it.
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # The tests already take every core.
os.environ["MPLBACKEND"] = "agg"


def _tool(command):
    """Find a program, or skip. Under scripts/test a missing one is a failure instead."""
    if not shutil.which(command):
        stop = pytest.fail if os.environ.get("PYLRS_REQUIRE_TOOLS") else pytest.skip
        stop(f"{command} is not installed")
    return shutil.which(command)


@pytest.fixture(scope="session")
def octave():
    return _tool("octave-cli")


@pytest.fixture(scope="session")
def lrs():
    _tool("lrs")
    from compare.peers import lrs

    return lrs


@pytest.fixture(scope="session")
def cddexec():
    return _tool("cddexec_gmp")


@pytest.fixture(scope="session")
def glpsol():
    return _tool("glpsol")


@pytest.fixture(scope="session")
def normaliz():
    return _tool("normaliz")


@pytest.fixture(scope="session")
def qconvex():
    return _tool("qconvex")


@pytest.fixture(scope="session")
def polymake():
    return _tool("polymake")


@pytest.fixture(scope="session")
def chromium():
    return _tool("chromium")


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    for folder in ("examples", "mfiles"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def _scratch_for_docstrings(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("scratch")
        if ">>> compare" in request.node.dtest.docstring:
            request.getfixturevalue("octave")
