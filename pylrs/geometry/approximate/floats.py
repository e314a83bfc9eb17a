"""A polyhedron's results in doubles."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pylrs import lp
from pylrs.arrays import Array, frozen, named
from pylrs.errors import InfeasibleError, UnboundedError
from pylrs.geometry.measures.volume import volume
from pylrs.geometry.representation import Representation
from pylrs.homogeneous import Vector, is_direction, is_point
from pylrs.rational import point_doubles, unit_doubles


class Floats:
    """The exact results, rounded and in their order. Normals and directions have length 1."""

    def __init__(self, P: Representation) -> None:
        self._set = P

    @cached_property
    def vertices(self) -> Array:
        rows = filter(is_point, self._set.minimal("V"))
        return self._table([*map(point_doubles, rows)])[:, 1:]

    @cached_property
    def rays(self) -> Array:
        return self._unit([*filter(is_direction, self._set.minimal("V"))])[:, 1:]

    @cached_property
    def lines(self) -> Array:
        return self._unit(self._set.linearity("V"))[:, 1:]

    @cached_property
    def inequalities(self) -> tuple[Array, Array]:
        """(A, b) for A x <= b."""
        table = self._unit(self._set.minimal("H"))
        return frozen(0 - table[:, 1:]), table[:, 0]

    @cached_property
    def equations(self) -> tuple[Array, Array]:
        table = self._unit(self._set.linearity("H"))
        return table[:, 1:], frozen(0 - table[:, 0])

    @cached_property
    def volume(self) -> float:
        with named("the volume"):
            return float(volume(self._set))

    def _unit(self, rows: Sequence[Vector]) -> Array:
        return self._table([*map(unit_doubles, rows)])

    def _table(self, rows: Sequence[Sequence[float]]) -> Array:
        return frozen(np.array(rows, dtype=float).reshape(-1, self._set.input.columns))


class Ball(NamedTuple):
    centre: Array
    radius: float


def chebyshev_ball(P: Representation) -> Ball:
    """The lengths of the normals are rounded, and all else is exact."""
    rows, d = P.one_sided("H"), P.size - 1
    lengths = (Fraction(math.isqrt(sum(x * x for x in row[1:]) << 128), 2**64) for row in rows)
    A = [[*(-x for x in row[1:]), length] for row, length in zip(rows, lengths)]
    bounds = [(None, None)] * d + [(0, None)]
    result = lp.solve([0] * d + [-1], A, [b for b, *_ in rows], bounds=bounds)
    if result.status == "infeasible":
        raise InfeasibleError("the polyhedron is empty")
    if result.x is None:
        raise UnboundedError("the polyhedron holds balls of every size")
    return Ball(result.x[:-1], float(result.x[-1]))
