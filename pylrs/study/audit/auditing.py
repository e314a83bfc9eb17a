"""Is a run in doubles right, and if not, where did it go wrong?"""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from pylrs.arrays import Numbers, Seed
from pylrs.catalog.matching import Discrepancies, compare_facets, compare_generators
from pylrs.catalog.problem import Problem, as_text
from pylrs.errors import NotFullDimensionalError, PivotLimitError, RoundoffError
from pylrs.formats.files import FilePath
from pylrs.port import source
from pylrs.port.guards import ADVICE
from pylrs.reports.model import Input, Recipe, Table
from pylrs.reports.report import Report
from pylrs.study.audit.divergence import Decision, first_decision
from pylrs.study.audit.rates import note_bits
from pylrs.study.runs import DEFAULT_MAX_PIVOTS, PlainRunner, as_seed, given_problem
from pylrs.study.wording import number, vector


@dataclass(kw_only=True)
class Audit(Discrepancies):
    """The result of `audit`.

    Attributes
    ----------
    name : str
    start : tuple of int, or None
        The rows of the first vertex.
    missing, spurious, repeated : list of (str, tuple)
        Each item is "vertex", "ray" or "facet", and its numbers. Missing ones are exact.
    failure : str
        Why the run in doubles gave no result, if it gave none.
    decision : Decision or None
        The first that took the run in doubles off the exact run's course.
    """

    name: str
    start: tuple[int, ...] | None
    failure: str = ""
    decision: Decision | None = None
    _bits: str = field(default="", repr=False)
    _recipe: Recipe = field(default_factory=Recipe, repr=False)

    @property
    def digest(self) -> str:
        """That of the report which `pylrs audit` writes for the same input."""
        return as_report(self).digest

    def write(self, path: FilePath) -> None:
        """Save that report as .md, .tex or .json. `pylrs verify` repeats the last."""
        as_report(self).write(path)

    @property
    def ok(self) -> bool:
        """Whether the run in doubles finished with the exact result, up to rounding."""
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
    rng: Seed = 0,
    max_pivots: int = DEFAULT_MAX_PIVOTS,
    repaired: bool = False,
) -> Audit:
    """Run the port in doubles and in rationals from one start, and find where they part.

    Parameters
    ----------
    file : str or path, optional
        A file, a named case such as "pentagon", or a family and a seed such as "decimal:7".
    H, b : array_like, shapes (m, d) and (m,), optional
        Instead of a file: run `htovr` on Hx <= b.
    V, R : array_like, shapes (d, n) and (d, r), optional
        Instead of a file: run `vrtoh` on these columns.
    start : sequence of int, optional
        The rows that meet in the first vertex, from 1. By default `initvert` finds some.
    rng : int or numpy.random.Generator
        For `initvert`.
    max_pivots : int
        It also limits the subsets that `initvert` tries.
    repaired : bool
        Apply the declared repairs against rounding.

    Returns
    -------
    Audit
        It prints as a report. Its `ok` tells whether the run in doubles was right.

    Raises
    ------
    InputError
        Unless exactly one valid problem is given.
    PivotLimitError
        If the exact run is too long.

    Examples
    --------
    >>> result = audit("pentagon")
    >>> result.ok, len(result.missing), result.decision.origin
    (False, 3, 'lxminrat 7')
    """
    return audit_problem(given_problem(file, H, b, V, R, start), as_seed(rng), max_pivots, repaired)


def audit_problem(problem: Problem, seed: int, max_pivots: int, repaired: bool) -> Audit:
    runner = PlainRunner(max_pivots, repairs=source.repairs_if(repaired))
    settings = {"seed": seed, "max_pivots": max_pivots, "cases": 0, "repaired": repaired}
    recipe = recipe_of(settings | {"users_code": False}, [problem])
    found, failure = None, ""
    try:
        found = runner.run(problem, seed, exact=False)
    except (RoundoffError, PivotLimitError, NotFullDimensionalError) as error:
        failure = str(error).removesuffix(f"; {ADVICE}")
    problem = replace(problem, start=runner.last_start or problem.start)
    exact = runner.run(problem, seed, exact=True)
    match = compare_facets if problem.function == "vrtoh" else compare_generators
    note_bits(bits := hashlib.sha256(), found)
    return Audit(
        **vars(Discrepancies() if found is None else match(found, exact)),
        name=problem.name,
        start=problem.start,
        failure=failure,
        decision=first_decision(problem, seed, max_pivots, repaired),
        _bits=bits.hexdigest(),
        _recipe=recipe,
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
    report = Report("Audit of a run in doubles", tables, notes, evidence={"results": result._bits})
    make_citable(report, result._recipe)
    return report


def recipe_of(settings: dict[str, Any], problems: Sequence[Problem]) -> Recipe:
    return Recipe("audit", settings, [Input.of(each.name, as_text(each)) for each in problems])


def make_citable(report: Report, recipe: Recipe) -> None:
    report.recipe = recipe
    report.software["the port's source"] = source.digest()
    report.provenance["seed"] = str(recipe.settings["seed"])
    report.provenance.setdefault("references that ran", "none; only the port and the engine")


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
