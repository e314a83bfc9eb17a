"""The boundary of a polytope as simplices, by a pulling triangulation of its facets.

A face is the union of the pyramids from its last vertex over those of its facets that lack it. All
faces use the same order of the vertices, so the simplices of neighbouring facets meet face to face.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache

import numpy as np

from pylrs.engine.incremental.quickhull import Triangulation
from pylrs.engine.strategy.choice import triangulation
from pylrs.errors import InfeasibleError, InputError, NotFullDimensionalError, UnboundedError
from pylrs.geometry.measures.incidence import vertices_of_facets
from pylrs.geometry.representation import Representation
from pylrs.linalg.dense import matrix
from pylrs.numeric.arrays import Array
from pylrs.numeric.bit_sets import facets_of, members
from pylrs.numeric.homogeneous import Vector

MAX_SIMPLICES = 5_000_000


def require_a_polytope(P: Representation) -> None:
    if P.is_empty:
        raise InfeasibleError("the polyhedron is empty")
    if not P.is_bounded:
        raise UnboundedError("the polyhedron is unbounded")


def oriented_simplices(P: Representation) -> Array:
    require_a_polytope(P)
    if P.dim < P.size - 1:
        raise NotFullDimensionalError(
            f"the set has dimension {P.dim} in {P.size - 1}-space; use in_affine_hull() first"
        )
    found = simplices(P)
    if P.dim > 1:
        are_inward = _relative_signs(found) * _sign(found[0], P.minimal("V")) < 0
        found[are_inward, -2:] = found[are_inward, :-3:-1]
    return found


def triangulated(P: Representation) -> Triangulation:
    """Return some triangulation of the boundary: Quickhull's own, if it was made of the points."""
    hull = triangulation(P.problem) if P.input.kind == "V" else None
    return hull or Triangulation(simplices(P), P.minimal("V").__getitem__)


def simplices(P: Representation) -> Array:
    """Triangulate the boundary of a full-dimensional polytope. Rows and their entries ascend."""
    d, facets = P.size - 1, vertices_of_facets(P)
    found = [tuple(facet) for facet in facets if len(facet) == d]
    if len(found) < len(facets):
        found += _pulled(facets, d, MAX_SIMPLICES - len(found))
    table = np.sort(np.array(found, dtype=int), axis=1)
    return np.asarray(table[np.lexsort(table.T[::-1])])


def _pulled(facets: Sequence[Collection[int]], d: int, limit: int) -> list[tuple[int, ...]]:
    """Triangulate the facets that are no simplices. They are counted before any is listed."""
    facets_at = defaultdict(list)
    for k, facet in enumerate(facets):
        for vertex in facet:
            facets_at[vertex].append(k)
    bits = cache(lambda k: sum(1 << vertex for vertex in facets[k]))
    bases: dict[int, list[int]] = {}
    counts: dict[int, int] = {}

    def count(face: int, rank: int, neighbours: Iterable[int]) -> int:
        if face.bit_count() > rank and face not in counts:
            own, apex = facets_of(face, rank, neighbours), 1 << face.bit_length() - 1
            bases[face] = [facet for facet in own if facet < apex]
            counts[face] = within_limit(sum(count(base, rank - 1, own) for base in bases[face]))
        return counts.get(face, 1)

    def within_limit(number: int) -> int:
        if number > limit:
            raise InputError(f"the boundary has more than the limit of {MAX_SIMPLICES:,} simplices")
        return number

    def listed(face: int) -> list[tuple[int, ...]]:
        if face not in bases:
            return [tuple(members(face))]
        apex = (face.bit_length() - 1,)
        return [apex + simplex for base in bases[face] for simplex in listed(base)]

    larger, total = [k for k, facet in enumerate(facets) if len(facet) > d], 0
    for k in larger:
        touching = {other for vertex in facets[k] for other in facets_at[vertex]}
        total = within_limit(total + count(bits(k), d, map(bits, touching)))
    return [simplex for k in larger for simplex in listed(bits(k))]


def _relative_signs(simplices: Array) -> Array:
    """Return 1 for each simplex that is oriented as the first is, and -1 for the others.

    This needs no arithmetic: two neighbours agree if they orient their common ridge oppositely.
    """
    k, d = simplices.shape
    others = np.array([np.delete(np.arange(d), j) for j in range(d)])
    ridges = simplices.astype(np.int32)[:, others].reshape(k * d, d - 1)
    first, second = np.lexsort(ridges.T).reshape(-1, 2).T
    twin = np.empty(k * d, dtype=int)
    twin[first], twin[second] = second, first
    neighbours, places = np.divmod(twin.reshape(k, d), d)
    factors = 2 * ((places + np.arange(d)) % 2) - 1
    signs, frontier = np.zeros(k, dtype=int), np.zeros(1, dtype=int)
    signs[0] = 1
    while len(frontier):
        reached = neighbours[frontier]
        is_new = signs[reached] == 0
        signs[reached[is_new]] = (signs[frontier, None] * factors[frontier])[is_new]
        frontier = np.unique(reached[is_new])
    return signs


def _sign(simplex: Array, vertices: Sequence[Vector]) -> int:
    """Return the sign of det(simplex - x) for an inner point x, or any vertex off its facet."""
    corners = [vertices[i] for i in simplex]
    dets = (matrix([vertex, *corners]).det() for vertex in reversed(vertices))
    return 1 if next(filter(None, dets)) > 0 else -1
