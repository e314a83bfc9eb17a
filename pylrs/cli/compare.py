"""Run the port beside the M-files under Octave, and compare every bit.

The references are the published listing (given --paper), the project's own M-files, and
recordings of the listing. Without Octave, only the recordings are replayed. Exit status 1
means that something differs.

example:
  pylrs compare --paper kovacec-ribeiro.txt --report comparison.md
"""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from pylrs.catalog.lookup import find_problem
from pylrs.cli._options import add_seed, whole_number
from pylrs.cli._reporting import add_report, publish
from pylrs.crosscheck import cases, listing
from pylrs.crosscheck.comparison import Comparison
from pylrs.crosscheck.protocol import Call
from pylrs.crosscheck.session import DEFAULT_TIMEOUT, OctaveError, find_octave
from pylrs.crosscheck.summary import summarise
from pylrs.errors import MissingExtraError

DEFAULT_CASES = 48


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files", metavar="FILE", nargs="*", help="compare on these instead of the built-in cases"
    )
    parser.add_argument(
        "--paper",
        metavar="P",
        type=Path,
        default=os.environ.get("PYLRS_PAPER") or None,
        help="the paper as text, or a folder of its 13 M-files (default: $PYLRS_PAPER)",
    )
    parser.add_argument(
        "--cases",
        metavar="N",
        type=whole_number(0),
        help=f"random cases, with the seeds S, S+1, ... (default: {DEFAULT_CASES}; 0 with FILE)",
    )
    add_seed(parser)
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
    comparison = Comparison()
    published = listing.extract(args.paper) if args.paper else None
    calls = [
        call for file in args.files for call in cases.whole_runs(find_problem(file), args.seed)
    ]
    try:
        find_octave()
    except (OctaveError, MissingExtraError) as error:
        if args.files:
            raise  # no recording can speak for the user's own file
        comparison.notes.append(f"Only the recordings were replayed: {error}.")
    else:
        comparison.run_live(calls + _built_in(args), published, args.timeout, args.keep_blas)
        if not published:
            comparison.notes.append("The published listing did not run live: give --paper.")
    if not args.files:
        comparison.replay()
    publish(summarise(comparison), args)
    return 0 if comparison.identical else 1


def _built_in(args: Namespace) -> list[Call]:
    if args.files:
        return cases.random_runs(args.cases or 0, args.seed)
    return [
        *cases.single_calls(args.seed),
        *cases.named_runs(args.seed),
        *cases.random_runs(DEFAULT_CASES if args.cases is None else args.cases, args.seed),
    ]
