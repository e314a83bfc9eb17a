"""Exact volume, by a triangulation, by a sum over bases or by pyramid decomposition."""

import math
import random
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial

from pylrs import costs
from pylrs.engine.results import BASES
from pylrs.engine.reverse.scheduler import Scheduler
from pylrs.engine.steps import Steps, finish
from pylrs.engine.strategy.choice import question, triangulation
from pylrs.engine.strategy.portfolio import Choice, Method, race
from pylrs.geometry.representation import Representation
from pylrs.linalg.basis import BasisInverse
from pylrs.numeric.homogeneous import Vector, origin
from pylrs.numeric.rational import as_fraction, balanced_sum, dot
from pylrs.progress import progress_bar


def volume(P: Representation) -> Fraction | float:
    """Compute the volume: zero for a flat or empty set, and else infinite for an unbounded one."""
    if P.dim < P.size - 1:
        return Fraction(0)
    if not P.is_bounded:
        return math.inf
    return _multiple_of_volume(P) / math.factorial(P.size - 1)


def _multiple_of_volume(P: Representation) -> Fraction:
    """Compute d! times the volume, by the method that suits the set."""
    asked, was_told_both = question("volume", P.problem), P.choice is None and P.knows(P.other_kind)
    has_few_simplices = P.input.kind == "V" or P.dim < costs.DIMENSION_OF_FEW_SIMPLICES
    if has_few_simplices and not was_told_both and triangulation(P.problem):
        Choice("Quickhull's triangulation", "Quickhull suits the points").logged(asked)
        return by_triangulation(P)
    methods = [Method("a sum over bases", by_bases(P), pays_for_python=True)]
    if not _suits_the_search(P):
        methods[0].work = costs.setting_up_a_search(P.problem.count, P.size, P.size)
        methods[0].share = lambda: costs.bases_share(P.problem.count, P.size)
        methods.insert(0, Method("pyramid decomposition", by_pyramids(P)))
    return finish(race(asked, methods))[0]


def _suits_the_search(P: Representation) -> bool:
    """Tell whether to sum over the bases of a reverse search. If not, the set is converted."""
    if len(P.input.rows) <= costs.ROWS_WITH_FEW_BASES:
        return True
    if not P.is_search:
        finish(P.converting(unless_streaming=True))
    return P.is_search


def by_triangulation(P: Representation) -> Fraction:
    from pylrs.geometry.measures.boundary import triangulated

    return as_fraction(balanced_sum(triangulated(P).pyramids()))


def by_pyramids(P: Representation) -> Steps[Fraction]:
    from pylrs.geometry.measures.pyramids import decomposed

    whole = yield from decomposed(P)
    return as_fraction(whole.measure)


def by_bases(P: Representation) -> Steps[Fraction]:
    if P.input.kind == "V":
        return (yield from _sum_over_bases(P, _simplices))
    rng = random.Random(0)
    while True:
        direction = (0, *(rng.getrandbits(40) for _ in range(P.size - 1)))
        with suppress(ZeroDivisionError):  # The direction was perpendicular to an edge.
            return (yield from _sum_over_bases(P, partial(_lawrence_terms, direction=direction)))


def _sum_over_bases(
    P: Representation, terms: Callable[[Representation, list[Vector]], Iterable[Fraction]]
) -> Steps[Fraction]:
    dictionary, sums = P.problem.dictionary, []
    with progress_bar("measuring", None, "bases") as bar:
        for result in Scheduler(dictionary, P.request(BASES), P.limits):
            bar.update(bases := len(result.records))
            sums.append(balanced_sum(terms(P, result.records)))
            measuring = bases * costs.measuring_a_basis(P.input.kind, P.size)
            yield dictionary.work(bases, result.ties) + measuring
    return Fraction(balanced_sum(sums))


def _simplices(P: Representation, bases: list[Vector]) -> Iterator[Fraction]:
    """Yield the volume terms of the simplices that join each basis to one inner point.

    The bases triangulate the boundary.
    """
    dictionary = P.problem.dictionary
    heights = [P.problem.cone.rows[i][0] for i in dictionary.order]
    centre = heights[0] + sum(heights[dictionary.rows :])
    by_denominator: Counter[int] = Counter()
    for det, *cobasis in bases:
        by_denominator[math.prod([heights[k] for k in cobasis])] += det
    for denominator, det in by_denominator.items():
        yield Fraction(det * dictionary.volume_scale, denominator * centre)


def _lawrence_terms(
    P: Representation, bases: list[Vector], direction: Vector
) -> Iterator[Fraction]:
    """Yield the terms of Lawrence's formula (1991): one for each vertex of the perturbed set."""
    rows = [P.problem.cone.rows[i] for i in P.problem.dictionary.order] + [origin(P.size)]
    d, last = len(direction) - 1, len(rows) - 1
    inverse = BasisInverse.identity(d + 1)
    for _, *cobasis in bases:
        # Successive bases are close, so few rows have to be exchanged.
        wanted = {last, *cobasis}
        for i in wanted.difference(inverse.basic_rows):
            values = inverse.products(rows[i])
            j = next(j for j, x in enumerate(values) if x and inverse.basic_rows[j] not in wanted)
            inverse.pivot(j, i, values)
        slopes = [dot(direction, column) for column in inverse.columns]
        height = slopes.pop(inverse.basic_rows.index(last))
        yield Fraction((-height) ** d, inverse.det * math.prod(slopes))
