"""Set each numbered line of the listing beside the lines that port it.

example:
  pylrs show lxminrat --paper kovacec-ribeiro.pdf
"""

import sys
from argparse import ArgumentParser, Namespace

from pylrs.cli._options import new_file
from pylrs.cli._reporting import add_paper, listing_lines
from pylrs.formats.files import write_text
from pylrs.port.source import FUNCTIONS
from pylrs.study.trace.side_by_side import as_html, as_text


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "function",
        metavar="FUNCTION",
        type=lambda name: name.removesuffix(".m"),
        choices=FUNCTIONS,
        help="one of %(choices)s",
    )
    add_paper(parser)
    parser.add_argument("--html", metavar="F", type=new_file, help="also write it as a page")


def run(args: Namespace) -> int:
    lines = listing_lines(args).get(args.function, {})
    if args.html:
        write_text(args.html, as_html(args.function, lines))
    print(as_text(args.function, lines), end="", flush=True)
    if not lines:
        print("pylrs: give --paper to see the listing beside these lines", file=sys.stderr)
    return 0
