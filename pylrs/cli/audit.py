"""Is the result in doubles right? If not, name the line where it parts from the exact run.

Without FILE, count the wrong answers on each family of random inputs. With --mfiles, judge your
own code beside the published one; that runs it under Octave, with your rights. Exit status 1
means a wrong result, by the last version of the code that is listed.

example:
  pylrs audit pentagon --report audit.md
"""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

from pylrs.catalog.problem import Problem, as_text
from pylrs.cli._options import whole_number
from pylrs.cli._reporting import add_mfiles, add_report, publish
from pylrs.cli._study import add_run_options, chosen_problem
from pylrs.crosscheck.octave.solver import OctaveSolver
from pylrs.crosscheck.sources import users_code
from pylrs.crosscheck.sources.references import USERS
from pylrs.crosscheck.sources.users_code import UsersCode
from pylrs.errors import InputError
from pylrs.port import source
from pylrs.reports.model import Input, Recipe, Report, Table
from pylrs.study.audit import rates
from pylrs.study.audit.auditing import as_report, audit_problem


def configure(parser: ArgumentParser) -> None:
    add_run_options(parser, optional_file=True)
    add_mfiles(parser)
    parser.add_argument(
        "--cases",
        metavar="N",
        type=whole_number(1),
        help=f"without FILE: inputs from each family (default: {rates.DEFAULT_CASES})",
    )
    add_report(parser)


def run(args: Namespace) -> int:
    if args.start if args.file is None else args.cases:
        raise InputError("--start needs a FILE, and --cases needs none")
    problems = [] if args.file is None else [chosen_problem(args)]
    settings = {
        "seed": args.seed,
        "max_pivots": args.max_pivots
        if problems
        else min(args.max_pivots, rates.FAMILY_MAX_PIVOTS),
        "cases": 0 if problems else args.cases or rates.DEFAULT_CASES,
        "repaired": args.repaired,
        "users_code": args.mfiles is not None,
    }
    code = None if args.mfiles is None else users_code.read(args.mfiles, args.repaired)
    report, right = audited(settings, problems, code)
    publish(report, args)
    return 0 if right else 1


def audited(
    settings: dict[str, Any], problems: Sequence[Problem], code: UsersCode | None
) -> tuple[Report, bool]:
    if problems and code is None:
        options = settings["seed"], settings["max_pivots"], settings["repaired"]
        result = audit_problem(problems[0], *options)
        report, right = as_report(result), result.ok
    else:
        report, right = _side_by_side(settings, problems, code)
    report.recipe = Recipe("audit", settings, [Input.of(p.name, as_text(p)) for p in problems])
    report.software["the port's source"] = source.digest()
    report.provenance["seed"] = str(settings["seed"])
    report.provenance.setdefault("references that ran", "none; only the port and the engine")
    return report, right


def _side_by_side(
    settings: dict[str, Any], problems: Sequence[Problem], code: UsersCode | None
) -> tuple[Report, bool]:
    seed, limit, repaired = settings["seed"], settings["max_pivots"], settings["repaired"]
    solvers = {"published": rates.published(False, limit)}
    if repaired:
        solvers["repaired"] = rates.published(True, limit)
    with ExitStack() as stack:
        if code:
            solvers[USERS] = octave = stack.enter_context(OctaveSolver(code.reference(), limit))
        if problems:
            report, right = rates.one_input(solvers, problems[0], seed)
        else:
            report, right = rates.failure_rates(solvers, range(seed, seed + settings["cases"]))
        if code:
            origins = [*octave.side.reference.origins.items()]
            report.tables.append(Table("Your code", ["function", "from"], origins))
            report.remarks += code.edits
            report.evidence[f"{USERS}: code"] = octave.side.reference.digest
            report.provenance = octave.side.versions() | {"references that ran": USERS}
            report.remarks += [f"The first error of {USERS}: {e}" for e in octave.errors[:1]]
    return report, right
