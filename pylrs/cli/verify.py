"""Repeat the run behind a JSON report, and confirm its results and digest.

Nothing that the report names is opened or run: give the paper, your M-files and any large input
by the options. Exit status 0: confirmed. 1: the results, or the file's own digest, differ.
2: something that the run needs is missing.

example:
  pylrs verify comparison.json --mfiles my-lrs/
"""

from argparse import ArgumentParser, Namespace

from pylrs.cli._reporting import add_mfiles, add_paper
from pylrs.crosscheck import format_2
from pylrs.errors import InputError
from pylrs.formats import display_name
from pylrs.formats.files import read_bytes
from pylrs.formats.text import decode
from pylrs.reports import stored
from pylrs.reports.model import one_line
from pylrs.verification import differences, repeating

_SHOWN = 20


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("report", metavar="REPORT.json")
    add_paper(parser)
    add_mfiles(parser)
    parser.add_argument(
        "--input",
        metavar="FILE",
        action="append",
        default=[],
        help="an input, or the folder of a run, that the report does not hold; may be repeated",
    )


def run(args: Namespace) -> int:
    try:
        file = stored.decode(decode(read_bytes(args.report)))
        found, notes = file.flaws, list[str]()
        if file.version == 1:
            notes.append("This report has format version 1: it identifies neither inputs nor bits.")
        if not found:
            found = (_version_1 if file.version == 1 else _by_recipe)(file, args, notes)
    except InputError as error:
        raise InputError(f"{display_name(args.report)}: {error}") from None
    extent = " as far as its format allows" * (file.version == 1)
    verdict = "NOT confirmed." if found else f"Confirmed{extent}: {file.digest}"
    print(*map(one_line, [*notes, *found[:_SHOWN], verdict]), sep="\n")
    return 1 if found else 0


def _by_recipe(file: stored.Stored, args: Namespace, notes: list[str]) -> list[str]:
    report = format_2.without_driver_lines(file.report) if file.version == 2 else file.report
    repeated = repeating.repeat(report.recipe, file.version, args)
    found = list(differences.differences(report, repeated))
    then, now = (
        (r.provenance.get("linear algebra"), r.provenance.get("BLAS")) for r in (report, repeated)
    )
    if found and then != now and "Octave's" in (then[0], now[0]):
        raise InputError(f"its bits need Octave on the BLAS '{then[1]}', not on '{now[1]}'")
    for name in report.software | repeated.software:
        if report.software.get(name) != repeated.software.get(name):
            made_by = report.provenance.get("pylrs")
            notes.append(f"{name} is not the one that pylrs {made_by} ran for the report.")
    return found


def _version_1(file: stored.Stored, args: Namespace, notes: list[str]) -> list[str]:
    repeated = repeating.repeat_version_1(file.report, args)
    if repeated is None:
        notes.append("Its tables match its digest. It does not hold enough to repeat the run.")
        return []
    notes.append("Its tables match its digest, and the run was repeated from its command.")
    return list(differences.in_shared_rows(file.report.tables, repeated.tables))
