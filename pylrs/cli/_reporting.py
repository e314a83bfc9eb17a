"""The --report option of compare, reproduce and audit."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from pylrs.cli._options import new_file
from pylrs.crosscheck import listing
from pylrs.errors import InputError
from pylrs.formats.files import write_text
from pylrs.reports.model import Report, Table, renderer


def add_report(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--report", metavar="F", type=_destination, help="also write a .md, .tex or .json report"
    )


def _destination(text: str) -> Path:
    path = new_file(text)
    try:
        renderer(path)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None
    return path


def publish(report: Report, args: Namespace) -> None:
    report.provenance.setdefault("references that ran", "none; only the port and the engine")
    report.provenance["listing fingerprint"] = listing.FINGERPRINT
    report.provenance |= {"seed": str(args.seed), "command": args.command_line}
    edits = Table("Compatibility edits to the listing", listing.Edit._fields, listing.EDITS)
    report.appendix.append(edits)
    if args.report:
        write_text(args.report, renderer(args.report)(report))
    print(report)
