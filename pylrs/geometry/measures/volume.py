"""Exact volume, in the way that suits the method which has converted the set."""

import math
import random
from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction

from pylrs.engine.results import BASES
from pylrs.engine.reverse.scheduler import Scheduler
from pylrs.geometry.representation import ENTRIES_WORTH_AN_LP, Conversion
from pylrs.linalg.basis import Frame, Vector
from pylrs.progress import progress_bar
from pylrs.rational import dot

FEW_ROWS = 10
"""So few have few bases, and summing over those needs no library."""


def volume(conversion: Conversion) -> Fraction | float:
    """Zero for a flat or empty set, and otherwise infinite for an unbounded one."""
    d = conversion.given.columns - 1
    hull = conversion.hull if conversion.given.kind == "V" else None
    if conversion.dim < d:
        return Fraction(0)
    if not is_bounded(conversion):
        return math.inf
    if hull:
        return _sum(hull.cones()) / math.factorial(d)
    if len(conversion.given.rows) > FEW_ROWS and not conversion.is_search:
        for _ in conversion.converting(unless_streaming=True):
            pass
        if not conversion.is_search:
            return _by_descent(conversion) / math.factorial(d)
    if conversion.given.kind == "V":
        return _sum(_simplices(conversion)) / math.factorial(d)
    rng = random.Random(0)
    while True:
        try:
            direction = (0, *(rng.getrandbits(40) for _ in range(d)))
            return _sum(_lawrence_terms(conversion, direction)) / math.factorial(d)
        except ZeroDivisionError:
            continue  # the direction was perpendicular to an edge


def is_bounded(conversion: Conversion) -> bool:
    """Decided without a search."""
    given = conversion.given
    if conversion.is_empty:
        return True
    if given.kind == "V":
        return not given.has_directions
    if hull := conversion.quick_hull:
        return all(ray[0] for ray in hull.rays)
    if conversion.two_sided("V"):
        return False
    # On any direction of the set, the sum of the rows is positive.
    cone = conversion.cone
    anywhere = tuple(map(sum, zip(*(cone.rows[i] for i in cone.proper))))
    if len(given.rows) * given.columns > 10 * ENTRIES_WORTH_AN_LP:
        from pylrs.geometry.measures.optimum import Support

        return Support(given).least([-x for x in anywhere]).status == "optimal"
    rows = [*cone.rows, conversion.contradiction, anywhere]
    demands = dict.fromkeys(cone.proper, 0) | {len(rows) - 2: 0, len(rows) - 1: 1}
    return isinstance(cone.frame.copy().satisfy(rows, demands), set)


def _by_descent(conversion: Conversion) -> Fraction:
    from pylrs.geometry.measures.incidence import as_bits, incidence
    from pylrs.geometry.measures.pyramids import Descent

    vertices = conversion.minimal("V")
    walls = as_bits(incidence(vertices, conversion.minimal("H")).T)
    whole = Descent(vertices).face((1 << len(vertices)) - 1, conversion.given.columns, walls)
    return Fraction(int(whole.measure.p), int(whole.measure.q))


def _bases(conversion: Conversion) -> Iterator[list[Vector]]:
    with progress_bar("measuring", None, "bases") as bar:
        for result in Scheduler(conversion.plan, conversion.request(BASES), conversion.limits):
            bar.update(len(result.records))
            yield result.records


def _simplices(conversion: Conversion) -> Iterator[Fraction]:
    """The bases triangulate the boundary. Each is joined to the point that cuts the section."""
    plan = conversion.plan
    leads = [conversion.cone.rows[i][0] for i in plan.order]
    centre = leads[0] + sum(leads[plan.rows :])
    for batch in _bases(conversion):
        by_denominator: Counter[int] = Counter()
        for det, *cobasis in batch:
            by_denominator[math.prod([leads[k] for k in cobasis])] += det
        for denominator, det in by_denominator.items():
            yield Fraction(det * plan.volume_scale, denominator * centre)


def _lawrence_terms(conversion: Conversion, direction: Vector) -> Iterator[Fraction]:
    """Lawrence's formula (1991) has a term for each vertex of the perturbed, simple polytope."""
    rows = [conversion.cone.rows[i] for i in conversion.plan.order] + [conversion.unit]
    d, unit = len(direction) - 1, len(rows) - 1
    frame = Frame.standard(d + 1)
    for batch in _bases(conversion):
        for _, *cobasis in batch:
            # Successive bases are close, so few rows have to be exchanged.
            wanted = {unit, *cobasis}
            for i in wanted.difference(frame.owners):
                values = frame.values(rows[i])
                j = next(j for j, x in enumerate(values) if x and frame.owners[j] not in wanted)
                frame.exchange(j, i, values)
            slopes = [dot(direction, axis) for axis in frame.axes]
            height = slopes.pop(frame.owners.index(unit))
            yield Fraction((-height) ** d, frame.scale * math.prod(slopes))


def _sum(terms: Iterable[Fraction]) -> Fraction:
    """Add in a balanced tree, since a running total would soon have a huge denominator."""
    partial: list[Fraction] = []
    for count, term in enumerate(terms, 1):
        while count % 2 == 0:
            term, count = term + partial.pop(), count // 2
        partial.append(term)
    return sum(reversed(partial), Fraction(0))
