"""True claims are proved, for every kind of polyhedron, by a checker that needs only Python."""

import json
import shutil
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compare import degenerate as families
from compare import scaling
from compare.against_lrs import degenerate
from pylrs import InputError, Polyhedron, costs
from pylrs.certificates import check, folder
from pylrs.formats import load
from pylrs.formats.lrs_writer import format_lrs
from pylrs.geometry.representation import Representation
from pylrs.study.audit.attaching import attach_findings

NEVER = 2**200
ONLY = {"simplices": "setting_up_pyramids", "pyramids": "setting_up_a_search"}
EDGE_CASES = {
    "empty": lambda: Polyhedron.box([1, 0], [0, 1]),
    "no points": lambda: Polyhedron.from_generators(np.zeros((0, 2))),
    "a point": lambda: Polyhedron.from_generators([[1, 2], [1, 2]]),
    "the whole space": lambda: Polyhedron.from_inequalities(np.zeros((0, 3)), []),
    "a cone without its apex": lambda: Polyhedron.from_generators(None, [[1, 0], [1, 1], [0, 0]]),
    "a line": lambda: Polyhedron.from_generators([[0, 1]], [[1, 1], [-2, -2]]),
    "a slab": lambda: Polyhedron.box([0, -np.inf], [1, np.inf]),
    "long numbers": lambda: Polyhedron.from_generators([[0, 0], [10**5000, 1], [0.1, 3]]),
    "a sum": lambda: Polyhedron.zonotope([0] * 3, np.eye(3)[:2]) + Polyhedron.box([0] * 3, 1),
}


def run_checker(path):
    command = [sys.executable, "-I", "-S", "check.py"]
    run = subprocess.run(command, cwd=path, capture_output=True, text=True)
    return run.returncode, run.stdout + run.stderr


@pytest.mark.parametrize("name", EDGE_CASES)
def test_every_kind_is_proved_by_the_standard_library(tmp_path, name):
    EDGE_CASES[name]().certify(tmp_path / "proof")
    status, out = run_checker(tmp_path / "proof")
    assert (status, "are the same set" in out, "is minimal" in out) == (0, True, True), out


@pytest.mark.parametrize("form", ONLY)
@given(st.integers(0, 10**6))
def test_random_sets_are_proved_and_their_rows_stay(tmp_path_factory, form, seed):
    path, rows = tmp_path_factory.mktemp("proof") / "it", degenerate(seed)
    P = Representation(rows)
    P.minimal(P.other_kind)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(costs, ONLY[form], lambda *_: NEVER)
        Polyhedron(P).certify(path)
    assert "is minimal" in check.check(path)
    assert P.dim - len(P.linearity("V")) < 1 or form in (path / "certificate.json").read_text()
    if rows.rows:
        kept = load(path / ("polyhedron.ine" if rows.kind == "H" else "polyhedron.ext"))
        assert (kept.rows, kept.linearity) == (rows.rows, rows.linearity)


@given(st.integers(0, 10**6))
def test_an_answer_is_proved_right_or_wrong(tmp_path_factory, seed):
    P, rng = Representation(degenerate(seed)), np.random.default_rng(seed)
    right = P.description(P.other_kind)
    rows = [[*row] for row in right.rows]
    changes = [rows, rows + rows[len(right.linearity) :][:1]]
    if len(rows) > len(right.linearity):
        nudged = [*rows[-1][:-1], rows[-1][-1] + Fraction(int(rng.choice([-1, 1])), 10**20)]
        changes += [rows[:-1], [*rows[:-1], nudged]]
    for k, changed in enumerate(changes):
        answer = replace(right, rows=[*map(tuple, changed)])
        expected = Polyhedron(Representation(answer)) == Polyhedron(P)
        path, fresh = tmp_path_factory.mktemp("proof") / "it", Representation(P.input)
        assert folder.certify_answer(fresh, Representation(answer), path, 10**5) == expected
        said = check.check(path)
        assert ("differ" not in said) == expected
        assert k > 1 or ("is minimal" in said) == (changed == rows)


def test_a_result_of_lrs(cli, lrs, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("cuts.ext").write_text(format_lrs(families.cuts(5)))
    subprocess.run(["lrs", "cuts.ext", "cuts.ine"], check=True, capture_output=True)
    assert cli("certify", "cuts.ext", "cuts.ine", "-o", "right")[0] == 0
    assert "polyhedron.ine (56 rows)" in run_checker("right")[1]
    answer = load("cuts.ine")
    Path("short.ine").write_text(format_lrs(replace(answer, rows=answer.rows[1:])))
    assert cli("certify", "cuts.ext", "short.ine", "-o", "wrong")[0] == 1
    assert run_checker("wrong")[1].startswith("Proved. The sets differ")
    assert cli("certify", "cuts.ine", "short.ine", "-o", "none")[0] == 2


def test_nothing_is_overwritten_and_no_half_is_left(tmp_path, monkeypatch):
    (tmp_path / "taken").mkdir()
    with pytest.raises(InputError, match="exists"):
        Polyhedron.box([0], 1).certify(tmp_path / "taken")

    def interrupted(*paths):
        raise KeyboardInterrupt

    monkeypatch.setattr(shutil, "copyfile", interrupted)
    with pytest.raises(KeyboardInterrupt):
        Polyhedron.box([0], 1).certify(tmp_path / "stopped")
    assert [path.name for path in tmp_path.rglob("*")] == ["taken"]


@pytest.mark.parametrize("rows", [scaling.cube(9), families.cuts(5)], ids=["rows", "cells"])
def test_past_the_limit_there_is_an_estimate(cli, tmp_path, rows):
    (file := tmp_path / "input").write_text(format_lrs(rows))
    status, _, error = cli("certify", file, "-o", tmp_path / "proof", "--limit", 60)
    assert (status, "needs about" in error, "--limit" in error) == (2, True, True), error
    assert cli("certify", file, "-o", tmp_path / "proof", "--limit", 6000)[0] == 0


def test_the_limit_comes_before_another_answer_is_compared(cli, tmp_path):
    Polyhedron.box([0] * 24, 1).write(tmp_path / "cube.ine")
    points = np.random.default_rng(0).integers(0, 2, (60, 24))
    np.savetxt(tmp_path / "some.csv", points, "%d", ",")
    files = tmp_path / "cube.ine", tmp_path / "some.csv"
    status, _, error = cli("certify", *files, "-o", tmp_path / "proof", "--limit", 100)
    assert (status, "--limit" in error) == (2, True)


def test_the_findings_can_be_checked_without_pylrs(cli, tmp_path):
    attach_findings(tmp_path / "all")
    assert cli("audit", "pentagon", "--certify", tmp_path / "all" / "again")[0] == 1
    said = {
        f"{file.parts[-3]}/{file.parts[-2]}": check.check(file.parent)
        for file in tmp_path.glob("all/*/*/check.py")
    }
    assert sum(name.endswith("exact") for name in said) == 8
    assert "polyhedron.ine (82 rows)" in check.check(tmp_path / "all" / "13-D")
    assert all("differ" in said[f"{x}/doubles"] for x in ("pentagon", "half-line", "short-segment"))
    assert all("minimal" not in said[f"{x}/doubles"] for x in ("segment", "quadrant"))


@pytest.mark.parametrize("form", ONLY)
def test_certificates_of_format_1_are_still_proved(form):
    path = Path(__file__).parents[1] / "data" / f"{form}.certificate-v1"
    assert form in json.loads((path / "certificate.json").read_text())
    assert "is minimal" in check.check(path)
