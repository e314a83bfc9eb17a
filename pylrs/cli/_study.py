"""The options that trace and audit share."""

from argparse import ArgumentParser, Namespace

from pylrs.catalog.lookup import find_problem
from pylrs.catalog.problem import Problem
from pylrs.cli._input import add_format
from pylrs.cli._options import add_max_pivots, add_seed, whole_number
from pylrs.cli._reporting import add_repaired
from pylrs.study.runs import DEFAULT_MAX_PIVOTS, started_at


def add_run_options(parser: ArgumentParser, optional_file: bool = False) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs="?" if optional_file else None,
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
    add_repaired(parser)
    add_format(parser)


def chosen_problem(args: Namespace) -> Problem:
    return started_at(find_problem(args.file, args.format), args.start)
