"""Drop the rows that follow from the others, and mark hidden equations or lines as linearity.

The rows that stay keep their order and their numbers.

example:
  pylrs redund points.csv -o vertices.ext
"""

from argparse import ArgumentParser, Namespace

from pylrs.cli._input import add_file, add_tol, opened
from pylrs.cli._options import add_output, opened_output
from pylrs.geometry.operations.redundancy import without_redundancy
from pylrs.streaming import saving


def configure(parser: ArgumentParser) -> None:
    add_file(parser)
    add_output(parser)
    add_tol(parser)


def run(args: Namespace) -> int:
    P = opened(args)
    porta = saving.is_porta(args.output, P.input.kind)
    with opened_output(args.output) as out:
        out.write(saving.as_text(without_redundancy(P), porta).encode())
    return 0
