"""A polyhedron's results in doubles."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from pylrs.arrays import Array, frozen, named
from pylrs.geometry.measures.half_spaces import perpendicular_facets
from pylrs.geometry.measures.volume import volume
from pylrs.geometry.representation import Representation
from pylrs.homogeneous import Vector, is_direction, is_point
from pylrs.linalg.orthogonal import orthogonalised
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
        table = self._unit(perpendicular_facets(self._set))
        return frozen(0 - table[:, 1:]), table[:, 0]

    @cached_property
    def equations(self) -> tuple[Array, Array]:
        table = self._unit(orthogonalised(self._set.linearity("H")))
        return table[:, 1:], frozen(0 - table[:, 0])

    @cached_property
    def volume(self) -> float:
        with named("the volume"):
            return float(volume(self._set))

    def _unit(self, rows: Sequence[Vector]) -> Array:
        return self._table([*map(unit_doubles, rows)])

    def _table(self, rows: Sequence[Sequence[float]]) -> Array:
        return frozen(np.array(rows, dtype=float).reshape(-1, self._set.input.columns))
