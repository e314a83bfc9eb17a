"""Do two files describe the same set? Each may be H or V, in any format that pylrs reads.

Exit status 1 means that they do not. Then a witness is shown, and the rows that B lacks, has in
surplus or repeats. So give the input or the reference as A, and the result to check as B.

example:
  pylrs diff cube.ine from-octave.mat --tol 1e-9 --report diff.json
"""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from pylrs.cli._input import add_tol
from pylrs.cli._reporting import add_report, publish
from pylrs.difference import difference
from pylrs.errors import InputError
from pylrs.formats import display_name, load
from pylrs.formats.description import Description
from pylrs.formats.lrs_writer import format_lrs
from pylrs.formats.recognition import FORMATS
from pylrs.geometry.operations.maps import as_the_file_asks
from pylrs.geometry.representation import Conversion
from pylrs.rational import show
from pylrs.reports.model import Input, Recipe, Report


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
    files = args.first, args.second
    sets = [described_in(file, format or None) for file, format in zip(files, args.format * 2)]
    report, same = compared(sets, [*map(display_name, files)], args.tol)
    publish(report, args)
    return 0 if same else 1


def described_in(file: str, format: str | None = None) -> Description:
    given = as_the_file_asks(Conversion(load(file, format))).given
    return replace(given, name="", objective=None)


def compared(
    sets: Sequence[Description], names: Sequence[str], tol: Fraction
) -> tuple[Report, bool]:
    report, same = difference(sets[0], sets[1], tol)
    inputs = [Input.of(name, format_lrs(given)) for name, given in zip(names, sets)]
    report.recipe = Recipe("diff", {"tol": show(tol)}, inputs)
    report.remarks.append(f"A is {names[0]}, and B is {names[1]}.")
    return report, same
