"""Solve an MPS file, or the `maximize` or `minimize` of an lrs file, and prove the answer.

For a file of inequalities the multipliers belong to its rows, those in `linearity` last.

example:
  pylrs lp afiro.mps.gz --exact
"""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import numpy as np

from pylrs import lp
from pylrs.arrays import as_array
from pylrs.cli._input import add_file
from pylrs.cli._options import add_max_pivots, add_seed
from pylrs.errors import InputError
from pylrs.formats import mps, naming, parse_bytes
from pylrs.formats.description import Description
from pylrs.formats.files import read_bytes, unpacked
from pylrs.formats.text import decode
from pylrs.lp.program import Program, of_model
from pylrs.lp.solver import DEFAULT_MAX_PIVOTS, VERDICTS
from pylrs.lp.support import minimize
from pylrs.rational import show
from pylrs.reports.model import one_line


def configure(parser: ArgumentParser) -> None:
    add_file(parser)
    parser.add_argument(
        "--method",
        metavar="M",
        choices=lp.METHODS,
        help="one of the papers': %(choices)s (default: guess in doubles, by the quickest means)",
    )
    parser.add_argument("--exact", action="store_true", help="print rationals")
    parser.add_argument("--relax", action="store_true", help="let integer variables be continuous")
    parser.add_argument("--time-limit", metavar="SECONDS", type=float, help="stop after so long")
    add_seed(parser)
    add_max_pivots(parser, DEFAULT_MAX_PIVOTS)


def run(args: Namespace) -> int:
    options = {"method": args.method, "rng": args.seed, "max_pivots": args.max_pivots}
    options["time_limit"] = args.time_limit
    with naming(args.file):
        problem = _problem(args)
    if isinstance(problem, Description):
        print(solution_of(problem, args.exact, **options), end="")
        return 0
    result = lp.solve(problem, exact=args.exact, **options)
    lines = [_line("status", result.status)]
    lines += [] if result.fun is None else [_line("value", _numbers(result.fun, args.exact))]
    lines += _closing(result)
    point, ray = result.certificate[2:]
    for title, vector in (("variable", point), ("ray", ray)):
        if vector is not None:
            named = zip(problem.names, vector)
            lines += ["\n", f"{title:12}value\n"]
            lines += [_line(one_line(name), _numbers(x, args.exact)) for name, x in named]
    print("".join(lines), end="")
    return 0


def _problem(args: Namespace) -> Program | Description:
    data, name = unpacked(read_bytes(args.file)), Path(args.file).name.lower()
    if (
        not args.format
        and not name.endswith(".mat")
        and (".mps" in name or mps.claims(decode(data)))
    ):
        return of_model(mps.read_mps(data, args.relax))
    given = parse_bytes(data, name, args.format)
    if not given.objective:
        raise InputError("no `maximize` or `minimize` follows `end`")
    return given


def solution_of(given: Description, exact: bool, **options: Any) -> str:
    assert given.objective is not None
    sign = -1 if given.objective.sense == "maximize" else 1
    objective = np.array(given.objective.coefficients, dtype=object)
    result = minimize(given, sign * objective[1:], exact, **options)
    vectors: dict[str, Any] = {}
    if result.fun is not None:
        value = as_array(objective[:1], "the objective", exact) + sign * result.fun
        vectors = {"value": value, "x": result.x}
    y_ub, y_eq, point, ray = result.certificate
    if given.kind == "H" and ray is not None:
        vectors |= {"point": point, "ray": ray}
    elif given.kind == "H" and y_ub is not None and y_eq is not None:
        vectors["multipliers"] = np.concatenate([y_ub, y_eq])
    lines = [_line(name, _numbers(vector, exact)) for name, vector in vectors.items()]
    return "".join([_line("status", result.status), *lines, *_closing(result)])


def _closing(result: lp.Result) -> list[str]:
    lines = [_line("pivots", str(result.pivots))]
    if remark := result.message.removeprefix(VERDICTS[result.status]).strip():
        lines.append(_line("note", remark))
    return lines


def _numbers(values: Any, exact: bool) -> str:
    return " ".join(show(x) if exact else f"{x + 0.0:.15g}" for x in np.ravel(values))


def _line(name: str, value: str) -> str:
    return f"{name:11} {value}".rstrip() + "\n"
