"""Is a run in doubles right, and if not, where did it go wrong?"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from pylrs.arrays import Numbers
from pylrs.errors import NotFullDimensionalError, PivotLimitError, RoundoffError
from pylrs.formats.files import FilePath
from pylrs.reports.model import Report, Table
from pylrs.study.divergence import Decision, first_decision
from pylrs.study.matching import Discrepancies, compare_facets, compare_generators
from pylrs.study.runs import DEFAULT_MAX_PIVOTS, PlainRunner, as_seed, given_problem
from pylrs.study.wording import number, vector


@dataclass(kw_only=True)
class Audit(Discrepancies):
    """`missing`, `spurious` and `repeated` list pairs of a kind and its numbers."""

    name: str
    start: tuple[int, ...] | None
    failure: str = ""
    """Why the run in doubles gave no result, if it gave none."""
    decision: Decision | None = None
    """The first that took the run in doubles off the exact run's course."""

    @property
    def ok(self) -> bool:
        return not (self.failure or self.summary())

    def __str__(self) -> str:
        return str(as_report(self))


def audit(
    file: FilePath | None = None,
    *,
    H: Numbers = None,
    b: Numbers = None,
    V: Numbers = None,
    R: Numbers = None,
    start: Sequence[int] | None = None,
    rng: Any = 0,
    max_pivots: int = DEFAULT_MAX_PIVOTS,
) -> Audit:
    """Run the port in doubles and in rationals from one start. The arguments are as for `trace`.

    >>> result = audit("pentagon")
    >>> result.ok, len(result.missing), result.decision.origin
    (False, 3, 'lxminrat 7')
    """
    problem, seed = given_problem(file, H, b, V, R, start), as_seed(rng)
    runner, faults, failure = PlainRunner(max_pivots), Discrepancies(), ""
    try:
        if (initv := runner.start(problem, seed, exact=False)).size:
            problem = replace(problem, start=tuple(initv[:, 1].astype(int).tolist()))
        found = runner.run(problem, seed, exact=False)
    except (RoundoffError, PivotLimitError, NotFullDimensionalError) as error:
        failure = str(error).partition("; use exact")[0]
    exact = runner.run(problem, seed, exact=True)
    if not failure:
        faults = (compare_facets if problem.function == "vrtoh" else compare_generators)(
            found, exact
        )
    decision = first_decision(problem, seed, max_pivots)
    return Audit(
        **vars(faults), name=problem.name, start=problem.start, failure=failure, decision=decision
    )


def as_report(result: Audit) -> Report:
    verdict = result.failure or result.summary() or "no discrepancy"
    facts: list[Any] = [
        ["input", result.name],
        ["start rows", result.start],
        ["run in doubles", verdict],
    ]
    tables = [Table("Audit", ["item", "value"], facts)]
    rows = [
        [fault, kind, _describe(kind, numbers)]
        for fault in ("missing", "spurious", "repeated")
        for kind, numbers in getattr(result, fault)
    ]
    if rows:
        tables.append(Table("Discrepancies", ["fault", "kind", "numbers"], rows))
    notes = ["The result in doubles is " + ("right up to rounding." if result.ok else "wrong.")]
    if decision := result.decision:
        facts = [
            ["place", f"{decision.function} {decision.line}, after {decision.pivots} pivots"],
            ["comparison", decision.comparison],
            ["in doubles", _compared(*decision.doubles)],
            ["in rationals", _compared(*decision.rationals)],
            ["value computed in", decision.origin],
        ]
        tables.append(Table("First decision that differs", ["item", "value"], facts))
        notes.insert(0, f"{decision.detail}.")
    elif not result.failure:
        notes.append("Both runs took the same course.")
    return Report("Audit of a run in doubles", tables, notes)


def _describe(kind: str, numbers: Any) -> str:
    if kind == "facet":
        return f"{vector(numbers[:-1])}.x <= {number(numbers[-1])}"
    half = len(numbers) // 2
    return (
        f"{vector(numbers[half:])} from {vector(numbers[:half])}"
        if kind == "ray"
        else vector(numbers)
    )


def _compared(left: Any, right: Any, outcome: bool) -> str:
    return f"{number(left, None)} and {number(right, None)}: {str(outcome).lower()}"
