"""The jobs that people chain, each beside its peer: python -m compare.everyday [JOB...]

All times are from within one process, with warm kernels. Each peer must agree with pylrs. PPL is
Debian's python3-ppl, and pycddlib must be installed with its GMP module.
"""

import json
import math
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

import highspy
import numpy as np
from scipy.spatial import ConvexHull
from tabulate import tabulate

from compare import degenerate, projection
from compare.clouds import best_time
from compare.speed import timed
from pylrs import Polyhedron
from pylrs.formats import load
from pylrs.formats.lrs_writer import format_lrs
from pylrs.geometry.representation import Representation

PPL_LIMIT = 10


def invariant_set():
    """Eight sums in 4-D: a cube, and its images under the powers of a stable matrix."""
    block = np.array([[0.7, 0.4], [-0.6, -0.3]])
    cube = Polyhedron.box([-1] * 4, 1)
    return cube, cube, np.kron(np.eye(2), block)


def reach_set():
    """A point mass in the plane, pushed eight times by an input from a hexagon."""
    angles, step = np.arange(6) * np.pi / 3, 0.25
    hexagon = Polyhedron.from_inequalities(np.c_[np.cos(angles), np.sin(angles)], [0.8] * 6)
    pushes = (hexagon + np.array([0.1, -0.2])).image(np.kron(np.eye(2), [[step**2 / 2], [step]]))
    start = Polyhedron.from_generators([[1, 0.5, 2, 0]])
    return start, pushes, np.kron(np.eye(2), [[1, step], [0, 1]])


def random_sums():
    """Five clouds of 12 points in 4-D, in general position."""
    rng = np.random.default_rng(0)
    start, term = (Polyhedron.from_generators(rng.normal(size=(12, 4))) for _ in range(2))
    return start, term, rng.normal(size=(4, 4)).round(2)


def rotating_sums():
    """Twelve sums in 3-D, of a polytope with 6 vertices that rotates and shrinks."""
    rng = np.random.default_rng(0)
    term = Polyhedron.from_generators(np.vstack([np.eye(3), -np.eye(3)]) @ rng.normal(size=(3, 3)))
    return term, term, 0.9 * np.linalg.qr(rng.normal(size=(3, 3)))[0]


def sums():
    for make, steps in ((invariant_set, 8), (reach_set, 8), (random_sums, 4), (rotating_sums, 12)):
        yield from _chain_of_sums(make, steps)


def _chain_of_sums(make, steps):
    def ours():
        total, term, A = make()
        for _ in range(steps):
            total = total.image(A) + term
        return total.floats.vertices

    def qhull():
        points = start.floats.vertices
        for _ in range(steps):
            points = ((points @ A.T)[:, None] + term.floats.vertices).reshape(-1, len(A))
            if len(points) > 6:
                points = points[ConvexHull(points, qhull_options="Q12").vertices]
        return points

    start, term, A = make()
    direction = np.arange(1, 1 + len(A))
    assert math.isclose((ours() @ direction).max(), (qhull() @ direction).max())
    name, seconds = make.__name__.replace("_", " "), best_time(ours)
    yield name, seconds, "Qhull", best_time(qhull)
    sets = [start.vertices, term.vertices, [[Fraction(str(x)) for x in row] for row in A]]
    text = json.dumps([*(np.array(x).astype(str).tolist() for x in sets), steps]).encode()
    command = ["/usr/bin/python3", Path(__file__).with_name("ppl_sums.py")]
    with tempfile.TemporaryFile() as out:
        if timed(command, PPL_LIMIT, input=text, stdout=out):
            count, theirs = out.seek(0) or json.load(out)
            assert count == len(ours())
        else:
            theirs = PPL_LIMIT
    yield name, seconds, "PPL" if theirs < PPL_LIMIT else "PPL, stopped", theirs


def diff():
    """The no-signalling polytope of 36 rows in 15-D, against its 1,408 vertices."""
    with tempfile.TemporaryDirectory() as folder:
        rows, vertices = Path(folder, "a.ine"), Path(folder, "a.ext")
        rows.write_text(format_lrs(degenerate.no_signalling(3, 3)))
        convert = [sys.executable, "-m", "pylrs", "convert", rows, "-o", vertices]
        check = [sys.executable, "-m", "pylrs", "diff", rows, vertices]
        theirs, ours = (min(timed(x) for _ in range(3)) for x in (convert, check))
        yield "diff, as a command", ours, "convert", theirs
        H, V = load(rows), load(vertices)
    assert polyhedron(H) == polyhedron(V)
    ours = best_time(lambda: polyhedron(H) == polyhedron(V))
    yield "==", ours, "`vertices`", best_time(lambda: polyhedron(H).vertices)


def polyhedron(given):
    return Polyhedron(Representation(given))


def small_conversions():
    import cdd.gmp

    def theirs(A):
        rows = [[100, *(-x for x in row)] for row in A]
        matrix = cdd.gmp.matrix_from_array(rows, rep_type=cdd.RepType.INEQUALITY)
        return cdd.gmp.copy_generators(cdd.gmp.polyhedron_from_matrix(matrix)).array

    def ours(A):
        P = Polyhedron.from_inequalities(A, [100] * len(A))
        return [*P.vertices, *P.rays]

    for rows, d in ((4, 2), (6, 2), (20, 2), (8, 3), (12, 3), (12, 4), (40, 3), (20, 5)):
        inputs = np.random.default_rng(0).integers(-99, 100, (50, rows, d)).tolist()
        assert [*map(len, map(ours, inputs))] == [*map(len, map(theirs, inputs))]
        mine, other = (best_time(lambda f=f, x=inputs: [*map(f, x)]) / 50 for f in (ours, theirs))
        yield f"{rows} rows in {d}-D", mine, "pycddlib", other


def polygon():
    rows = projection.random_rows(120, 40)
    table = np.array(rows.rows, dtype=float)

    def ours():
        return len(polyhedron(rows).project([0, 1]).vertices)

    assert math.isclose(ours(), _polygon_by_highs(table), rel_tol=0.02)  # Doubles miss a few.
    theirs = best_time(lambda: _polygon_by_highs(table))
    yield "120 rows in 40-D to 2-D", best_time(ours, 1), "HiGHS loop", theirs


def _polygon_by_highs(table) -> int:
    solver, d = highspy.Highs(), table.shape[1] - 1
    solver.setOptionValue("output_flag", False)
    solver.addVars(d, np.full(d, -np.inf), np.full(d, np.inf))
    for b, *a in table:
        solver.addRow(-b, np.inf, d, np.arange(d), np.array(a))

    def furthest(direction):
        solver.changeColsCost(2, np.arange(2), -direction / np.linalg.norm(direction))
        solver.run()
        return np.array(solver.getSolution().col_value[:2])

    def between(p, q) -> int:
        normal = np.array([q[1] - p[1], p[0] - q[0]])
        x = furthest(normal)
        is_new = normal @ (x - p) > 1e-9 * np.linalg.norm(normal)
        return 1 + between(p, x) + between(x, q) if is_new else 0

    left, right = furthest(np.array([-1.0, 0])), furthest(np.array([1.0, 0]))
    return 2 + between(left, right) + between(right, left)


JOBS = {job.__name__: job for job in (sums, diff, small_conversions, polygon)}

if __name__ == "__main__":
    subprocess.run([sys.executable, "-m", "pylrs", "compile"], check=True, capture_output=True)
    table = [
        [name, 1e3 * ours, peer, 1e3 * theirs, theirs / ours]
        for job in sys.argv[1:] or JOBS
        for name, ours, peer, theirs in JOBS[job]()
    ]
    heading = ["job", "pylrs ms", "peer", "peer ms", "peer / pylrs"]
    print(tabulate(table, heading, "github", ",.2f"))
    print(f"\npylrs is behind in {sum(row[-1] < 1 for row in table)} of {len(table)} rows.")
