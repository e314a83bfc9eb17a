"""How often a version of the code is wrong, by the exact engine's judgement."""

import hashlib
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal

import numpy as np

from pylrs.arrays import Array
from pylrs.catalog.answers import fault
from pylrs.catalog.families import FAMILIES, random_problem
from pylrs.catalog.problem import Problem
from pylrs.errors import NotFullDimensionalError, PivotLimitError, RoundoffError
from pylrs.polyhedron import Polyhedron
from pylrs.port.source import repairs_if
from pylrs.progress import progress_bar
from pylrs.reports.model import Table
from pylrs.reports.report import Report
from pylrs.study.runs import PlainRunner

FAMILY_MAX_PIVOTS = 2_000
DEFAULT_CASES = 20

Verdict = Literal["right", "wrong", "failed", "flat"]

Result = Sequence[Array] | None
"""(V, R) or (H, b), and None after an error or a loop."""

Solver = Callable[[Problem, int], Result]
"""Takes a problem and the seed of its start."""


def port_solver(runner: PlainRunner) -> Solver:
    def solve(problem: Problem, seed: int) -> Result:
        try:
            return runner.run(problem, seed, exact=False)
        except (NotFullDimensionalError, PivotLimitError, RoundoffError):
            return None

    return solve


def published(repaired: bool, max_pivots: int = FAMILY_MAX_PIVOTS) -> Solver:
    """The port stands for the listing, whose bits it has."""
    return port_solver(PlainRunner(max_pivots, repairs=repairs_if(repaired)))


def verdict(problem: Problem, result: Result) -> Verdict:
    if result is not None:
        return "wrong" if fault(problem, result) else "right"
    if problem.function == "htovr":
        return "failed"
    V, R = problem.arguments
    return "flat" if Polyhedron.from_generators(V.T, R.T).dim < len(V) else "failed"


def tally(solver: Solver, family: str, seeds: range, bits: Any) -> Counter[Verdict]:
    verdicts = Counter[Verdict]()
    for seed in seeds:
        problem = random_problem(family, seed)
        result = solver(problem, seed)
        note_bits(bits, result)
        verdicts[verdict(problem, result)] += 1
    return verdicts


def note_bits(bits: Any, result: Result) -> None:
    for matrix in result or ():
        bits.update(np.asarray(matrix, "<f8").tobytes())
    bits.update(b";")


def failure_rates(solvers: Mapping[str, Solver], seeds: range) -> tuple[Report, bool]:
    """The report, and whether the last of the solvers was always right."""
    bits = {name: hashlib.sha256() for name in solvers}
    rows, totals = [], {name: Counter[Verdict]() for name in solvers}
    with progress_bar("auditing", len(FAMILIES), "families") as bar:
        for family in FAMILIES:
            counts = {name: tally(run, family, seeds, bits[name]) for name, run in solvers.items()}
            totals = {name: totals[name] + counts[name] for name in solvers}
            rows.append([family, *_cells(list(counts.values()))])
            bar.update()
    rows.append(["total", *_cells(list(totals.values()))])
    table = Table("Silently wrong + error or loop", ["family", "inputs", *solvers], rows)
    faults = {name: total["wrong"] + total["failed"] for name, total in totals.items()}
    notes = [f"{name}: not right on {n} of {rows[-1][1]} inputs." for name, n in faults.items()]
    evidence = {f"{name}: results": digest.hexdigest() for name, digest in bits.items()}
    report = Report("Runs in doubles against the exact answer", [table], notes, evidence=evidence)
    return report, not [*faults.values()][-1]


def _cells(counts: list[Counter[Verdict]]) -> list[object]:
    inputs = counts[0].total() - counts[0]["flat"]
    return [inputs, *(f"{each['wrong']} + {each['failed']}" for each in counts)]


def one_input(solvers: Mapping[str, Solver], problem: Problem, seed: int) -> tuple[Report, bool]:
    rows, evidence = [], {}
    for name, solver in solvers.items():
        result = solver(problem, seed)
        note_bits(bits := hashlib.sha256(), result)
        evidence[f"{name}: results"] = bits.hexdigest()
        rows.append([name, "an error or a loop" if result is None else fault(problem, result)])
    table = Table("Audit", ["code", "run in doubles"], [[n, f or "right"] for n, f in rows])
    notes = [f"{name}: the result is {'wrong' if wrong else 'right'}." for name, wrong in rows]
    report = Report("Runs in doubles against the exact answer", [table], notes, evidence=evidence)
    return report, not rows[-1][1]
