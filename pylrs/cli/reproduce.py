"""Check the paper's examples and claims, and measure how often its code fails in doubles.

example:
  pylrs reproduce --report reproduction.tex
"""

from argparse import ArgumentParser, Namespace

from pylrs.cli._options import add_seed, whole_number
from pylrs.cli._reporting import add_certify, add_report, publish
from pylrs.study.audit.attaching import attach_findings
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
    add_certify(parser, "each finding about the published code")


def run(args: Namespace) -> int:
    if args.certify:
        attach_findings(args.certify)
    publish(reproduce(args.seed, args.starts, args.cases), args)
    return 0
