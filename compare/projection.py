"""Projection beside PPL and Normaliz, as whole processes: python -m compare.projection"""

import random
import re
import tempfile
from pathlib import Path

from tabulate import tabulate

from compare import degenerate, scaling
from compare.speed import ppl, pylrs_command, timed
from pylrs.formats.description import Description
from pylrs.formats.lrs_writer import format_lrs

LIMIT = 15


def random_rows(m: int, d: int) -> Description:
    rng = random.Random(0)
    return Description("H", d + 1, [(1000, *rng.choices(range(-99, 100), k=d)) for _ in range(m)])


def sheared_cube(d: int) -> Description:
    """Its projections are zonotopes."""
    rows = random_rows(d, d).rows
    return Description("H", d + 1, [*rows, *((row[0], *(-x for x in row[1:])) for row in rows)])


INPUTS = {
    "120 rows in 40-D": (random_rows(120, 40), 2),
    "60 rows in 12-D": (random_rows(60, 12), 3),
    "40 rows in 8-D": (random_rows(40, 8), 4),
    "30 rows in 6-D": (random_rows(30, 6), 5),
    "sheared 12-cube": (sheared_cube(12), 3),
    "20-cube": (scaling.cube(20), 5),
    "no-signalling, 3 x 3": (degenerate.no_signalling(3, 3), 9),
}


def normaliz(given: Description, k: int, folder: Path) -> tuple[float | None, int]:
    d, rows = given.columns - 1, [" ".join(map(str, (*row[1:], row[0]))) for row in given.rows]
    lines = [f"amb_space {d}", f"inhom_inequalities {len(rows)}", *rows, "projection_coordinates"]
    (folder / "n.in").write_text("\n".join([*lines, "1 " * k + "0 " * (d - k), "ProjectCone\n"]))
    if seconds := timed(["normaliz", "-x=1", folder / "n"], LIMIT):
        text = (folder / "n.ProjectCone.out").read_text()
        return seconds, int(re.search(r"(\d+) support hyperplanes", text)[1])
    return None, 0


def measure(name: str, given: Description, k: int, folder: Path) -> list:
    source, result = folder / "input", folder / "output"
    source.write_text(format_lrs(given) + f"project {k} {' '.join(map(str, range(1, k + 1)))}\n")
    ours = min(timed(pylrs_command(source, result, 1)) for _ in range(2))
    facets = int(result.read_text().partition("begin\n")[2].split()[0])
    peers = ppl(given, folder, LIMIT, str(k)), normaliz(given, k, folder)
    assert all(found == facets for seconds, found in peers if seconds), (facets, peers)
    best = min(seconds or LIMIT for seconds, _ in peers)
    times = (f"{seconds:.2f}" if seconds else f"> {LIMIT}" for seconds, _ in peers)
    return [f"{name} to {k}-D", facets, f"{ours:.2f}", *times, best / ours]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        table = [measure(name, *case, Path(scratch)) for name, case in INPUTS.items()]
    heading = ["input", "facets", "pylrs s", "PPL s", "Normaliz s", "best / pylrs"]
    print(tabulate(table, heading, "github", floatfmt=".2f"))
    print(f"pylrs loses on {sum(row[-1] < 1 for row in table)} of {len(table)}.")
