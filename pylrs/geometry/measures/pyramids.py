"""Volume by pyramid decomposition, with each face measured once (Bruns and Ichim 2021).

A face is the union of the pyramids from one of its vertices over its facets that lack that vertex.
Measuring each face in the first coordinates that determine it keeps every number rational.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpq

from pylrs.engine.incremental.bit_sets import facets_of, members
from pylrs.homogeneous import Vector
from pylrs.linalg.dense import matrix, pivot_columns


class _Face(NamedTuple):
    measure: Any
    """The sum of |det| over a triangulation, on the columns `pivots` of its vertices (1, x)."""
    pivots: tuple[int, ...]
    spanning: tuple[int, ...]
    """Affinely independent vertices."""
    det: Any
    """The |det| of those, as they are given."""


class PyramidDecomposition:
    def __init__(self, vertices: Sequence[Vector]) -> None:
        self._vertices = vertices
        self._known: dict[int, _Face] = {}

    def face(self, vertices: int, rank: int, facets: Sequence[int]) -> _Face:
        """Sets of vertices are bits. Each facet of this face lies in one of `facets`."""
        if vertices not in self._known:
            is_simplex = vertices.bit_count() == rank
            found = (
                self._simplex(vertices) if is_simplex else self._pyramids(vertices, rank, facets)
            )
            self._known[vertices] = found
        return self._known[vertices]

    def _simplex(self, vertices: int) -> _Face:
        spanning = [*members(vertices)]
        pivots = self._pivots(spanning)
        det, denominators = (
            self._det(spanning, pivots),
            math.prod(self._vertices[i][0] for i in spanning),
        )
        return _Face(fmpq(det, denominators), pivots, tuple(spanning), det)

    def _pyramids(self, vertices: int, rank: int, facets: Sequence[int]) -> _Face:
        apex, total = vertices.bit_length() - 1, fmpq(0)
        if len(self._vertices[0]) > rank:
            facets = facets_of(vertices, rank, facets)
        pivots: tuple[int, ...] = ()
        for base in (self.face(x, rank - 1, facets) for x in facets if not x >> apex & 1):
            spanning = (apex, *base.spanning)
            pivots = pivots or self._pivots(spanning)
            det = self._det(spanning, pivots)
            total += base.measure * fmpq(det, base.det)
        return _Face(total / self._vertices[apex][0], pivots, spanning, det)

    def _pivots(self, spanning: Sequence[int]) -> tuple[int, ...]:
        return tuple(pivot_columns(matrix([self._vertices[i] for i in spanning])))

    def _det(self, spanning: Sequence[int], columns: Sequence[int]) -> Any:
        return abs(matrix([[self._vertices[i][j] for j in columns] for i in spanning]).det())
