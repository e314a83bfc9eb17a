"""The options that trace and audit share."""

from argparse import ArgumentParser, Namespace
from typing import Any

from pylrs.cli._options import add_max_pivots, add_seed, whole_number
from pylrs.study.runs import DEFAULT_MAX_PIVOTS


def add_run_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a file, a named case such as example-1.2, or a family and seed such as decimal:7",
    )
    parser.add_argument(
        "--start",
        metavar="ROWS",
        type=lambda text: [whole_number(1)(row.strip()) for row in text.split(",")],
        help="the rows of the first vertex, such as 1,2,7 (default: initvert chooses)",
    )
    add_seed(parser)
    add_max_pivots(parser, DEFAULT_MAX_PIVOTS)


def run_options(args: Namespace) -> dict[str, Any]:
    return {"start": args.start, "rng": args.seed, "max_pivots": args.max_pivots}
