import json
import random
import shutil
import signal
import subprocess
import sys
import time
from itertools import product
from pathlib import Path

import pytest

from compare.peers import read_result

DATA = Path(__file__).parents[1] / "data"

# Slow and saving all the time, so that a kill can land anywhere in a small run.
CHILD = """
import sys
from pylrs.cli import main
from pylrs.streaming import checkpoint
from pylrs.engine.reverse import runner
from pylrs.engine.reverse import workspace
checkpoint.SECONDS_BETWEEN_SAVES, runner.WIDTHS, workspace.ROUND_NANOSECONDS = 0.002, (), 1e6
sys.exit(main(sys.argv[1:]))
"""


def write_cube(path, d):
    rows = [[1, *(s * (i == j) for j in range(d))] for i in range(d) for s in (1, -1)]
    matrix = "\n".join(" ".join(map(str, row)) for row in rows)
    path.write_text(f"begin\n{2 * d} {d + 1} integer\n{matrix}\nend\n")
    return path


def assert_is_cube(text, d):
    assert sorted(read_result(text)[0]) == [[1, *x] for x in product((-1, 1), repeat=d)]


def test_every_row_comes_once_whenever_the_run_is_killed(tmp_path):
    out, rows, rng = tmp_path / "out.ext", tmp_path / "state.rows", random.Random(0)
    words = ["convert", write_cube(tmp_path / "in.ine", 12), "-o", out, "--workers", "2"]
    command = [sys.executable, "-c", CHILD, *words, "--checkpoint", tmp_path / "state"]
    out.write_text("precious")
    for kill in range(1, 9):
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as child:
            while child.poll() is None and not (
                rows.exists() and rows.stat().st_size > 8000 * kill
            ):
                time.sleep(0.001)
            time.sleep(rng.uniform(0, 0.005))
            child.send_signal(signal.SIGKILL if kill % 2 else signal.SIGINT)
            assert child.communicate()[1] == ("" if kill % 2 else "pylrs: interrupted\n")
        assert out.read_text() == "precious"
    assert json.loads((tmp_path / "state").read_text())["state"]["totals"]["rays"] > 1000
    subprocess.run(command, check=True)
    assert_is_cube(out.read_text(), 12)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["in.ine", "out.ext"]


@pytest.fixture
def stored(tmp_path):
    for name in ("cube-6.checkpoint-v1", "cube-6.checkpoint-v1.rows"):
        shutil.copy(DATA / name, tmp_path)
    return write_cube(tmp_path / "cube.ine", 6), tmp_path / "cube-6.checkpoint-v1"


def test_a_checkpoint_of_format_1_resumes(cli, stored):
    cube, checkpoint = stored
    assert 0 < json.loads(checkpoint.read_text())["state"]["totals"]["rays"] < 64
    status, out, _ = cli("convert", cube, "--checkpoint", checkpoint)
    assert status == 0
    assert_is_cube(out, 6)


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("cube.ine", "1 -1 0", "2 -1 0", "another input"),
        ("cube.ine", "end", "end\ncountonly", "countonly"),
        ("cube-6.checkpoint-v1", '"format_version": 1', '"format_version": 2', "newer pylrs"),
        ("cube-6.checkpoint-v1", '"skip": 0', '"skip": 1', "damaged"),
        ("cube-6.checkpoint-v1", "pylrs-checkpoint", "notes", "not a pylrs checkpoint"),
        ("cube-6.checkpoint-v1.rows", "1 ", "2 ", "missing or damaged"),
    ],
)
def test_what_does_not_fit_is_refused_and_kept(cli, stored, tmp_path, file, old, new, cause):
    (tmp_path / file).write_text((tmp_path / file).read_text().replace(old, new))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, _, error = cli("convert", stored[0], "--checkpoint", stored[1])
    assert status == 2
    assert cause in error
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_damaged_checkpoint_never_gives_a_wrong_result(cli, stored):
    (cube, checkpoint), rng = stored, random.Random(0)
    good, rows = checkpoint.read_bytes(), Path(f"{checkpoint}.rows").read_bytes()
    for _ in range(100):
        at = rng.randrange(len(good))
        checkpoint.write_bytes(
            good[:at] + rng.choice([b"", b"7", b"[", b"\xff", b"-"]) + good[at + 1 :]
        )
        Path(f"{checkpoint}.rows").write_bytes(rows)
        status, out, error = cli("convert", cube, "--checkpoint", checkpoint)
        assert (status, error.count("\n")) in [(0, 0), (2, 1)]
        if status == 0:
            assert_is_cube(out, 6)
