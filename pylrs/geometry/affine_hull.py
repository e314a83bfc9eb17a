"""A flat set in coordinates of its own."""

from fractions import Fraction

from pylrs.errors import InfeasibleError, InputError
from pylrs.formats.description import Kind
from pylrs.geometry.affine import Affine
from pylrs.geometry.representation import Representation, make_description
from pylrs.linalg.basis import echelon_pivot
from pylrs.numeric.homogeneous import Vector
from pylrs.numeric.rational import primitive


def in_affine_hull(P: Representation) -> tuple[Representation, Affine]:
    """Return the set in the first coordinates that determine its points, and the map back."""
    if P.is_empty:
        raise InfeasibleError("the polyhedron is empty")
    if P.dim == 0:
        raise InputError("the set is a single point, and a polyhedron needs at least 1 coordinate")
    # The equations are in echelon form, so each gives its last coordinate from the free ones.
    solving = {echelon_pivot(row): row for row in P.linearity("H")}
    free = [j for j in range(P.size) if j not in solving]
    rows = [
        [Fraction(-solving[i][j], solving[i][i]) if i in solving else int(i == j) for j in free]
        for i in range(1, P.size)
    ]
    embedding = Affine.of([row[1:] for row in rows], [row[0] for row in rows])
    if not solving:
        return P, embedding

    def restricted(kind: Kind, rows: list[Vector]) -> list[Vector]:
        if kind == "V":
            return [primitive([row[j] for j in free]) for row in rows]
        return [*filter(any, map(embedding.backwards, rows))]

    sides = (restricted(P.input.kind, side) for side in P.sides(P.input.kind))
    Q = P.derived(make_description(P.input.kind, len(free), *sides))
    if P.found:
        found = {kind: restricted(kind, rows) for kind, rows in P.found.items()}
        Q.learn(found, [], restricted("V", P.linearity("V")))
    return Q, embedding
