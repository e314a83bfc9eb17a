"""Which points lie in a set, and whether one set lies in another."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pylrs import costs
from pylrs.arrays import Array, blocks
from pylrs.engine.steps import finish
from pylrs.engine.strategy.choice import conversion_method, programs_beat_converting, question
from pylrs.engine.strategy.portfolio import race
from pylrs.formats.description import Kind
from pylrs.geometry.measures.incidence import signs
from pylrs.geometry.representation import Representation
from pylrs.homogeneous import (
    Vector,
    is_constant,
    is_contradiction,
    is_direction,
    is_point,
    unit_squared,
)
from pylrs.linalg.filter import error_bound, rounded
from pylrs.lp.support import Support
from pylrs.rational import dot, primitive, unit_doubles


class Witness(NamedTuple):
    """A point, or a direction, of one set, and an inequality of another that it violates."""

    generator: Vector
    row: Vector


def contains(P: Representation, points: Array, tol: Fraction) -> Array:
    """The points are doubles or rationals, one to a row."""
    if not tol and _by_programs("membership", P, "H", len(points)):
        separate = Support(P.input).separating_row
        return np.array([not separate(primitive([1, *x])) for x in points.tolist()], dtype=bool)
    rows = P.one_sided("H")
    if any(map(is_contradiction, rows)):
        return np.zeros(len(points), dtype=bool)
    return _within([row for row in rows if not is_constant(row)], points, tol)


def outside(
    inner: Representation, outer: Representation, tol: Fraction = Fraction(0)
) -> Witness | None:
    """None if the inner set lies in the outer one, or within `tol` of each of its half-spaces."""
    if inner.is_empty:
        return None
    if tol:
        return _first_violation(inner.one_sided("V"), outer.one_sided("H"), tol)
    if not (inner.knows("V") or outer.knows("H")):
        _convert_either(inner, outer)
    if inner.knows("V"):
        suspects = _not_shared("V", inner, outer)
        if not _by_programs("inclusion", outer, "H", len(suspects)):
            return _first_violation(suspects, outer.one_sided("H"), tol)
        separate = Support(outer.input).separating_row
        return next((Witness(g, row) for g in sorted(suspects)[::-1] if (row := separate(g))), None)
    rows = _not_shared("H", outer, inner)
    if not _by_programs("inclusion", inner, "V", len(rows)):
        return _first_violation(inner.one_sided("V"), rows, tol)
    beyond = Support(inner.input).generator_beyond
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
    """That generators lie in half-spaces is quickly seen, so it is asked first."""
    pairs = [(P, Q), (Q, P)] if P.knows("V") or Q.knows("H") else [(Q, P), (P, Q)]
    return not any(outside(inner, outer) for inner, outer in pairs)


def _by_programs(topic: str, P: Representation, kind: Kind, count: int) -> bool:
    """Whether so many linear programs should stand in for that description of the set."""
    return not P.knows(kind) and programs_beat_converting(topic, P.problem, count, P.converting())


def _not_shared(kind: Kind, P: Representation, other: Representation) -> list[Vector]:
    """A row that both sets list needs no test."""
    shared = set(other.one_sided(kind) if other.knows(kind) else ())
    return [row for row in P.one_sided(kind) if row not in shared]


def _convert_either(inner: Representation, outer: Representation) -> None:
    """No linear programs tell whether half-spaces lie in a hull (Freund and Orlin 1985)."""
    methods = [
        conversion_method(f"converting the {name} set", P.problem, P.converting())
        for name, P in (("inner", inner), ("outer", outer))
    ]
    longer = methods[0] if inner.problem.count > outer.problem.count else methods[1]
    longer.share = lambda: costs.CONVERSION_OF_THE_LONGER_INPUT
    finish(race(question("inclusion", inner.problem), methods))


def is_beyond(generator: Vector, row: Vector, tol: Fraction) -> bool:
    """Whether a point, or a direction of length 1, is further than `tol` from the half-space."""
    value = dot(generator, row)
    if value >= 0 or not tol:
        return value < 0
    return value**2 > tol**2 * unit_squared(generator) * dot(row[1:], row[1:])


def _first_violation(generators: list[Vector], rows: list[Vector], tol: Fraction) -> Witness | None:
    """Points come before directions."""
    ordered, first = [*filter(is_point, generators), *filter(is_direction, generators)], 0
    for block in signs(ordered, rows):
        for i, j in np.argwhere(block < 0).tolist():
            if is_beyond(ordered[first + i], rows[j], tol):
                return Witness(ordered[first + i], rows[j])
        first += len(block)
    return None


@np.errstate(all="ignore")
def _within(rows: Sequence[Vector], points: Array, tol: Fraction) -> Array:
    inside = np.ones(len(points), dtype=bool)
    if not rows:
        return inside
    table, floats = np.array([unit_doubles(row, strict=False) for row in rows]), rounded(points)
    normals, limits = table[:, 1:], table[:, :1] + float(tol)
    for block in blocks(len(points), len(rows), costs.ENTRIES_IN_A_CACHE):
        slacks = normals @ floats[block].T
        slacks += limits
        least, sizes = slacks.min(axis=0), np.abs(floats[block]).sum(axis=1)
        # The constant of a row that is nearly tight is no larger than its other terms together, so
        # one bound serves all rows. Scaling a row to length 1 counts as six more operations.
        error = error_bound(points.shape[1] + 6, 3 * (sizes + float(tol)), sizes)
        inside[block] = least > 0
        for i in np.flatnonzero(~(np.abs(least) > error)).tolist():
            point = primitive([1, *points[block.start + i].tolist()])
            near = np.flatnonzero(~(slacks[:, i] > error[i])).tolist()
            inside[block.start + i] = not any(is_beyond(point, rows[j], tol) for j in near)
    return inside
