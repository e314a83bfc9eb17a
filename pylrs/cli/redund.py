"""Drop the rows that follow from the others, and mark hidden equations or lines as linearity.

The rows that stay keep their order and their numbers.

example:
  pylrs redund points.csv -o vertices.ext
"""

from argparse import ArgumentParser, Namespace

from pylrs.cli._options import add_file, add_output, opened_output
from pylrs.formats import load
from pylrs.formats.lrs_writer import format_lrs
from pylrs.geometry.model import Conversion


def configure(parser: ArgumentParser) -> None:
    add_file(parser)
    add_output(parser)


def run(args: Namespace) -> int:
    conversion = Conversion(load(args.file))
    with opened_output(args.output) as out:
        out.write(format_lrs(conversion.without_redundancy()).encode())
    return 0
