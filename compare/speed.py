"""Time `pylrs convert` beside the exact peers: python -m compare.speed [--back] [NAME...]

Whole processes on one core, with no method named, output to a file and warm kernels. Each peer
that finishes must find as many rows, and lrs the very same ones. The public files are looked for
in $PYLRS_CASES, and Normaliz and lrs on the PATH.

With --back, each result is shuffled and converted back. That is reported apart, and without lrs,
which visits every basis of such inputs.
"""

import argparse
import math
import os
import random
import re
import subprocess
import sys
import tempfile
import time
import warnings
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from tabulate import tabulate

from compare.degenerate import FAMILIES
from compare.peers import canonical, read_result
from pylrs.engine.compiled import loader
from pylrs.engine.limits import Limits
from pylrs.engine.reverse import runner
from pylrs.engine.reverse.kernels import search_kernel
from pylrs.formats import load
from pylrs.formats.description import Description
from pylrs.formats.lrs_writer import format_lrs
from pylrs.geometry.representation import Representation
from pylrs.numeric.rational import primitive

DEGENERATE = """
    bell33.ext bell2233.ext bell43.ext birkhoff6.ext bv7.ine cp6.ine cross12.ine cube12.ext mit.ine
    mp6.ine ordering6.ext prodst62.ext tours7.ext zeroone10.ext
"""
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

NAMES = [*DEGENERATE.split(), *FAMILIES, *PUBLIC, *GENERATED]
ZERO_ONE = ("cuts-6", "correlations-3-3-2", "directed-tours-5", "matchings-8", "knapsack-12")
NAMES_BACK = [*DEGENERATE.split(), *ZERO_ONE]


def near_sphere(kind: str, rows: int, d: int, radius: int, seed: int = 0) -> Description:
    """Random integer points close to a sphere, or the planes polar to them."""
    rng, table = random.Random(seed), []
    for _ in range(rows):
        x = [rng.randint(-(10**400), 10**400) for _ in range(d)]
        norm = math.isqrt(sum(v * v for v in x))
        table.append((radius if kind == "H" else 1, *(v * radius // norm for v in x)))
    return Description(kind, d + 1, table)


def way_back(there: Description, seed: int = 0) -> Description:
    """The result of a conversion, in a random order."""
    P = Representation(there, Limits(1))
    result = P.description(P.other_kind)
    rows, linearity = result.one_sided, result.linearity_rows
    random.Random(seed).shuffle(rows)
    return replace(result, rows=linearity + rows)


def find_input(name: str) -> Description | None:
    if name in GENERATED or name in FAMILIES:
        return FAMILIES[name]() if name in FAMILIES else near_sphere(*GENERATED[name])
    file = Path(
        os.environ.get("PYLRS_CASES", ""), "lrslib" if name in PUBLIC else "degenerate", name
    )
    return replace(load(file), objective=None) if file.exists() else None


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
    blocks["equations" if is_h else "subspace"] = given.linearity_rows
    text = f"amb_space {given.columns}\n"
    for name, rows in blocks.items():
        lines = [" ".join(map(str, primitive(row))) for row in rows]
        text += "\n".join([f"{name} {len(rows)}", *lines, ""]) if rows else ""
    (folder / "n.in").write_text(text + ("ExtremeRays\n" if is_h else "SupportHyperplanes\n"))
    if (seconds := timed(["normaliz", "-x=1", folder / "n"], limit)) is None:
        return None, 0
    wanted = "extreme rays" if is_h else "support hyperplanes"
    return seconds, int(re.search(rf"(\d+) {wanted}", (folder / "n.out").read_text())[1])


def ppl(
    given: Description, folder: Path, limit: float, *projection: str
) -> tuple[float | None, int]:
    (folder / "p.in").write_text(format_lrs(replace(given, rows=[*map(primitive, given.rows)])))
    command = ["/usr/bin/python3", Path(__file__).with_name("ppl_peer.py"), folder / "p.in"]
    with (folder / "p.out").open("w") as out:
        seconds = timed([*command, *projection], limit, stdout=out)
    return seconds, seconds and int((folder / "p.out").read_text())


def lrs(given: Description, folder: Path, limit: float) -> tuple[float | None, int]:
    seconds = timed(["lrs", folder / "input", folder / "lrs.out"], limit)
    if seconds:
        kind, outputs = (
            "V" if given.kind == "H" else "H",
            (folder / "lrs.out", folder / "pylrs.out"),
        )
        theirs, ours = (canonical(kind, *read_result(file.read_text())) for file in outputs)
        if theirs != ours:
            sys.exit("pylrs and lrs disagree")
    return seconds, 0


def compile_wide_kernels(inputs: list[Description]) -> None:
    """`pylrs compile` leaves out the widths that only long numbers need."""
    bits = (Representation(given).problem.dictionary.bits + runner.HEADROOM for given in inputs)
    widths = {width for least in bits for width in runner._ladder(least, runner.WIDTHS)[:3]}
    list(loader.load_all(map(search_kernel, widths)))


class Measurement(NamedTuple):
    cells: list[str]
    ours: float
    best_peer: float
    there: float | None


def convert(given: Description, folder: Path, repeats: int) -> float:
    (folder / "input").write_text(format_lrs(given))
    return min(
        timed(pylrs_command(folder / "input", folder / "pylrs.out", 1)) for _ in range(repeats)
    )


def measure(name: str, given: Description, folder: Path, args: argparse.Namespace) -> Measurement:
    """A peer is stopped at the limit, or once it has taken half as long again as another."""
    there = convert(given, folder, args.repeats) if args.back else None
    given = way_back(given) if args.back else given
    ours = convert(given, folder, args.repeats)
    totals = re.findall(r"=(\d+)", (folder / "pylrs.out").read_text().rpartition("*Totals")[2])
    rows, limit, cells, best = sum(map(int, totals[:-1])), args.limit, {}, math.inf
    peers = (lrs, normaliz, ppl) if name in (*PUBLIC, *GENERATED) else (normaliz, ppl, lrs)
    for peer in (normaliz, ppl) if args.back else peers:
        seconds, found = peer(given, folder, limit)
        if found and found != rows:
            sys.exit(f"{name}: {peer.__name__} finds {found} rows, not {rows}")
        cells[peer] = f"{seconds:.2f}" if seconds else f"> {limit:.2g}"
        best = min(best, seconds or math.inf)
        limit = min(limit, max(1.5 * best, 1))
    ratio = min(best, args.limit) / ours
    shown = f"> {ratio:.1f}" if best == math.inf else f"{ratio:.1f}"
    shape = f"{len(given.rows):,} in {given.columns - 1}-D"
    times = [f"{seconds:.2f}" for seconds in (there, ours) if seconds]
    times += [cells[peer] for peer in (normaliz, ppl, lrs) if peer in cells]
    return Measurement(
        [name, shape, f"{rows:,}", *times, shown], ours, min(best, args.limit), there
    )


def summary(title: str, measurements: list[Measurement]) -> str:
    """Count wins and losses, and give the mean ratio over all inputs and over the long ones.

    A peer that was stopped counts as the limit, so each mean is a lower bound.
    """
    ratios = [each.best_peer / each.ours for each in measurements]
    long = [each.best_peer / each.ours for each in measurements if max(each[1:3]) >= 1]
    losses = sum(each.ours > each.best_peer for each in measurements)
    text = f"{title}: {len(measurements) - losses} wins and {losses} losses."
    if ratios:
        text += f" The geometric mean of best / pylrs is {geometric_mean(ratios):.1f}."
    if long:
        lost = sum(ratio < 1 for ratio in long)
        text += f" On the {len(long)} where either side needs a second, of which {lost} are lost,"
        text += f" it is {geometric_mean(long):.1f}."
    return text


def versions() -> str:
    normaliz_says = subprocess.check_output(["normaliz", "--version"], text=True)
    square = format_lrs(near_sphere("V", 4, 2, 9))
    lrs_says = subprocess.run(["lrs"], input=square, capture_output=True, text=True)
    lrs_version = re.search(r"lrslib.v\.([\d.]+)", lrs_says.stdout + lrs_says.stderr)[1]
    return f"{normaliz_says.splitlines()[0]}, lrs {lrs_version}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--back", action="store_true", help="convert each result back")
    parser.add_argument("--repeats", type=int, default=1)
    parser.add_argument("--limit", type=float, default=60, help="seconds for each other program")
    args = parser.parse_args()
    args.names = args.names or (NAMES_BACK if args.back else NAMES)
    warnings.simplefilter("ignore")
    timed([sys.executable, "-m", "pylrs", "compile"])
    few_ties = [name for name in args.names if name in (*PUBLIC, *GENERATED)]
    compile_wide_kernels([*filter(None, map(find_input, few_ties))])
    table = {}
    for name in args.names:
        if not (given := find_input(name)):
            print(f"{name} skipped: it is not in $PYLRS_CASES", file=sys.stderr)
            continue
        with tempfile.TemporaryDirectory() as folder:
            table[name] = measure(name, given, Path(folder), args)
        print(*table[name].cells, file=sys.stderr)
    times = ["pylrs s", "Normaliz s", "PPL s", "lrs s"]
    times = ["there s", *times[:-1]] if args.back else times
    heading = ["input", "rows", "result", *times, "best / pylrs"]
    cells = [each.cells for each in table.values()]
    print(tabulate(cells, heading, "github", disable_numparse=True), versions(), sep="\n")
    if args.back:
        slow = [name for name, each in table.items() if each.ours > 3 * each.there + 1]
        print(summary("The way back", [*table.values()]))
        print(f"Over three times the way there, plus a second: {', '.join(slow) or 'none'}.")
        return
    groups = {
        "All": table,
        "Degenerate": table.keys() - few_ties,
        "Others": table.keys() & few_ties,
    }
    print(*(summary(title, [*map(table.get, names)]) for title, names in groups.items()), sep="\n")


if __name__ == "__main__":
    main()
