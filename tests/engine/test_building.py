"""The cache of kernels and the process that fills it. Only the smallest kernel is really built."""

import os
import subprocess
import sys
import time

import pytest

from pylrs.engine.compiled import cache, loader
from pylrs.engine.incremental.quickhull import HULL

RUN = """
import sys, warnings
from pathlib import Path
import numpy as np, pylrs
from pylrs.engine.compiled import loader
from pylrs.engine.incremental.quickhull import HULL
{prelude}
warnings.simplefilter("always")
loader.SECONDS_BEFORE_LOADING = loader.SECONDS_BEFORE_BUILDING = loader.SECONDS_BETWEEN_LOOKS = 0
X = np.random.default_rng(0).normal(size=(50, 3))
counts = {{len(pylrs.Polyhedron.from_generators(X).vertices) for _ in range(3)}}
{wait}
print(len(counts), HULL in loader._loaded)
"""
WAIT = "[p.wait() for p in loader._builders.values()]; [loader.available(HULL) for _ in 'ab']"


def run(tmp_path, prelude="", wait="", startup=""):
    (tmp_path / "site").mkdir(exist_ok=True)
    (tmp_path / "site" / "sitecustomize.py").write_text(startup)
    environment = os.environ | {"PYLRS_CACHE_DIR": str(tmp_path / "cache"), "PYLRS_NO_COMPILE": ""}
    environment["PYTHONPATH"] = str(tmp_path / "site")
    command = [sys.executable, "-c", RUN.format(prelude=prelude, wait=wait)]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
    return done.stdout.splitlines()[-1], done.stderr


def test_short_runs_end_up_warm_whatever_prints_and_whatever_is_in_the_cache(tmp_path):
    (tmp_path / "cache").mkdir()
    entry = cache.entry(tmp_path / "cache", HULL.name)
    entry.write_bytes(b"not a kernel" * 99)
    odd = {"prelude": "sys.path.append(Path('.'))", "startup": "print('hello')"}
    assert run(tmp_path, **odd) == ("1 False", "")
    deadline = time.monotonic() + 240
    while cache.read(entry) is None and time.monotonic() < deadline:
        time.sleep(0.1)
    assert run(tmp_path, **odd) == ("1 True", "")


@pytest.mark.parametrize(
    "trouble",
    [{"prelude": "sys.executable = ''"}, {"startup": "import sys; sys.modules['numba'] = None"}],
)
def test_a_build_that_fails_costs_one_warning(tmp_path, trouble):
    result, errors = run(tmp_path, wait=WAIT, **trouble)
    assert (result, errors.count("UserWarning: cannot compile")) == ("1 False", 1)


def test_an_entry_that_is_damaged_or_renamed_is_not_read(tmp_path):
    cache.write(file := tmp_path / "32", b"object code")
    assert cache.read(file) == b"object code"
    assert cache.read(file.rename(tmp_path / "64")) is None
    cache.write(file, b"object code")
    file.write_bytes(file.read_bytes()[:-1])
    assert cache.read(file) is None


def test_a_cache_that_cannot_be_written_gives_way_to_a_temporary_one(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("PYLRS_CACHE_DIR", str(tmp_path / "file" / "beneath"))
    monkeypatch.setattr(loader, "_spare_folder", [])
    with pytest.warns(UserWarning, match="PYLRS_CACHE_DIR"):
        assert loader._destination(HULL).parent.is_dir()
