"""Run the port beside M-files under Octave, and compare every bit.

The references are the published listing (given --paper), the project's M-files or your own, and
recordings of the listing. --mfiles runs the code that you name, with your rights. Without
Octave, a plain `pylrs compare` replays the recordings. Exit status 1 means that something differs.

example:
  pylrs compare --mfiles my-lrs/ --report comparison.json
"""

from argparse import ArgumentParser, Namespace

from pylrs.cli._options import whole_number
from pylrs.cli._reporting import add_mfiles, add_paper, add_repaired, add_report, publish
from pylrs.crosscheck.harness import DEFAULT_CASES, compare
from pylrs.crosscheck.octave.session import DEFAULT_TIMEOUT, find_octave


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files", metavar="FILE", nargs="*", help="compare on these instead of the built-in cases"
    )
    add_paper(parser)
    add_mfiles(parser)
    add_repaired(parser)
    parser.add_argument(
        "--cases",
        metavar="N",
        type=whole_number(0),
        help=f"random cases, with the seeds S, S+1, ... (default: {DEFAULT_CASES}; 0 with FILE)",
    )
    parser.add_argument(
        "--seed", metavar="S", type=whole_number(0), help="random seed (default: 0)"
    )
    parser.add_argument(
        "--timeout",
        metavar="SECONDS",
        type=whole_number(1),
        default=DEFAULT_TIMEOUT,
        help="how long Octave may take over one batch of calls (default: %(default)g)",
    )
    parser.add_argument(
        "--keep-blas",
        action="store_true",
        help="stay on Octave's own BLAS even if the reference one is installed",
    )
    add_report(parser)


def run(args: Namespace) -> int:
    if args.seed is not None:
        find_octave()  # the recordings have seeds of their own
    asked = args.files, args.mfiles, args.paper, args.cases, args.seed or 0, args.repaired
    report = compare(*asked, timeout=args.timeout, keep_blas=args.keep_blas)
    publish(report, args)
    return 0 if report.identical else 1
