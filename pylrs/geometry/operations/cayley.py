"""The Minkowski sum of two polytopes, by the Cayley trick (Huber, Rambau and Santos).

Put P and Q in parallel planes of one more dimension. Halfway between them, the hull of the two is
the sum. So each facet of the hull that meets both is a facet of the sum, and each edge from P to Q
is a vertex. The hull is grown from the facets of P, by inserting only the vertices of Q.
"""

from collections import defaultdict

from pylrs import costs
from pylrs.engine.incremental.ray_table import RayTable
from pylrs.engine.limits import Limits
from pylrs.engine.steps import Steps, Withdrawal
from pylrs.geometry.representation import Representation, make_description
from pylrs.linalg.signs import tight_sets
from pylrs.numeric.bit_sets import members
from pylrs.numeric.homogeneous import Vector, negated, origin, point_sum
from pylrs.numeric.rational import dot, primitive

# The hull has a homogenising coordinate for each set: (t, x) of P is (0, t, x), and of Q (t, 0, x).


def minkowski_sum(P: Representation, Q: Representation, limits: Limits) -> Steps[Representation]:
    yield from P.converting()
    if P.dim == 0:
        raise Withdrawal("a point has no facets to start from")
    facets, points, others = P.minimal("H"), P.minimal("V"), Q.minimal("V")
    yield costs.incidence(len(points), len(facets))
    hull = _Pyramids(facets, tight_sets(facets, points), P.linearity("H"), len(points))
    raised = [q for q in others if hull.raise_to(_lifted(q))]
    table = RayTable(hull.facets, hull.tight, P.size + 1 - len(hull.equations), limits)
    inserted = [q for q in others if q not in raised]
    for point in inserted:
        yield from table.insert(_lifted(point))
        yield table.report_work()
    yield costs.READING_A_FACET_OF_A_SUM * len(table)

    vertices, of_P = [*points, *raised, *inserted], (1 << len(points)) - 1
    faces: dict[tuple[int, int], int] = defaultdict(lambda: -1)
    facets = []
    for i, row in enumerate(table.rays()):
        tight = table.tight(i)
        if tight & of_P and tight & ~of_P:
            facets.append(_halfway(row))
            for p in members(tight & of_P):
                for q in members(tight & ~of_P):
                    faces[p, q] &= tight
    edges = [pair for pair, face in faces.items() if face.bit_count() == 2]
    sums = [point_sum(vertices[p], vertices[q]) for p, q in edges]
    result = Representation(make_description("V", P.size, sums, []), limits)
    result.learn({"V": sums, "H": facets}, [*map(_halfway, hull.equations)], [])
    return result


def _lifted(point_of_Q: Vector) -> Vector:
    t, *x = point_of_Q
    return t, 0, *x


def _halfway(row: Vector) -> Vector:
    for_Q, for_P, *normal = row
    return for_Q + for_P, *normal


class _Pyramids:
    """The hull of P, and of those vertices of Q that each add a dimension."""

    def __init__(
        self, facets: list[Vector], tight: list[int], equations: list[Vector], points: int
    ) -> None:
        self.facets, self.tight, self._points = [(0, *row) for row in facets], tight, points
        self.equations = [origin(len(self.facets[0])), *((0, *row) for row in equations)]

    def raise_to(self, apex: Vector) -> bool:
        """Extend the hull to a pyramid with this apex, if the apex lies outside its affine hull.

        An equation that the apex violates becomes the base, and all other rows turn to meet the
        apex.
        """
        base = next((row for row in self.equations if dot(row, apex)), None)
        if base is None:
            return False
        self.equations.remove(base)
        base = base if dot(base, apex) > 0 else negated(base)
        height, bit = dot(base, apex), 1 << self._points

        def turned(row: Vector) -> Vector:
            gap = dot(row, apex)
            return primitive([height * x - gap * y for x, y in zip(row, base)])

        self.equations = [*map(turned, self.equations)]
        self.facets = [*map(turned, self.facets), base]
        self.tight = [*(bits | bit for bits in self.tight), bit - 1]
        self._points += 1
        return True
