"""The paper's examples and claims, each checked against what it prints."""

from __future__ import annotations

import ast
import hashlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from math import comb
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from pylrs import port
from pylrs.arrays import as_count
from pylrs.catalog import named
from pylrs.catalog.answers import wrong_facets
from pylrs.catalog.families import FAMILIES, random_problem
from pylrs.errors import InputError
from pylrs.polyhedron import Polyhedron
from pylrs.port import source
from pylrs.port.source import paper_line
from pylrs.progress import progress_bar
from pylrs.reports.model import Recipe, Table
from pylrs.reports.report import Report
from pylrs.study.audit import rates
from pylrs.study.claims import theory
from pylrs.study.runs import DEFAULT_MAX_PIVOTS, PlainRunner, is_vertex
from pylrs.study.wording import vector

EVERY_SUBSET = comb(24, 14)
"""A slow `initvert` is no failure, so on the 13-dimensional polytope it may take its time."""

# As printed. For the dictionaries: the columns of Nbasis, then the right-hand side.
V_1_2 = [[0, 1, 1, -1, -1], [0, 1, -1, 1, -1], [-1, 0, 0, 0, 0]]
R_1_2 = [[1, 0, 1, 0, -1, 0, -1, 0], [1, 0, -1, 0, 1, 0, -1, 0], [0, 1, 0, 1, 0, 1, 0, 1]]
H_1_3 = [
    (-1, 0, 0),
    (0, -1, 0),
    (0, 1, 0),
    (1, 0, 0),
    (-1, 0, -1),
    (0, -1, -1),
    (0, 1, -1),
    (1, 0, -1),
]
INITV_1_2 = [[-1, 1], [-1, 2], [0, 7]]
INITV_2_2 = [[1.018, 1], [1.22, 3], [0.8, 5]]
COLUMNS_2_2 = [
    [1, 1, 0, 0, 1, 0, 0],
    [1, -0.1, 1, 0, -0.5, 1, -0.1],
    [1, 0.31, -0.1, 1, 0.55, -0.8, 1.01],
    [0, 1.018, 1.22, 0.8, 1.79, 1.46, 1.878],
]
COLUMNS_2_4 = [
    [-1, -1, 0, 0, 1, 0, 0],
    [1.5446, 0.3762, 0.9901, 0.0990, -0.4455, 0.9208, -0.0990],
    [-0.4455, 0.2376, 0.0990, -0.9901, -0.5446, 0.7921, 0.9901],
    [-2.6267, -0.3257, 1.4059, -1.0594, 0.7673, 2.9475, 1.8594],
]
FACET_SIZES = {13: 48, 18: 16, 20: 18}


class Claim(NamedTuple):
    claim: str
    printed: str
    obtained: str
    verdict: str


def _claim(name: str, printed: Any, obtained: Any, holds: bool | None = None) -> Claim:
    holds = printed == obtained if holds is None else holds
    return Claim(name, str(printed), str(obtained), "reproduced" if holds else "NOT reproduced")


def reproduce(seed: int = 0, starts: int = 8, cases: int = 20) -> Report:
    """Check the paper's examples and claims, and count how often its code fails in doubles.

    Parameters
    ----------
    seed : int
    starts : int
        Runs on the 13-dimensional polytope.
    cases : int
        Random inputs from each family.

    Returns
    -------
    Report
        It prints each claim with the printed and the obtained value. The defaults take under a
        minute.

    Raises
    ------
    InputError
        If a count is negative, or `starts` is 0.

    Examples
    --------
    >>> report = reproduce(starts=1, cases=0)
    >>> report.tables[0].rows[0].verdict
    'reproduced'
    """
    settings = {"seed": seed, "starts": starts, "cases": cases}
    settings = {name: as_count(value, name) for name, value in settings.items()}
    if not starts:
        raise InputError("starts must be at least 1")
    bits, counts = hashlib.sha256(), []
    with progress_bar("reproducing", 2 * starts + len(FAMILIES), "steps") as bar:
        claims = [*_examples(seed), *_starts(), *_theory(), *_exact_polytope()]
        claims += _polytope_in_doubles(range(seed, seed + starts), bar, bits)
        for family in FAMILIES:
            counts.append(_failure_rate(family, range(seed, seed + cases), bits))
            bar.update()
    heading = ["family", "function", "inputs", "right", "silently wrong", "error or endless"]
    held = sum(claim.verdict == "reproduced" for claim in claims)
    return Report(
        "Reproduction of Kovačec and Ribeiro (arXiv:1604.06112)",
        [
            Table("The paper's claims", Claim._fields, claims),
            Table("Runs in doubles", heading, counts),
        ],
        [f"{held} of {len(claims)} claims are reproduced in full."],
        Recipe("reproduce", settings),
        evidence={"results in doubles": bits.hexdigest()},
        software={"the port's source": source.digest()},
        remarks=[
            "(r) The input is a reconstruction: the paper's text does not give it.",
            "Runs in doubles are judged by the exact engine. Flat point sets are left out.",
        ],
        provenance={"references that ran": "none; only the port and the engine", "seed": str(seed)},
    )


def _columns(matrix: Any) -> str:
    return " ".join(vector(column).replace(", ", ",") for column in np.transpose(matrix))


def _rows(H: Any, b: Any) -> str:
    """Scaled to b = 1 and sorted, since the paper claims only an equivalent system."""
    return _columns(np.transpose(sorted((np.divide(H, np.reshape(b, (-1, 1))) + 0.0).tolist())))


def _examples(seed: int) -> Iterator[Claim]:
    runner = PlainRunner(DEFAULT_MAX_PIVOTS)
    V, R = runner.run(named.example_1_2(), seed, exact=False)
    yield _claim("Example 1.2 (r): V", _columns(V_1_2), _columns(V))
    yield _claim("Example 1.2 (r): R", _columns(R_1_2), _columns(R))
    H, b = runner.run(named.example_1_3(), seed, exact=False)
    yield _claim("Example 1.3: H, for b = 1", _rows(H_1_3, [1] * 8), _rows(H, b))

    initv = runner.start(named.example_2_2(), seed, exact=False)
    yield _claim("Example 2.2: initv", _columns(INITV_2_2), _columns(initv))
    state = port.State(*port.tratodic(*named.example_2_2().arguments, initv))
    yield _dictionary("Example 2.2: Dictionary", COLUMNS_2_2, state)
    port.pivot(state, 5, 8)
    port.pivot(state, 7, 10)
    yield _dictionary("Example 2.4: Dictionary", COLUMNS_2_4, state)
    printed = [1, 2, 3, 4, 8, 6, 10], [5, 9, 7]
    yield _claim(
        "Example 2.4: Basis, Nbasis", printed, (state.Basis.tolist(), state.Nbasis.tolist())
    )

    cube = named.named_problems()["cube-3-points"]
    H, b = runner.run(cube, seed, exact=False)
    right = not wrong_facets(*cube.arguments, (H, b)).summary()
    yield _claim("Cube: facets", 6, len(H), len(H) == 6 and right)


def _starts() -> Iterator[Claim]:
    """The paper does not say what `initvert` drew, so these ask whether any draw gives its text."""
    H, b = named.example_1_2().arguments
    unlucky = SimpleNamespace(permutation=np.arange)  # rows 1 to 3 are dependent
    initv = port.initvert(H, b, unlucky)
    yield _claim(
        "Example 1.2 (r): initv, by systematic search", _columns(INITV_1_2), _columns(initv)
    )

    problem, runner = named.example_1_3(), PlainRunner(DEFAULT_MAX_PIVOTS)
    starts = (replace(problem, start=rows) for rows in combinations(range(1, 7), 4))
    results = {p.start: runner.run(p, 0, exact=False) for p in starts if is_vertex(p)}
    printed = np.column_stack([H_1_3, [1] * 8]).tolist()
    exact = [rows for rows, Hb in results.items() if (2 * np.column_stack(Hb)).tolist() == printed]
    obtained = f"from the start {exact[0]}" if exact else f"from none of {len(results)} starts"
    yield _claim("Example 1.3: H and b, in order", "half the printed system", obtained, bool(exact))


def _theory() -> Iterator[Claim]:
    searches = [theory.Search(name) for name in theory.EXAMPLES]
    for name, test in theory.STATEMENTS.items():
        results = [holds for search in searches for holds in test(search)]
        yield _claim(name, "always", f"{sum(results)} of {len(results)}", all(results))


def _dictionary(name: str, printed: list[Any], state: port.State) -> Claim:
    error = np.abs(state.Dictionary[:, [*(state.Nbasis - 1), -1]].T - printed).max()
    return _claim(name, "4 decimals", f"largest difference {error:.5f}", bool(error <= 5e-5))


def _exact_polytope() -> Iterator[Claim]:
    on = Polyhedron.from_generators(named.oliveira().arguments[0].T).incidence
    sizes = dict(sorted(Counter(on.sum(axis=0).tolist()).items()))
    yield _claim("13-D polytope (r), exact: facets", 82, on.shape[1])
    yield _claim("13-D polytope (r), exact: {vertices: facets}", FACET_SIZES, sizes)
    yield _claim("13-D polytope (r), exact: facets per vertex", {53}, set(on.sum(axis=1).tolist()))


def _without_cleaning(function: str, tree: ast.Module) -> ast.Module:
    if function == "pivot" and isinstance(definition := tree.body[-1], ast.FunctionDef):
        definition.body = [s for s in definition.body if paper_line("pivot", s) not in (10, 11)]
    return tree


def _polytope_in_doubles(seeds: range, bar: Any, bits: Any) -> Iterator[Claim]:
    starts = len(seeds)

    def outcomes(runner: PlainRunner) -> Iterator[tuple[str, int | None]]:
        for seed in seeds:
            result = rates.port_solver(runner)(named.oliveira(), seed)
            rates.note_bits(bits, result)
            verdict = rates.verdict(named.oliveira(), result)
            yield ("error or loop", None) if result is None else (verdict, len(result[0]))
            bar.update()

    def tally(results: list[tuple[str, int | None]]) -> str:
        counts = Counter(verdict if rows is None else str(rows) for verdict, rows in results)
        return ", ".join(f"{label} ({n} of {starts})" for label, n in counts.most_common())

    runs = list(outcomes(PlainRunner(DEFAULT_MAX_PIVOTS, max_subsets=EVERY_SUBSET)))
    right = sum(verdict == "right" for verdict, _ in runs)
    claim = _claim("13-D polytope (r), doubles: rows", 82, tally(runs), right > 0)
    yield (
        claim._replace(verdict=f"from {right} of {starts} starts") if 0 < right < starts else claim
    )

    runs = list(
        outcomes(PlainRunner(DEFAULT_MAX_PIVOTS, _without_cleaning, max_subsets=EVERY_SUBSET))
    )
    near = any(rows and abs(rows - 780) <= 78 for _, rows in runs)
    yield _claim(
        "The same without pivot 10, 11: rows", "some 780 (taken as ±10%)", tally(runs), near
    )


def _failure_rate(family: str, seeds: range, bits: Any) -> list[Any]:
    counts = rates.tally(rates.published(repaired=False), family, seeds, bits)
    outcomes = counts["right"], counts["wrong"], counts["failed"]
    return [family, random_problem(family, 0).function, sum(outcomes), *outcomes]
