"""Build the usual kernels now, so that no later run starts in Python. For images and CI.

They are kept in $PYLRS_CACHE_DIR, or else in ~/.cache/pylrs, and fit this kind of processor.

example:
  pylrs compile
"""

import sys
from argparse import ArgumentParser, Namespace

from pylrs.engine.compiled import cache, loader
from pylrs.engine.guessing.simplex import SIMPLEX
from pylrs.engine.incremental.quickhull import HULL
from pylrs.engine.incremental.ray_table import PAIRS
from pylrs.engine.reverse.kernels import PRINTER, WIDTHS, search_kernel

KERNELS = {
    kernel.name: kernel for kernel in (*map(search_kernel, WIDTHS), PAIRS, HULL, SIMPLEX, PRINTER)
}
USUAL = ("128", "256", "64", "32", "pairs", "hull", "simplex", "printer")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "kernels",
        metavar="KERNEL",
        nargs="*",
        type=_kernel,
        help="pairs, hull, simplex, printer, or a width of the search in bits"
        f" (default: {' '.join(USUAL)})",
    )


def _kernel(name: str) -> str:
    if name not in KERNELS:
        raise ValueError(name)
    return name


def run(args: Namespace) -> int:
    for kernel in loader.load_all(KERNELS[name] for name in args.kernels or USUAL):
        print(f"ready: {kernel.name}", file=sys.stderr, flush=True)
    print(cache.folder())
    return 0
