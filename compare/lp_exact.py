"""Exact linear programming beside its peers: python -m compare.lp_exact

Netlib and badly scaled programs beside QSopt_ex's `esolver`, `maximize` beside cddlib's GMP build,
and `redund` beside that of lrs and a loop of HiGHS calls. Netlib is looked for in $PYLRS_CASES.
"""

import csv
import gzip
import math
import os
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
from scipy.optimize import linprog
from tabulate import tabulate

from compare.clouds import best_time
from compare.degenerate import flux_cone
from compare.lp_against_highs import agrees, highs
from compare.lp_problems import BADLY_SCALED, badly_scaled
from compare.peers import read_result
from compare.speed import timed
from pylrs import Polyhedron, lp
from pylrs.formats import load
from pylrs.formats.description import Description
from pylrs.formats.lrs_writer import format_lrs

PYLRS = [sys.executable, "-m", "pylrs"]
LIMIT = 40


def netlib(cases: Path, folder: Path) -> None:
    totals, slowest, unread = np.zeros(3), (0.0, ""), []
    for row in csv.DictReader((cases / "netlib" / "answers.csv").read_text().splitlines()):
        file = folder / f"{row['name']}.mps"
        file.write_bytes(gzip.decompress((cases / "netlib" / f"{file.name}.gz").read_bytes()))
        started = time.perf_counter()
        result = lp.solve(lp.read(file), exact=True)
        seconds = time.perf_counter() - started
        assert agrees(result, row["status"], float(row["value"]) if row["value"] else None)
        slowest = max(slowest, (seconds, row["name"]))
        try:
            totals += seconds, timed([*PYLRS, "lp", file, "--exact"]), timed(["esolver", file])
        except subprocess.CalledProcessError:
            unread.append(row["name"])
    print("Netlib: {:.1f} s in one process, {:.1f} s as commands; esolver {:.1f} s".format(*totals))
    print(f"slowest: {slowest[1]}, {slowest[0]:.2f} s; left out, as esolver fails: {unread}\n")


def as_mps(c: np.ndarray, A_ub: np.ndarray, b_ub: np.ndarray, bounds: tuple) -> str:
    """Every digit is written, so that all programs get the same rationals."""
    lines = ["NAME scaled", "ROWS", " N r0", *(f" L r{i}" for i in range(1, len(b_ub) + 1))]
    lines.append("COLUMNS")
    for j, column in enumerate(np.vstack([c, A_ub]).T.tolist()):
        lines += [f" x{j} r{i} {a!r}" for i, a in enumerate(column)]
    lines += ["RHS", *(f" b r{i} {b!r}" for i, b in enumerate(b_ub.tolist(), 1)), "BOUNDS"]
    lines += [f" FR free x{j}" for j in range(len(c)) if bounds[0] is None]
    return "\n".join([*lines, "ENDATA\n"])


def scaling(folder: Path) -> None:
    rows = []
    for kind in BADLY_SCALED:
        stated, plain, factor = badly_scaled(kind, 400, 100, 0)
        started = time.perf_counter()
        result = lp.solve(**stated)
        ours, (status, value) = time.perf_counter() - started, highs(plain)
        assert result.status == status
        assert not result.success or math.isclose(result.fun / factor, value, rel_tol=1e-6)
        (file := folder / "scaled.mps").write_text(as_mps(**stated))
        rows.append([kind, ours, timed(["esolver", file], LIMIT) or math.inf])
    print(tabulate(rows, ["400 x 100", "pylrs s", "esolver s"], "github", floatfmt=".2f"))
    print(f"pylrs loses on {sum(ours > theirs for _, ours, theirs in rows)} of {len(rows)}.\n")


def bounded_fluxes(reactions: int) -> Description:
    """A sparse network in a steady state, with a lower and an upper bound on each flux."""
    cone, rng = flux_cone(reactions, 2 * reactions // 3), random.Random(0)
    bounds = [
        (rng.randrange(1, 1000), *(sign * x for x in row[1:]))
        for row in cone.one_sided
        for sign in (1, -1)
    ]
    return replace(cone, rows=[*cone.linearity_rows, *bounds])


def random_rows(m: int) -> tuple[np.ndarray, np.ndarray]:
    rng = np.random.default_rng(0)
    return rng.normal(size=(m, 10)), rng.uniform(1, 2, m)


def as_file(A: np.ndarray, b: np.ndarray, file: Path) -> Path:
    rows = [tuple(Fraction(repr(x)) for x in row) for row in np.c_[b, -A].tolist()]
    file.write_text(format_lrs(Description("H", 11, rows)))
    return file


def maximize(m: int, folder: Path) -> list:
    (A, b), c = random_rows(m), np.arange(1, 11)
    file = as_file(A, b, folder / "lp.ine")
    file.write_text(file.read_text() + f"maximize\n0 {' '.join(map(str, c))}\n")
    ours = best_time(lambda: Polyhedron.from_inequalities(A, b).maximize(c))
    theirs = timed(["scdd_gmp", file], LIMIT, cwd=folder)
    assert (
        str(Polyhedron.from_inequalities(A, b).maximize(c).fun) in (folder / "lp.lps").read_text()
    )
    return [f"maximize, {m:,} x 10", ours, theirs, None]


def highs_loop(given: Description) -> int:
    """Each row is tested against those that are still there."""
    rows, equations = (
        np.array(x, float).reshape(-1, given.columns)
        for x in (given.one_sided, given.linearity_rows)
    )
    kept = np.ones(len(rows), dtype=bool)
    for i, row in enumerate(rows):
        b = rows[:, 0] + (np.arange(len(rows)) == i)
        system = -rows[kept, 1:], b[kept], -equations[:, 1:], equations[:, 0]
        kept[i] = row[0] + linprog(row[1:], *system, bounds=(None, None)).fun < -1e-9
    return int(kept.sum())


def redund(name: str, file: Path) -> list:
    ours = min(timed([*PYLRS, "redund", file, "-o", file.with_name("out")]) for _ in range(2))
    started = time.perf_counter()
    assert highs_loop(load(file)) == len(read_result(file.with_name("out").read_text())[0])
    loop = time.perf_counter() - started
    return [f"redund, {name}", ours, timed(["redund", file], LIMIT) or f"> {LIMIT}", loop]


def main(cases: Path, folder: Path) -> None:
    netlib(cases, folder)
    scaling(folder)
    rows = [maximize(m, folder) for m in (1000, 10_000)]
    rows += [redund(f"{m:,} x 10", as_file(*random_rows(m), folder / "r.ine")) for m in (500, 5000)]
    (folder / "flux.ine").write_text(format_lrs(bounded_fluxes(300)))
    rows.append(redund("300 fluxes", folder / "flux.ine"))
    cells = [[f"{x:.3f}" if isinstance(x, float) else x for x in row] for row in rows]
    print(tabulate(cells, ["task", "pylrs s", "cddlib or lrs s", "HiGHS loop s"], "github"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(os.environ["PYLRS_CASES"]), Path(scratch))
