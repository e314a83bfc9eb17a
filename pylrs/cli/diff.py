"""Do two files describe the same set? Each may be H or V, in any format that pylrs reads.

Exit status 1 means that they do not. Then a witness is shown, and the rows that B lacks, has in
surplus or repeats. So give the input or the reference as A, and the result to check as B.

example:
  pylrs diff cube.ine from-octave.mat --tol 1e-9 --report diff.json
"""

from argparse import ArgumentParser, Namespace

from pylrs.cli._input import add_formats, add_tol, formats_of
from pylrs.cli._reporting import add_report, publish
from pylrs.difference import diff


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("first", metavar="A")
    parser.add_argument("second", metavar="B")
    add_tol(parser, "allow each vertex, and each ray of length 1, to miss a row by this distance")
    add_formats(parser)
    add_report(parser)


def run(args: Namespace) -> int:
    report = diff(args.first, args.second, args.tol, formats=formats_of(args))
    publish(report, args)
    return 0 if report else 1
