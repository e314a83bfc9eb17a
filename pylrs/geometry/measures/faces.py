"""Faces, from the incidences alone (Kaibel and Pfetsch 2002), and the order around a polygon.

A face is the set of its generators, as bits in the order of `minimal`.
"""

from collections.abc import Iterator, Sequence
from functools import cmp_to_key, reduce
from itertools import groupby, islice
from operator import and_

from pylrs.errors import InputError
from pylrs.geometry.measures.lattice import descent
from pylrs.geometry.representation import Representation, make_description
from pylrs.linalg.dense import matrix, pivot_columns
from pylrs.linalg.signs import tight_sets
from pylrs.numeric.bit_sets import members
from pylrs.numeric.homogeneous import Vector, is_point, origin
from pylrs.progress import progress_bar


def f_vector(P: Representation) -> tuple[int, ...]:
    if P.dim < 1:
        return ()
    generators, points = P.minimal("V"), _points(P)
    levels = _levels(tight_sets(_cone_facets(P), generators), len(generators), _rank(P))
    counts = [sum(bool(face & points) for face in level) for level in levels]
    return (0,) * len(P.linearity("V")) + tuple(counts[:0:-1])


def faces(P: Representation, k: int) -> list[Representation]:
    """List the faces of dimension k, sorted by their generators.

    The face lattice is entered from whichever end is nearer.
    """
    if k == -1:
        return [P.derived(make_description("V", P.size, [], []))]
    if P.is_empty or not len(lines := P.linearity("V")) <= k <= P.dim:
        return []
    generators, facets, rank, depth = P.minimal("V"), _cone_facets(P), _rank(P), P.dim - k
    on_facet, everything = tight_sets(facets, generators), (1 << len(generators)) - 1
    if 2 * depth <= rank:
        found = next(islice(_levels(on_facet, len(generators), rank), depth, None))
    else:
        upwards = _levels(tight_sets(generators, facets), len(facets), rank)
        level = next(islice(upwards, rank - depth, None))
        found = [reduce(and_, map(on_facet.__getitem__, members(x)), everything) for x in level]
    points = _points(P)
    numbers = sorted(sorted(members(face)) for face in found if face & points)
    return [
        P.derived(make_description("V", P.size, (generators[i] for i in x), lines)) for x in numbers
    ]


def _cone_facets(P: Representation) -> list[Vector]:
    """Return the facets of the cone over the set, with one at infinity in case it is unbounded."""
    return [*P.minimal("H"), origin(P.size)]


def _rank(P: Representation) -> int:
    return P.dim + 1 - len(P.linearity("V"))


def _points(P: Representation) -> int:
    """Return the set of the generators that are points. A face without any lies at infinity."""
    return (1 << sum(map(is_point, P.minimal("V")))) - 1


def _levels(facets: list[int], count: int, rank: int) -> Iterator[list[int]]:
    """Yield the faces of a cone by their dimension, from the whole cone down to its rays."""
    with progress_bar("faces", None, "faces") as bar:
        for _, visits in groupby(descent(count, rank, facets), key=lambda visit: visit.rank):
            level = [visit.face for visit in visits]
            bar.update(len(level))
            yield level


def cyclic_order(P: Representation) -> list[int]:
    if P.dim > 2:
        raise InputError(f"only a polygon has an order around it; this set has dimension {P.dim}")
    generators = P.minimal("V")
    return [i for i in around(generators) if is_point(generators[i])]


def around(generators: Sequence[Vector]) -> list[int]:
    """Sort a polygon's generators counterclockwise, and return their indices.

    The sense is that of the first two coordinates in which the polygon is not a segment.

    The order starts from a ray if the last generator is one, so that the vertices stay together.
    """
    if len(generators) < 3:
        return [*range(len(generators))]
    columns = pivot_columns(matrix(generators[:3]))
    flat = [[generator[j] for j in columns] for generator in generators]
    start = 0 if is_point(generators[-1]) else len(generators) - 1

    def clockwise(i: int, j: int) -> int:
        (a, b, c), (p, q, r), (x, y, z) = flat[start], flat[i], flat[j]
        return a * (r * y - q * z) + b * (p * z - r * x) + c * (q * x - p * y)

    return [start, *sorted(set(range(len(flat))) - {start}, key=cmp_to_key(clockwise))]
