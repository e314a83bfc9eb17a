"""Print a polyhedron's dimension, its numbers of vertices, rays and facets, and its volume.

Each line appears as soon as it is known; the volume, which can take longest, comes last.

example:
  pylrs info --estimate large.ine
"""

import random
import statistics
from argparse import ArgumentParser, Namespace
from collections import deque
from collections.abc import Iterator
from decimal import Context
from fractions import Fraction

from pylrs.cli._input import add_file, add_method, add_tol, opened
from pylrs.cli._options import add_seed, add_workers
from pylrs.engine.reverse.estimate import probe
from pylrs.geometry.approximate.rounding import suspicions
from pylrs.geometry.measures.volume import is_bounded, volume
from pylrs.geometry.representation import Conversion
from pylrs.progress import progress_bar
from pylrs.rational import show
from pylrs.streaming.output import count

ROUNDS = 6

Facts = Iterator[tuple[str, object]]


def configure(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument(
        "--estimate", action="store_true", help="predict the size of the conversion, and stop"
    )
    add_seed(parser)
    add_workers(parser)
    add_method(parser)
    add_tol(parser)


def run(args: Namespace) -> int:
    for name, value in _facts(opened(args), args):
        print(f"{name:12}{value}", flush=True)
    return 0


def _facts(conversion: Conversion, args: Namespace) -> Facts:
    yield "coordinates", conversion.given.columns - 1
    yield "dimension", "-1 (empty)" if conversion.is_empty else conversion.dim
    yield "bounded", "yes" if is_bounded(conversion) else "no"
    yield "equations", len(conversion.two_sided("H"))
    yield "lines", len(conversion.two_sided("V"))
    if args.estimate and not conversion.is_empty:
        yield from _estimates(conversion, random.Random(args.seed))
        return
    deque(conversion.converting(unless_streaming=True), 0)
    found, leads = count(conversion), [conversion.canonical_row(i)[0] for i in conversion.essential]
    to_generators = conversion.kind == "V"
    rays = found.at_infinity if to_generators else leads.count(0)
    yield "vertices", (found.rays if to_generators else len(leads)) - rays
    yield "rays", rays
    yield "facets", len(leads) if to_generators else found.rays
    yield from (("note", text) for text in suspicions(conversion))
    measure = volume(conversion)
    yield "volume", _with_decimal(measure) if isinstance(measure, Fraction) else measure


def _estimates(conversion: Conversion, rng: random.Random) -> Facts:
    rounds = []
    with progress_bar("probing", ROUNDS, "rounds") as bar:
        for _ in range(ROUNDS):
            rounds.append(probe(conversion.plan, conversion.kind == "H", rng))
            bar.update()
    bases, rows, rays = zip(*rounds)
    vertices = tuple(a - b for a, b in zip(rows, rays))
    samples = {"facets": rows} if conversion.kind == "H" else {"vertices": vertices, "rays": rays}
    for name, values in (samples | {"bases": bases}).items():
        error = statistics.stdev(values) / ROUNDS**0.5
        yield name, f"about {statistics.mean(values):.0f} (standard error {error:.0f})"


def _with_decimal(value: Fraction) -> str:
    if value.denominator == 1:
        return show(value)
    return f"{show(value)} (about {Context(6).divide(value.numerator, value.denominator)})"
