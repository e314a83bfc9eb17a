"""Which generators lie on which facets, and the edges that follow from that."""

from collections.abc import Collection, Sequence

import numpy as np

from pylrs.engine.incremental.ray_table import RayTable
from pylrs.engine.strategy.choice import triangulation
from pylrs.geometry.representation import Representation
from pylrs.linalg.signs import signs, tight_sets
from pylrs.numeric.arrays import Array
from pylrs.numeric.bit_sets import members
from pylrs.numeric.homogeneous import Vector, origin
from pylrs.numeric.rational import primitive


def _zeros(generators: Sequence[Vector], inequalities: Sequence[Vector]) -> Array:
    return np.vstack([block == 0 for block in signs(generators, inequalities)])


def incidence(P: Representation) -> Array:
    return _zeros(P.minimal("V"), P.minimal("H"))


def input_incidence(P: Representation) -> Array:
    """Return the `incidence` with the input's own rows in the place of its minimal ones."""
    rows = [*map(primitive, P.input.rows)]
    return _zeros(rows, P.minimal("H")) if P.input.kind == "V" else _zeros(P.minimal("V"), rows)


def vertices_of_facets(P: Representation) -> Sequence[Collection[int]]:
    """List the vertices on each facet of a full-dimensional polytope, with the facets in any order.

    Quickhull has them at hand, which saves testing every vertex against every facet.
    """
    vertices = P.minimal("V")
    if not (hull := triangulation(P.problem)):
        return [[*members(facet)] for facet in tight_sets(P.minimal("H"), vertices)]
    place = {vertex: k for k, vertex in enumerate(vertices)}
    if P.input.kind == "V":
        places = {i: place[hull.row(i)] for i in hull.irredundant}
        return [[places[i] for i in facet if i in places] for facet in hull.corners]
    on_row: dict[int, list[int]] = {i: [] for i in hull.irredundant}
    for vertex, rows in zip(hull.rays, hull.corners):
        for i in filter(on_row.__contains__, rows):
            on_row[i].append(place[vertex])
    return [*on_row.values()]


def adjacent_pairs(P: Representation) -> Array:
    """Return pairs i < j of generators that span an edge, or a face at infinity."""
    if len(P.minimal("V")) < 2:
        return np.zeros((0, 2), dtype=int)
    tight = tight_sets(P.minimal("V"), [*P.minimal("H"), origin(P.size)])
    rank = P.dim + 1 - len(P.linearity("V"))
    table = RayTable([(1,)] * len(tight), tight, rank, P.limits)  # Only the sets matter.
    pairs = np.array(table.edges(), dtype=int).reshape(-1, 2)
    pairs = pairs[pairs[:, 0] < pairs[:, 1]]
    return np.asarray(pairs[np.lexsort(pairs.T[::-1])])
