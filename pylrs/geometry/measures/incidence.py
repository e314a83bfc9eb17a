"""Which generators lie on which facets, and the edges that follow from that."""

from collections.abc import Collection, Iterator, Sequence

import numpy as np

from pylrs.engine.incremental.ray_table import RayTable
from pylrs.engine.strategy.choice import triangulation
from pylrs.geometry.representation import Representation
from pylrs.linalg.filter import EXACT_BELOW, as_doubles, error_bound
from pylrs.numeric.arrays import Array, blocks
from pylrs.numeric.bit_sets import members
from pylrs.numeric.homogeneous import Vector, origin
from pylrs.numeric.rational import dot, primitive


def signs(rows: Sequence[Vector], others: Sequence[Vector]) -> Iterator[Array]:
    """Yield the exact signs of all scalar products, for a block of `rows` at a time."""
    if not (rows and others):
        yield np.zeros((len(rows), len(others)), dtype=np.int8)
        return
    left, right, size = as_doubles(rows), as_doubles(others).T, len(rows[0])
    largest = [max(max(max(row), -min(row)) for row in each) for each in (rows, others)]
    largest_double = max(np.abs(left).max(), np.abs(right).max())
    for block in blocks(len(rows), len(others)):
        values = left[block] @ right
        found = np.sign(values).astype(np.int8)
        if size * largest[0] * largest[1] >= EXACT_BELOW:
            error = error_bound(size, np.abs(left[block]) @ np.abs(right), largest_double)
            unsure = np.nonzero(np.abs(values) <= error)
            pairs = zip((unsure[0] + block.start).tolist(), unsure[1].tolist())
            exact = [dot(rows[i], others[j]) for i, j in pairs]
            found[unsure] = np.sign(np.array(exact, dtype=object))
        yield found


def tight_sets(rows: Sequence[Vector], others: Sequence[Vector]) -> list[int]:
    """Return, for each row, the bit set of the others whose product with it is zero."""
    packed = (np.packbits(block == 0, 1, "little") for block in signs(rows, others))
    return [int.from_bytes(row.tobytes(), "little") for block in packed for row in block]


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
