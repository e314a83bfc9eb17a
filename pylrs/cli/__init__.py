"""The `pylrs` command. Each module here is one subcommand: it parses, calls and prints.

A module has `configure(parser)` and `run(args)`. Only the chosen one is imported, which is what
keeps `pylrs convert` quick to start.
"""

import argparse
import io
import os
import shlex
import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import NoReturn

from pylrs._version import __version__
from pylrs.errors import PylrsError

COMMANDS = {
    "compare": "run the port beside the M-files under Octave, bit for bit",
    "reproduce": "check the paper's examples and claims",
    "verify": "repeat a report and confirm its digest",
    "show": "set the listing and the port side by side",
    "trace": "follow a run of the port, step by step",
    "audit": "find where rounding derails a run",
    "convert": "convert H to V or V to H, exactly",
    "redund": "drop redundant rows",
    "info": "print counts, dimension and volume",
    "plot": "draw a set in two or three dimensions",
    "diff": "tell whether two files describe the same set",
    "certify": "write a folder that proves a conversion, or that two files differ",
    "lp": "solve a linear program, from an MPS, LP or lrs file",
    "compile": "build the usual kernels ahead of time",
    "mfiles": "locate the M-files, or write a copy to edit",
}

BAD_INPUT, INTERRUPTED, PIPE_CLOSED = 2, 130, 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: {message} (see {self.prog} --help)\n")


def parsers(chosen: str | None) -> dict[str, argparse.ArgumentParser]:
    """Make the parser of `pylrs` and of each command. Only the chosen one gets its arguments."""
    layout = argparse.RawDescriptionHelpFormatter
    parser = _Parser(
        prog="pylrs",
        description="Vertex and facet enumeration by lexicographic reverse search.",
        epilog="example:\n  pylrs convert cube.ine -o cube.ext",
        formatter_class=layout,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"pylrs {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name, help=summary, formatter_class=layout, allow_abbrev=False
        )
        if name == chosen:
            module = import_module(f"pylrs.cli.{name}")
            command.description, _, example = (module.__doc__ or "").partition("example:")
            command.epilog = f"example:{example}"
            command.set_defaults(run=module.run)
            module.configure(command)
    return {"pylrs": parser, **commands.choices}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.encoding.lower() != "utf-8":
        sys.stdout.reconfigure(errors="backslashreplace")  # A code page lacks most letters.
    try:
        args = parsers(words[0] if words else None)["pylrs"].parse_args(words)
        args.command_line = shlex.join(["pylrs", *words])
        with warnings.catch_warnings(), _tidy_termination():
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            status: int = args.run(args)
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes standard output once more on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except KeyboardInterrupt:
        _say("interrupted")
        return INTERRUPTED
    except PylrsError as error:
        _say(str(error))
    except OSError as error:
        _say(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except MemoryError:
        _say("out of memory")
    else:
        return status
    return BAD_INPUT


@contextmanager
def _tidy_termination() -> Iterator[None]:
    """Let SIGTERM unwind the stack as Ctrl-C does, so no child process or draft file is left."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous or signal.SIG_DFL)


def _say(message: str) -> None:
    with suppress(OSError, ValueError):  # so that the message follows the output, also in a pipe
        sys.stdout.flush()
    print("pylrs:", "".join(c if c.isprintable() else " " for c in message), file=sys.stderr)
