"""Which points lie in a set, and whether one set lies in another."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pylrs import lp
from pylrs.arrays import Array, is_exact
from pylrs.geometry.float_rows import table_of
from pylrs.geometry.measures.optimum import Support
from pylrs.geometry.operations.maps import sides
from pylrs.geometry.representation import Conversion, first_to_finish
from pylrs.linalg.basis import Vector
from pylrs.linalg.conditioning import UNIT
from pylrs.lp.matrix import doubles
from pylrs.rational import dot, primitive, unit_doubles

_BLOCK_ENTRIES = 2**16


class Witness(NamedTuple):
    """A point, or a direction, of one set, and an inequality of another that it violates."""

    generator: Vector
    row: Vector


def half_spaces(conversion: Conversion) -> list[Vector]:
    rows, equations = sides(conversion.description("H"))
    return rows + equations + [tuple(-x for x in row) for row in equations]


def generators(conversion: Conversion) -> list[Vector]:
    rows, lines = sides(conversion.description("V"))
    return rows + lines + [tuple(-x for x in row) for row in lines]


def contains(conversion: Conversion, points: Array, tol: Fraction) -> Array:
    """The points are doubles or rationals, one to a row."""
    if not tol and not conversion.knows("H"):
        verdicts: list[bool] = []
        if not first_to_finish(_by_programs(conversion, points, verdicts), conversion.converting()):
            return np.array(verdicts, dtype=bool)
    rows = half_spaces(conversion)
    if any(row[0] < 0 and not any(row[1:]) for row in rows):
        return np.zeros(len(points), dtype=bool)
    return _within([row for row in rows if any(row[1:])], points, tol)


def _by_programs(conversion: Conversion, points: Array, verdicts: list[bool]) -> Iterator[int]:
    each = _program_work(conversion)
    yield each * len(points)
    for point in points.tolist():
        verdicts.append(separating_row(conversion, primitive([1, *point])) is None)


def _program_work(conversion: Conversion) -> int:
    return 1_000_000 + 3000 * len(conversion.given.rows) * conversion.given.columns


@np.errstate(all="ignore")
def _within(rows: Sequence[Vector], points: Array, tol: Fraction) -> Array:
    """A nearly tight row has a constant no larger than the point, which bounds the error."""
    inside = np.ones(len(points), dtype=bool)
    if not rows:
        return inside
    table = np.array([unit_doubles(row, strict=False) for row in rows])
    floats = doubles(points.ravel()).reshape(points.shape) if is_exact(points) else points
    normals, limits, step = table[:, 1:], table[:, :1] + float(tol), _BLOCK_ENTRIES // len(rows) + 1
    for first in range(0, len(points), step):
        block = floats[first : first + step]
        slacks = normals @ block.T
        slacks += limits
        least = slacks.min(axis=0)
        error = 8 * (block.shape[1] + 4) * UNIT * (np.abs(block).sum(axis=1) + float(tol)) + 1e-300
        inside[first : first + step] = least > 0
        for i in np.flatnonzero(~(np.abs(least) > error)).tolist():
            point = primitive([1, *points[first + i].tolist()])
            near = np.flatnonzero(~(slacks[:, i] > error[i])).tolist()
            inside[first + i] = not any(is_beyond(point, rows[j], tol) for j in near)
    return inside


def is_beyond(generator: Vector, row: Vector, tol: Fraction) -> bool:
    """Whether a point, or a direction of length 1, is further than `tol` from the half-space."""
    value = dot(generator, row)
    if value >= 0 or not tol:
        return value < 0
    length = generator[0] ** 2 or dot(generator, generator)
    return value**2 > tol**2 * length * dot(row[1:], row[1:])


def separating_row(conversion: Conversion, generator: Vector) -> Vector | None:
    """For a set given by generators: an inequality of it that this one violates, if any."""
    given = conversion.given
    if not given.rows:
        return conversion.contradiction
    table = table_of(given)
    if given.implies_apex:
        table = np.vstack([table, conversion.unit])
    bounds = [(None if i in given.linearity else 0, None) for i in range(len(table))]
    result = lp.solve([0] * len(table), None, None, table.T, generator, bounds, exact=True)
    y = result.certificate.y_eq
    return None if result.success or y is None else primitive(y)


def outside(inner: Conversion, outer: Conversion, tol: Fraction = Fraction(0)) -> Witness | None:
    """None if the inner set lies in the outer one."""
    if inner.is_empty:
        return None
    if not tol and not (inner.knows("V") or outer.knows("H")):
        first_to_finish(inner.converting(), outer.converting())
    if not tol and not outer.knows("H"):
        each = _program_work(outer) * len(inner.description("V").rows)
        if not first_to_finish(iter([each]), outer.converting()):
            pairs = ((g, separating_row(outer, g)) for g in sorted(generators(inner), reverse=True))
            return next((Witness(g, row) for g, row in pairs if row), None)
    if tol or inner.knows("V"):
        return _first_violation(generators(inner), half_spaces(outer), tol)
    support, own = Support(inner.given), set(half_spaces(inner))
    for row in (row for row in half_spaces(outer) if row not in own):
        if (least := support.least(row)).status == "unbounded" or least.value < 0:
            return Witness(primitive(least.where), row)
    return None


@np.errstate(all="ignore")
def _first_violation(given: list[Vector], rows: list[Vector], tol: Fraction) -> Witness | None:
    points, directions = [g for g in given if g[0]], [g for g in given if not g[0]]
    if empty := next((row for row in rows if row[0] < 0 and not any(row[1:])), None):
        return Witness(points[0], empty)
    rows = [row for row in rows if any(row[1:])]
    table = np.array([[Fraction(x, g[0]) for x in g[1:]] for g in points], dtype=object)
    suspects = [points[i] for i in np.flatnonzero(~_within(rows, table, tol))[:1]] + directions
    return next((Witness(g, row) for g in suspects for row in rows if is_beyond(g, row, tol)), None)
