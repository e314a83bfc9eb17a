"""Which points lie in a set, and whether one set lies in another."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pylrs import costs
from pylrs.engine.steps import finish
from pylrs.engine.strategy.choice import conversion_method, lps_beat_converting, question
from pylrs.engine.strategy.portfolio import race
from pylrs.formats.description import Kind
from pylrs.geometry.measures.half_spaces import across_the_hull, along_the_hull, as_given, is_beyond
from pylrs.geometry.representation import Representation
from pylrs.geometry.separation import separator
from pylrs.linalg.filter import rounded
from pylrs.linalg.orthogonal import orthogonalised, perpendicular
from pylrs.linalg.signs import signs
from pylrs.lp.support import Support
from pylrs.numeric.arrays import Array
from pylrs.numeric.homogeneous import Vector, both_ways, is_direction, is_point
from pylrs.numeric.rational import dot, primitive, unit_doubles


class Witness(NamedTuple):
    """A point, or a direction, of one set, and an inequality of another that it violates."""

    generator: Vector
    row: Vector


def contains(P: Representation, points: Array, tol: Fraction) -> Array:
    """Tell for each row of `points`, in doubles or rationals, whether it lies in the set."""
    if not tol and _by_lps("membership", P, "H", len(points)):
        separate = separator(P).beyond
        return np.array([not separate(primitive([1, *x])) for x in points.tolist()], dtype=bool)
    if not tol or P.is_empty:
        return as_given(P).hold(points, tol)
    inside = along_the_hull(P).hold(points, tol) & across_the_hull(P).hold(points, tol)
    passed = np.flatnonzero(inside)

    def exact(k: int) -> Vector:
        return primitive([1, *points[passed[k]].tolist()])

    far = along_the_hull(P).past_corners(rounded(points[passed]), exact, tol)
    inside[passed[[k for k, _ in far]]] = False
    return inside


def outside(
    inner: Representation, outer: Representation, tol: Fraction = Fraction(0)
) -> Witness | None:
    """Find a witness that the inner set leaves the outer one by more than `tol`, or else None."""
    if inner.is_empty:
        return None
    if tol:
        return _beyond_the_tolerance(inner, outer, tol)
    if not (inner.knows("V") or outer.knows("H")):
        _convert_either(inner, outer)
    if inner.knows("V"):
        suspects = _not_shared("V", inner, outer)
        if not _by_lps("inclusion", outer, "H", len(suspects)):
            return _first_violation(suspects, outer.one_sided("H"), tol)
        separate = separator(outer).beyond
        return next((Witness(g, row) for g in sorted(suspects)[::-1] if (row := separate(g))), None)
    rows = _not_shared("H", outer, inner)
    if not _by_lps("inclusion", inner, "V", len(rows)):
        return _first_violation(inner.one_sided("V"), rows, tol)
    beyond = separator(inner).beyond
    return next((Witness(g, row) for row in rows if (g := beyond(row))), None)


def with_a_point(inner: Representation, found: Witness, tol: Fraction) -> Witness:
    """Go far enough along a direction, and a point violates the row too."""
    if is_point(found.generator):
        return found
    (ray, row), start = found, primitive(Support(inner.input).least([0] * len(found.row)).where)
    needed = Fraction(dot(row, start), start[0]) + tol * sum(map(abs, row[1:]))
    steps = max(0, needed // -dot(row, ray)) + 1
    return Witness(primitive([x + steps * start[0] * y for x, y in zip(start, ray)]), row)


def are_equal(P: Representation, Q: Representation) -> bool:
    """Test inclusion both ways, first the way that needs no conversion."""
    pairs = [(P, Q), (Q, P)] if P.knows("V") or Q.knows("H") else [(Q, P), (P, Q)]
    return not any(outside(inner, outer) for inner, outer in pairs)


def _by_lps(topic: str, P: Representation, kind: Kind, count: int) -> bool:
    """Tell whether to solve so many LPs, instead of finding that description of the set."""
    return not P.knows(kind) and lps_beat_converting(topic, P.problem, count, P.converting())


def _not_shared(kind: Kind, P: Representation, other: Representation) -> list[Vector]:
    """Return the rows of P that the other set does not list too, since only those need a test."""
    shared = set(other.one_sided(kind) if other.knows(kind) else ())
    return [row for row in P.one_sided(kind) if row not in shared]


def _convert_either(inner: Representation, outer: Representation) -> None:
    """Convert whichever set is quicker to convert.

    No few LPs can tell whether an intersection of half-spaces lies in a hull (Freund and Orlin
    1985).
    """
    methods = [
        conversion_method(f"converting the {name} set", P.problem, P.converting())
        for name, P in (("inner", inner), ("outer", outer))
    ]
    longer = methods[0] if inner.problem.count > outer.problem.count else methods[1]
    longer.share = lambda: costs.CONVERSION_OF_THE_LONGER_INPUT
    finish(race(question("inclusion", inner.problem), methods))


def _beyond_the_tolerance(
    inner: Representation, outer: Representation, tol: Fraction
) -> Witness | None:
    generators = inner.one_sided("V") if inner.input.kind == "V" else _nearest_the_origin(inner)
    rows = outer.one_sided("H")
    if outer.linearity("H"):
        rows = [*rows, *along_the_hull(outer).rows, *across_the_hull(outer).rows]
    if (found := _first_violation(generators, rows, tol)) or outer.is_empty:
        return found
    points, directions = (
        [g for g in generators if any(g) and f(g)] for f in (is_point, is_direction)
    )
    tables = (
        rounded([[Fraction(x, t) for x in rest] for t, *rest in points]),
        np.array([unit_doubles(g)[1:] for g in directions]),
    )
    for group, floats in zip((points, directions), tables):
        for k, row in along_the_hull(outer).past_corners(floats, group.__getitem__, tol):
            return Witness(primitive(group[k]), row)
    return None


def _nearest_the_origin(P: Representation) -> list[Vector]:
    """Return the generators, moved along the lines to be nearest the origin.

    Far out along a line, the least tilt of that line would be a large error.
    """
    lines = P.linearity("V")
    return perpendicular(P.minimal("V"), lines) + both_ways(orthogonalised(lines))


def _first_violation(generators: list[Vector], rows: list[Vector], tol: Fraction) -> Witness | None:
    """Find the first generator that violates a row. Points come before directions."""
    ordered, first = [*filter(is_point, generators), *filter(is_direction, generators)], 0
    for block in signs(ordered, rows):
        for i, j in np.argwhere(block < 0).tolist():
            if is_beyond(ordered[first + i], rows[j], tol):
                return Witness(primitive(ordered[first + i]), primitive(rows[j]))
        first += len(block)
    return None
