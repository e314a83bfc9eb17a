"""Time `pylrs convert` beside lrs, Normaliz and cddexec_gmp: python -m compare.speed [NAME...]

Whole processes, output to a file, the best of a few alternating runs, after one run that fills
the kernel cache. Every result is checked against that of lrs. The public files are looked for in
$PYLRS_CASES/lrslib.
"""

import argparse
import math
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from itertools import product
from pathlib import Path
from statistics import geometric_mean

from tabulate import tabulate

from pylrs.formats import load
from pylrs.formats.description import Description
from pylrs.formats.lrs_writer import format_lrs
from pylrs.rational import primitive

PUBLIC = ("perm9.ine", "bv6.ine", "fq48-19.ine", "mit41-16.ine", "c28-14.ext")

# Kind, rows, dimension and radius. The name gives the width that the determinants need.
GENERATED = {
    "h-64": ("H", 80, 10, 12),
    "v-64": ("V", 80, 10, 12),
    "h-128": ("H", 90, 8, 10**3),
    "v-128": ("V", 90, 8, 10**3),
    "h-256": ("H", 70, 8, 10**7),
    "v-256": ("V", 70, 8, 10**7),
    "h-512": ("H", 60, 8, 10**15),
    "h-1024": ("H", 45, 8, 10**31),
}


def near_sphere(kind: str, rows: int, d: int, radius: int, seed: int = 0) -> Description:
    """Random integer points close to a sphere, or the planes polar to them."""
    rng, table = random.Random(seed), []
    for _ in range(rows):
        x = [rng.randint(-(10**400), 10**400) for _ in range(d)]
        norm = math.isqrt(sum(v * v for v in x))
        table.append((radius if kind == "H" else 1, *(v * radius // norm for v in x)))
    return Description(kind, d + 1, table)


def find_input(name: str) -> Description | None:
    """Besides the default ones there is cross-D, a cross-polytope by its 2^D facets."""
    if name in GENERATED:
        return near_sphere(*GENERATED[name])
    if name.startswith("cross-"):
        d = int(name.removeprefix("cross-"))
        return Description("H", d + 1, [(1, *signs) for signs in product((1, -1), repeat=d)])
    folder = os.environ.get("PYLRS_CASES")
    return load(Path(folder, "lrslib", name)) if folder else None


def row_texts(result: Path) -> list[str]:
    lines = result.read_text().partition("\nbegin")[2].partition("\nend")[0].splitlines()[2:]
    return sorted(" ".join(line.split()) for line in lines)


def timed(command: list, limit: float | None = None, **streams) -> float | None:
    started = time.perf_counter()
    streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL} | streams
    try:
        subprocess.run(command, check=True, timeout=limit, **streams)
    except subprocess.TimeoutExpired:
        return None
    return time.perf_counter() - started


def pylrs_command(source: Path, result: Path, workers: int) -> list:
    options = ["-o", result, "--workers", str(workers)]
    return [sys.executable, "-m", "pylrs", "convert", source, *options]


def normaliz(given: Description, folder: Path, limit: float) -> tuple[float | None, int]:
    """Its time on the same cone, and how many rows it finds."""
    is_h = given.kind == "H"
    unit = [(1,) + (0,) * (given.columns - 1)] * is_h
    blocks = {"inequalities" if is_h else "cone": given.one_sided + unit}
    blocks["equations" if is_h else "subspace"] = given.two_sided
    text = f"amb_space {given.columns}\n"
    for name, rows in blocks.items():
        lines = [" ".join(map(str, primitive(row))) for row in rows]
        text += "\n".join([f"{name} {len(rows)}", *lines, ""]) if rows else ""
    (folder / "n.in").write_text(text + ("ExtremeRays\n" if is_h else "SupportHyperplanes\n"))
    if (seconds := timed(["normaliz", "-x=1", folder / "n"], limit)) is None:
        return None, 0
    wanted = "extreme rays" if is_h else "support hyperplanes"
    return seconds, int(re.search(rf"(\d+) {wanted}", (folder / "n.out").read_text())[1])


def cddexec(source: Path, folder: Path, limit: float) -> tuple[float | None, int]:
    with source.open() as given, (folder / "c.out").open("w") as out:
        if (seconds := timed(["cddexec_gmp", "--rep"], limit, stdin=given, stdout=out)) is None:
            return None, 0
    return seconds, len(row_texts(folder / "c.out"))


def measure(name: str, given: Description, folder: Path, args: argparse.Namespace) -> list:
    source, ours, theirs = folder / "input", folder / "pylrs.out", folder / "lrs.out"
    source.write_text(format_lrs(given))
    commands = [["lrs", source, theirs], *(pylrs_command(source, ours, n) for n in (1, 2))]
    for _ in range(2):
        timed(commands[1])
    runs = [[timed(command) for command in commands] for _ in range(args.repeats)]
    lrs, one, two = map(min, zip(*runs))

    # These are full-dimensional hulls and bounded systems, so equal rows are equal text.
    if (rows := row_texts(ours)) != row_texts(theirs):
        sys.exit(f"{name}: pylrs and lrs disagree")

    others = []
    for program, run, subject in (("normaliz", normaliz, given), ("cddexec_gmp", cddexec, source)):
        if not (args.limit and shutil.which(program)):
            others.append("not run")
            continue
        seconds, found = run(subject, folder, args.limit)
        if seconds and found != len(rows):
            sys.exit(f"{name}: {program} finds {found} rows, not {len(rows)}")
        others.append(f"{seconds:.2f}" if seconds else f"> {args.limit:g}")
    return [name, len(rows), lrs, one, lrs / one, one / two, *others]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=[*PUBLIC, *GENERATED])
    parser.add_argument("--repeats", type=int, default=2)
    parser.add_argument("--limit", type=float, default=20, help="seconds for each other program")
    args = parser.parse_args()
    warnings.simplefilter("ignore")
    table = []
    for name in args.names:
        if not (given := find_input(name)):
            print(f"{name} skipped: PYLRS_CASES is not set", file=sys.stderr)
            continue
        with tempfile.TemporaryDirectory() as folder:
            table.append(measure(name, given, Path(folder), args))
        print(table[-1], file=sys.stderr)
    heading = ["input", "rows", "lrs s", "pylrs s", "lrs / pylrs", "gain from 2 workers"]
    print(tabulate(table, [*heading, "Normaliz s", "cddexec_gmp s"], "github", floatfmt=".2f"))
    print(f"geometric mean of lrs / pylrs: {geometric_mean(row[4] for row in table):.1f}")


if __name__ == "__main__":
    main()
