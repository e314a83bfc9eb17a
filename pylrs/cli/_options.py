"""Argument types that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable


def whole_number(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 19 and int(text) >= least):
            raise ArgumentTypeError(f"expected a whole number of at least {least}, not {text!r}")
        return int(text)

    return parse


def add_file(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file",
        metavar="FILE",
        nargs="?",
        default="-",
        help=".ine, .ext, a table of points or .mat (default: standard input)",
    )


def add_output(parser: ArgumentParser, what: str = "write here, not to standard output") -> None:
    parser.add_argument("-o", "--output", metavar="OUT", help=what)


def add_seed(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--seed", metavar="S", type=whole_number(0), default=0, help="random seed (default: 0)"
    )
