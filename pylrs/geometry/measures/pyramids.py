"""Volume and centroid by pyramid decomposition, with each face measured once.

A face is the union of the pyramids from one of its vertices over its facets that lack that vertex.
Measuring each face in the first coordinates that determine it keeps every number rational.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mat

from pylrs import costs
from pylrs.engine.steps import Steps
from pylrs.geometry.representation import Representation
from pylrs.linalg.dense import matrix, pivot_columns
from pylrs.linalg.signs import tight_sets
from pylrs.numeric.bit_sets import facets_of, members
from pylrs.numeric.homogeneous import Vector
from pylrs.numeric.rational import balanced_sum


class _Face(NamedTuple):
    measure: Any
    """The sum of |det| over a triangulation, on the columns `pivots` of its vertices (1, x)."""
    pivots: tuple[int, ...]
    spanning: tuple[int, ...]
    """Affinely independent vertices."""
    det: Any
    """The |det| of those, as they are given."""
    centre: Any
    """The row (1, centroid), if centres are wanted."""


def decomposed(P: Representation, with_centres: bool = False) -> Steps[_Face]:
    """Measure a full-dimensional polytope."""
    vertices = P.minimal("V")
    facets = tight_sets(P.minimal("H"), vertices)
    return _Decomposition(vertices, with_centres).face(2 ** len(vertices) - 1, P.size, facets)


class _Decomposition:
    def __init__(self, vertices: Sequence[Vector], with_centres: bool) -> None:
        self._vertices = vertices
        self._points = [fmpq_mat([[*x]]) / x[0] for x in vertices if with_centres]
        self._known: dict[int, _Face] = {}

    def face(self, vertices: int, rank: int, facets: Sequence[int]) -> Steps[_Face]:
        """Measure a face, given as a bit set. Each of its facets lies in one of `facets`."""
        if vertices not in self._known:
            if vertices.bit_count() == rank:
                self._known[vertices] = self._simplex(vertices)
                yield costs.measuring_a_face(2, rank)
            else:
                self._known[vertices] = yield from self._pyramids(vertices, rank, facets)
        return self._known[vertices]

    def _simplex(self, vertices: int) -> _Face:
        spanning = [*members(vertices)]
        pivots = self._pivots(spanning)
        det, denominators = (
            self._det(spanning, pivots),
            math.prod(self._vertices[i][0] for i in spanning),
        )
        centre = self._points and balanced_sum(self._points[i] for i in spanning) / len(spanning)
        return _Face(fmpq(det, denominators), pivots, tuple(spanning), det, centre)

    def _pyramids(self, vertices: int, rank: int, facets: Sequence[int]) -> Steps[_Face]:
        apex, measures, centres = vertices.bit_length() - 1, [], []
        if len(self._vertices[0]) > rank:
            neighbours, facets = len(facets), facets_of(vertices, rank, facets)
            yield costs.finding_facets(neighbours, len(facets), len(self._vertices))
        pivots: tuple[int, ...] = ()
        opposite = [facet for facet in facets if not facet >> apex & 1]
        yield costs.measuring_a_face(1 + len(opposite), rank)
        for facet in opposite:
            base = yield from self.face(facet, rank - 1, facets)
            spanning = (apex, *base.spanning)
            pivots = pivots or self._pivots(spanning)
            det = self._det(spanning, pivots)
            measures.append(base.measure * fmpq(det, base.det))
            centres.append(base.centre)
        total, centre = balanced_sum(measures), None
        if self._points:  # A pyramid's centroid lies between its apex and that of its base.
            of_bases = balanced_sum(x * weight for x, weight in zip(centres, measures)) / total
            centre = (self._points[apex] + of_bases * (rank - 1)) / rank
        return _Face(total / self._vertices[apex][0], pivots, spanning, det, centre)

    def _pivots(self, spanning: Sequence[int]) -> tuple[int, ...]:
        return tuple(pivot_columns(matrix([self._vertices[i] for i in spanning])))

    def _det(self, spanning: Sequence[int], columns: Sequence[int]) -> Any:
        return abs(matrix([[self._vertices[i][j] for j in columns] for i in spanning]).det())
