"""Two workers against one, memory against output, and start-up: python -m compare.scaling"""

import os
import subprocess
import sys
import tempfile
from itertools import combinations
from pathlib import Path

from tabulate import tabulate

from compare.speed import near_sphere, pylrs_command, timed
from pylrs.formats.description import Description
from pylrs.formats.lrs_writer import format_lrs


def cube(d: int) -> Description:
    rows = [(1, *(s * (i == j) for j in range(d))) for i in range(d) for s in (1, -1)]
    return Description("H", d + 1, rows)


def permutahedron(n: int) -> Description:
    subsets = [S for k in range(n, 0, -1) for S in combinations(range(n), k)]
    rows = [(-len(S) * (len(S) + 1) // 2, *(int(j in S) for j in range(n))) for S in subsets]
    return Description("H", n + 1, rows, frozenset([0]))


def peak_megabytes(command: list) -> float:
    child = subprocess.Popen(command)
    return os.wait4(child.pid, 0)[2].ru_maxrss / 1024


def main(source: Path, result: Path) -> None:
    def command(given: Description, workers: int) -> list:
        source.write_text(format_lrs(given))
        return pylrs_command(source, result, workers)

    long_runs = {
        "permutahedron 10": permutahedron(10),
        "h-64, 140 rows": near_sphere("H", 140, 10, 12),
        "h-256, 180 rows": near_sphere("H", 180, 8, 10**7),
    }
    table = []
    for name, given in long_runs.items():
        runs = [[timed(command(given, workers)) for workers in (1, 2)] for _ in range(3)]
        one, two = map(min, zip(*runs))
        table.append([name, one, two, one / two])
    print(tabulate(table, ["input", "1 worker s", "2 workers s", "gain"], "github", floatfmt=".2f"))

    table = [
        [d, 2**d, *(peak_megabytes(command(cube(d), workers)) for workers in (1, 2))]
        for d in (20, 24)
    ]
    heading = ["cube", "rows", "1 worker MB", "2 workers MB"]
    print(f"\n{tabulate(table, heading, 'github', floatfmt='.0f')}\n")

    commands = command(cube(3), 1), [sys.executable, "-c", "import numpy"]
    ours, numpy = map(min, zip(*([timed(c) for c in commands] for _ in range(9))))
    print(f"converting a cube: {ours:.2f} s; importing NumPy: {numpy:.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder, "input"), Path(folder, "output"))
