"""Exact volume, in the way that suits the method which has converted the set."""

import math
import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from fractions import Fraction

from pylrs import costs
from pylrs.engine.results import BASES
from pylrs.engine.reverse.scheduler import Scheduler
from pylrs.engine.steps import finish
from pylrs.engine.strategy.choice import question, triangulation
from pylrs.engine.strategy.portfolio import Choice
from pylrs.geometry.representation import Representation
from pylrs.homogeneous import Vector, origin
from pylrs.linalg.basis import BasisInverse
from pylrs.progress import progress_bar
from pylrs.rational import dot


def volume(P: Representation) -> Fraction | float:
    """Zero for a flat or empty set, and otherwise infinite for an unbounded one."""
    if P.dim < P.size - 1:
        return Fraction(0)
    if not P.is_bounded:
        return math.inf
    method, choice = _chosen(P)
    choice.logged(question("volume", P.problem))
    return method(P) / math.factorial(P.size - 1)


def _chosen(P: Representation) -> tuple[Callable[[Representation], Fraction], Choice]:
    """Each method gives d! times the volume."""
    was_told_both = P.choice is None and P.knows(P.other_kind)
    if P.input.kind == "V" and not was_told_both and triangulation(P.problem):
        return by_triangulation, Choice("Quickhull's triangulation", "Quickhull suits the points")
    if len(P.input.rows) <= costs.ROWS_WITH_FEW_BASES:
        return by_bases, Choice("a sum over bases", "there are few")
    if not P.is_search:
        finish(P.converting(unless_streaming=True))
    if P.is_search:
        return by_bases, Choice("a sum over bases", "reverse search suits the input")
    return by_pyramids, Choice("pyramid decomposition", "both descriptions are at hand")


def by_triangulation(P: Representation) -> Fraction:
    assert P.problem.triangulation
    return _sum(P.problem.triangulation.pyramids())


def by_pyramids(P: Representation) -> Fraction:
    from pylrs.geometry.measures.incidence import tight_sets
    from pylrs.geometry.measures.pyramids import PyramidDecomposition

    vertices = P.minimal("V")
    facets = tight_sets(P.minimal("H"), vertices)
    whole = PyramidDecomposition(vertices).face((1 << len(vertices)) - 1, P.size, facets)
    return Fraction(int(whole.measure.p), int(whole.measure.q))


def by_bases(P: Representation) -> Fraction:
    if P.input.kind == "V":
        return _sum(_simplices(P))
    rng = random.Random(0)
    while True:
        with suppress(ZeroDivisionError):  # The direction was perpendicular to an edge.
            return _sum(_lawrence_terms(P, (0, *(rng.getrandbits(40) for _ in range(P.size - 1)))))


def _bases(P: Representation) -> Iterator[list[Vector]]:
    with progress_bar("measuring", None, "bases") as bar:
        for result in Scheduler(P.problem.dictionary, P.request(BASES), P.limits):
            bar.update(len(result.records))
            yield result.records


def _simplices(P: Representation) -> Iterator[Fraction]:
    """The bases triangulate the boundary. Each is joined to the point that cuts the section."""
    dictionary = P.problem.dictionary
    heights = [P.problem.cone.rows[i][0] for i in dictionary.order]
    centre = heights[0] + sum(heights[dictionary.rows :])
    for batch in _bases(P):
        by_denominator: Counter[int] = Counter()
        for det, *cobasis in batch:
            by_denominator[math.prod([heights[k] for k in cobasis])] += det
        for denominator, det in by_denominator.items():
            yield Fraction(det * dictionary.volume_scale, denominator * centre)


def _lawrence_terms(P: Representation, direction: Vector) -> Iterator[Fraction]:
    """Lawrence's formula (1991) has a term for each vertex of the perturbed, simple polytope."""
    rows = [P.problem.cone.rows[i] for i in P.problem.dictionary.order] + [origin(P.size)]
    d, last = len(direction) - 1, len(rows) - 1
    inverse = BasisInverse.identity(d + 1)
    for batch in _bases(P):
        for _, *cobasis in batch:
            # Successive bases are close, so few rows have to be exchanged.
            wanted = {last, *cobasis}
            for i in wanted.difference(inverse.basic_rows):
                values = inverse.products(rows[i])
                j = next(
                    j for j, x in enumerate(values) if x and inverse.basic_rows[j] not in wanted
                )
                inverse.pivot(j, i, values)
            slopes = [dot(direction, column) for column in inverse.columns]
            height = slopes.pop(inverse.basic_rows.index(last))
            yield Fraction((-height) ** d, inverse.det * math.prod(slopes))


def _sum(terms: Iterable[Fraction]) -> Fraction:
    """Add in a balanced tree, since a running total would soon have a huge denominator."""
    partial: list[Fraction] = []
    for count, term in enumerate(terms, 1):
        while count % 2 == 0:
            term, count = term + partial.pop(), count // 2
        partial.append(term)
    return sum(reversed(partial), Fraction(0))
