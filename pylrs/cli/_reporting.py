"""The --report option of compare, reproduce and audit."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from pylrs.errors import InputError
from pylrs.formats.files import write_text
from pylrs.report import Report, renderer


def add_report(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--report", metavar="F", type=_destination, help="also write a .md, .tex or .json report"
    )


def _destination(text: str) -> Path:
    """Checked before the run, which may be long."""
    path = Path(text)
    try:
        renderer(path)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None
    if not path.parent.is_dir():
        raise ArgumentTypeError(f"there is no folder {path.parent}")
    return path


def publish(report: Report, args: Namespace) -> None:
    report.provenance |= {"seed": str(args.seed), "command": args.command_line}
    if args.report:
        write_text(args.report, renderer(args.report)(report))
    print(report)
