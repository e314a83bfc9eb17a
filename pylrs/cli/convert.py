"""Convert inequalities to vertices and rays, or the reverse, exactly and in the format of lrs.

The options countonly, maxoutput, volume, incidence and redund in the file are obeyed.

example:
  pylrs convert cube.ine -o cube.ext
"""

from argparse import ArgumentParser, Namespace
from collections import deque
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from pylrs.cli._options import add_file, add_output, add_workers, opened_output
from pylrs.conversion import output
from pylrs.errors import InputError
from pylrs.extras import require
from pylrs.formats import load
from pylrs.formats.lrs_writer import format_lrs
from pylrs.geometry.model import Conversion

CONNECT_SECONDS = 10


def configure(parser: ArgumentParser) -> None:
    add_file(parser)
    add_output(parser)
    where = parser.add_mutually_exclusive_group()
    add_workers(where)
    where.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on this dask.distributed cluster"
    )
    parser.add_argument(
        "--checkpoint",
        metavar="FILE",
        type=Path,
        help="keep the progress in FILE and FILE.rows; the same command resumes from there",
    )


def run(args: Namespace) -> int:
    given = load(args.file)
    with ExitStack() as stack:
        client = stack.enter_context(_connect(args.scheduler)) if args.scheduler else None
        workers = args.workers or (1 if given.options.maxoutput else None)
        conversion = Conversion(given, workers, client)
        searches = given.options.redund is None and not conversion.is_empty
        checkpoint = _checkpoint(args, conversion) if args.checkpoint and searches else None
        if checkpoint:
            stack.enter_context(checkpoint.opened())
        with opened_output(args.output) as out:
            if checkpoint:
                enough = None if given.options.countonly else given.options.maxoutput
                deque(output.with_progress(checkpoint.search(enough), checkpoint.totals.rays), 0)
            if given.options.redund is None:
                output.write(conversion, out, checkpoint)
            else:
                out.write(format_lrs(conversion.without_redundancy()).encode())
            out.flush()
    return 0


def _checkpoint(args: Namespace, conversion: Conversion) -> Any:
    from pylrs.conversion.checkpoint import Checkpoint, rows_file

    if args.checkpoint.exists() and not args.checkpoint.is_file():
        raise InputError(f"{args.checkpoint}: a checkpoint must be a regular file")
    own_files = {args.checkpoint.resolve(), rows_file(args.checkpoint).resolve()}
    if args.output and Path(args.output).resolve() in own_files:
        raise InputError("the checkpoint and the output must be different files")
    return Checkpoint(args.checkpoint, conversion, output.request_for(conversion))


def _connect(address: str) -> Any:
    require("distributed", "cluster", "--scheduler")
    import logging

    from distributed import Client

    # Dask would log a traceback for what is reported here in one line.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a scheduler at {address}: {error}") from None
