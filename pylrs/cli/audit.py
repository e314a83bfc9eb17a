"""Run the port in doubles and in rationals from one start, and name the line where they part.

Exit status 1 means that the result in doubles is wrong.

example:
  pylrs audit pentagon --report audit.md
"""

from argparse import ArgumentParser, Namespace

from pylrs.cli._reporting import add_report, publish
from pylrs.cli._study import add_run_options, run_options
from pylrs.study.auditing import as_report, audit


def configure(parser: ArgumentParser) -> None:
    add_run_options(parser)
    add_report(parser)


def run(args: Namespace) -> int:
    result = audit(args.file, **run_options(args))
    publish(as_report(result), args)
    return 0 if result.ok else 1
