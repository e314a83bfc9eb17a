"""Check the paper's examples and claims, and measure how often its code fails in doubles.

example:
  pylrs reproduce --report reproduction.tex
"""

from argparse import ArgumentParser, Namespace

from pylrs.cli._options import add_seed, whole_number
from pylrs.cli._reporting import add_report, publish
from pylrs.study.claims.examples import reproduce


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--starts",
        metavar="N",
        type=whole_number(1),
        default=8,
        help="runs on the 13-dimensional polytope (default: %(default)s)",
    )
    parser.add_argument(
        "--cases",
        metavar="N",
        type=whole_number(0),
        default=20,
        help="random inputs from each family (default: %(default)s)",
    )
    add_seed(parser)
    add_report(parser)


def run(args: Namespace) -> int:
    publish(reproduce(args.seed, args.starts, args.cases), args)
    return 0
