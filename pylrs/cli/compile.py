"""Build the usual kernels now, so that no later run starts in Python. For images and CI.

They are kept in $PYLRS_CACHE_DIR, or else in ~/.cache/pylrs, and fit this kind of processor.

example:
  pylrs compile
"""

import sys
from argparse import ArgumentParser, Namespace

from pylrs.engine.compiled import cache, loader
from pylrs.engine.reverse.runner import WIDTHS

USUAL = ("128", "256", "64", "32", loader.PAIRS, loader.HULL, loader.PRINTER)


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "kernels",
        metavar="KERNEL",
        nargs="*",
        type=_kernel,
        help=f"pairs, hull, printer, or a width of the search in bits (default: {' '.join(USUAL)})",
    )


def _kernel(name: str) -> str:
    if name not in (*USUAL, *map(str, WIDTHS)):
        raise ValueError(name)
    return name


def run(args: Namespace) -> int:
    for name in loader.load_all(args.kernels or USUAL):
        print(f"ready: {name}", file=sys.stderr, flush=True)
    print(cache.folder())
    return 0
