"""Solve the file's `maximize` or `minimize`, and print the result with its certificate.

For a file of inequalities the multipliers belong to its rows, those in `linearity` last.

example:
  pylrs lp diet.ine --method clarkson --exact
"""

from argparse import ArgumentParser, Namespace
from typing import Any

import numpy as np

from pylrs.arrays import as_array
from pylrs.cli._options import add_file, add_max_pivots, add_seed
from pylrs.errors import InputError
from pylrs.formats import display_name, load
from pylrs.geometry.optimum import minimize
from pylrs.lp.solver import DEFAULT_MAX_PIVOTS, METHODS
from pylrs.rational import show


def configure(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument(
        "--method",
        metavar="M",
        choices=METHODS,
        default=METHODS[0],
        help="one of %(choices)s (default: %(default)s)",
    )
    parser.add_argument("--exact", action="store_true", help="solve in rationals")
    add_seed(parser)
    add_max_pivots(parser, DEFAULT_MAX_PIVOTS)


def run(args: Namespace) -> int:
    given = load(args.file)
    if not given.objective:
        raise InputError(f"{display_name(args.file)}: no `maximize` or `minimize` follows `end`")
    sign = -1 if given.objective.sense == "maximize" else 1
    objective = np.array(given.objective.coefficients, dtype=object)
    options = {"method": args.method, "rng": args.seed, "max_pivots": args.max_pivots}
    result = minimize(given, sign * objective[1:], args.exact, **options)

    def say(name: str, numbers: Any) -> None:
        words = (show(x) if args.exact else f"{x + 0.0:.15g}" for x in np.ravel(numbers))
        print(f"{name:12}{' '.join(words)}".rstrip())

    print(f"{'status':12}{result.status}")
    if result.fun is not None:
        say("value", as_array(objective[:1], "the objective", args.exact) + sign * result.fun)
        say("x", result.x)
    y_ub, y_eq, point, ray = result.certificate
    if given.kind == "H" and ray is not None:
        say("point", point)
        say("ray", ray)
    elif given.kind == "H" and y_ub is not None and y_eq is not None:
        say("multipliers", np.concatenate([y_ub, y_eq]))
    print(f"{'pivots':12}{result.pivots}")
    return 0
