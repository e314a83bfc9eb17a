"""Points inside a set."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from pylrs import lp
from pylrs.errors import InfeasibleError, UnboundedError
from pylrs.geometry.representation import Representation
from pylrs.linalg.basis import modulo
from pylrs.linalg.orthogonal import perpendicular
from pylrs.numeric.arrays import Array
from pylrs.numeric.homogeneous import Vector, both_ways, is_direction, is_point
from pylrs.numeric.rational import Rational, dot


class Ball(NamedTuple):
    """A `centre` of shape (d,) and a `radius`, in doubles."""

    centre: Array
    radius: float


def chebyshev_ball(P: Representation, relative: bool) -> Ball:
    """Find a largest ball in the set. The lengths of the normals are rounded, and nothing else.

    A `relative` ball lies in the affine hull, where only the part of a normal along it counts.
    """
    equations = P.linearity("H") if relative else []
    rows = perpendicular(P.one_sided("H"), equations)
    lengths = [Fraction(math.isqrt(dot(a, a) << 128), 2**64) for _, *a in rows]
    rows, lengths = rows + both_ways(equations), lengths + [Fraction(0)] * 2 * len(equations)
    x = _deepest(rows, lengths, P.size - 1, 0 if relative and P.dim == 0 else None, exact=False)
    return Ball(x[:-1], float(x[-1]))


def interior_point(P: Representation) -> Array:
    """Find a point in the relative interior, from the description that was given."""
    if P.is_empty:
        raise InfeasibleError("the polyhedron is empty")
    rows, linearity = P.sides(P.input.kind)
    if P.input.kind == "V":  # Every generator has a positive weight.
        points = [[Fraction(x, t) for x in rest] for t, *rest in filter(is_point, rows)]
        centroid = np.array(points, dtype=object).sum(axis=0) / len(points)
        return np.asarray(sum((np.array(x[1:], object) for x in rows if is_direction(x)), centroid))
    rows = rows + both_ways(linearity)
    are_loose = map(any, modulo(rows, P.linearity("H")))
    lengths = [Fraction(max(map(abs, row[1:])) * loose) for row, loose in zip(rows, are_loose)]
    return _deepest(rows, lengths, P.size - 1, 1, exact=True)[:-1]


def _deepest(
    rows: list[Vector], lengths: list[Fraction], d: int, most: int | None, exact: bool
) -> Array:
    """Find the point, and the greatest t, at which each row has a slack of t times its length."""
    A: list[list[Rational]] = [
        [*(-x for x in row[1:]), length] for row, length in zip(rows, lengths)
    ]
    bounds = [(None, None)] * d + [(0, most)]
    result = lp.solve([0] * d + [-1], A, [b for b, *_ in rows], bounds=bounds, exact=exact)
    if result.status == "infeasible":
        raise InfeasibleError("the polyhedron is empty")
    if result.x is None:
        raise UnboundedError("the polyhedron holds balls of every size")
    return result.x
