"""Do two files describe the same set? Each may be H or V, in any format that pylrs reads.

Exit status 1 means that they do not. Then a witness is shown, and the rows that B lacks, has in
surplus or repeats. So give the input or the reference as A, and the result to check as B.

example:
  pylrs diff cube.ine from-octave.mat --tol 1e-9 --report diff.json
"""

from argparse import ArgumentParser, Namespace

from pylrs.cli._input import add_tol
from pylrs.cli._reporting import add_report, publish
from pylrs.difference import diff
from pylrs.errors import InputError
from pylrs.formats.recognition import FORMATS


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("first", metavar="A")
    parser.add_argument("second", metavar="B")
    add_tol(parser, "allow each vertex, and each ray of length 1, to miss a row by this distance")
    parser.add_argument(
        "--format",
        metavar="F[,G]",
        type=lambda text: text.split(","),
        default=[""],
        help=f"of both files, or of each; one may be left empty: {', '.join(FORMATS)}",
    )
    add_report(parser)


def run(args: Namespace) -> int:
    if len(args.format) > 2:
        raise InputError("--format takes one format, or two with a comma between")
    first, second = (format or None for format in (args.format * 2)[:2])
    report = diff(args.first, args.second, args.tol, formats=(first, second))
    publish(report, args)
    return 0 if report else 1
