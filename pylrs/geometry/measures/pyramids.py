"""Volume by descending through the faces, each of which is measured once however often it occurs.

A face is the union of the pyramids from one of its vertices over its facets that lack that vertex.
Measuring each face in the first coordinates that determine it keeps every number rational.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpq, fmpz_mat

from pylrs.linalg.basis import Vector
from pylrs.linalg.sparse_lu import pivot_columns


class _Face(NamedTuple):
    measure: Any
    """The sum of |det| over a triangulation, on the columns `pivots` of its vertices (1, x)."""
    pivots: tuple[int, ...]
    spanning: tuple[int, ...]
    """Affinely independent vertices."""
    det: Any
    """The |det| of those, as they are given."""


class Descent:
    def __init__(self, vertices: Sequence[Vector]) -> None:
        self._vertices = vertices
        self._known: dict[int, _Face] = {}

    def face(self, members: int, rank: int, walls: Sequence[int]) -> _Face:
        """Sets of vertices are bits. Each facet of this face is its intersection with some wall."""
        if members not in self._known:
            is_simplex = members.bit_count() == rank
            found = self._simplex(members) if is_simplex else self._pyramids(members, rank, walls)
            self._known[members] = found
        return self._known[members]

    def _simplex(self, members: int) -> _Face:
        corners = []
        while members:
            corners.append(members.bit_length() - 1)
            members ^= 1 << corners[-1]
        pivots = self._pivots(corners)
        det, leads = self._det(corners, pivots), math.prod(self._vertices[i][0] for i in corners)
        return _Face(fmpq(det, leads), pivots, tuple(corners), det)

    def _pyramids(self, members: int, rank: int, walls: Sequence[int]) -> _Face:
        apex, total = members.bit_length() - 1, fmpq(0)
        facets = walls if len(self._vertices[0]) == rank else _maximal(members, rank, walls)
        pivots: tuple[int, ...] = ()
        for base in (self.face(x, rank - 1, facets) for x in facets if not x >> apex & 1):
            spanning = (apex, *base.spanning)
            pivots = pivots or self._pivots(spanning)
            det = self._det(spanning, pivots)
            total += base.measure * fmpq(det, base.det)
        return _Face(total / self._vertices[apex][0], pivots, spanning, det)

    def _pivots(self, corners: Sequence[int]) -> tuple[int, ...]:
        return tuple(pivot_columns(fmpz_mat([list(self._vertices[i]) for i in corners])))

    def _det(self, corners: Sequence[int], columns: Sequence[int]) -> Any:
        return abs(fmpz_mat([[self._vertices[i][j] for j in columns] for i in corners]).det())


def _maximal(members: int, rank: int, walls: Sequence[int]) -> list[int]:
    parts = {part for wall in walls if (part := members & wall).bit_count() >= rank - 1}
    kept: list[int] = []
    for part in sorted(parts - {members}, key=int.bit_count, reverse=True):
        if all(part & larger != part for larger in kept):
            kept.append(part)
    return kept
