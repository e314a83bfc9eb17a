"""The convex hull method: a cone that is known only through linear programs, found from within.

Each facet of an inner hull is either confirmed, or gives way to a point beyond it. So the cost
follows the size of the result, however many rays lie on the way for the other methods. Lassez and
Lassez (1992) project like this, and Bremner, Fukuda and Marzetta (1997) convert.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any

from pylrs import costs
from pylrs.engine.incremental.ray_table import RayTable
from pylrs.engine.limits import Limits
from pylrs.engine.prepare.cone import Cone
from pylrs.engine.steps import Steps, Withdrawal
from pylrs.linalg.basis import BasisInverse
from pylrs.numeric.homogeneous import Vector, negated
from pylrs.numeric.rational import dot, primitive

Oracle = Callable[[Vector], Steps[Vector | None]]
"""Gives an element of the cone on which this row is negative, if there is one."""

Conversion = Callable[[list[Vector]], Steps[list[Vector]]]
"""Gives the facets of the cone that these rays span."""


@dataclass
class InnerHull:
    points: list[Vector] = field(default_factory=list)
    equations: list[Vector] = field(default_factory=list)
    facets: list[Vector] = field(default_factory=list)
    """The facets of the hull that are confirmed."""
    history: list[costs.Stage] = field(default_factory=list)
    """The work done and the number of facets, after each point that was inserted."""


def grow(size: int, beyond: Oracle, limits: Limits) -> Steps[InnerHull]:
    """Find the facets and the equations of a cone, of which only the oracle is known."""
    hull = InnerHull()
    yield from _span(hull, BasisInverse.identity(size), beyond)
    if hull.points:
        simplex = BasisInverse.identity(size).null_space(hull.equations)
        simplex.complete(hull.points)
        yield from _confirm_facets(hull, RayTable.of_simplex(simplex.columns, limits), beyond)
    return hull


def _span(hull: InnerHull, unknown: BasisInverse, beyond: Oracle) -> Steps[None]:
    """Add points or equations, until none of the `unknown` rows is perpendicular to them all."""
    while unknown.columns:
        row = primitive(unknown.columns[0])
        point = (yield from beyond(row)) or (yield from beyond(negated(row)))
        (hull.points if point else hull.equations).append(point or row)
        unknown = unknown.null_space([point or row])


def _confirm_facets(hull: InnerHull, table: RayTable, beyond: Oracle) -> Steps[None]:
    confirmed = set(hull.facets)
    while unconfirmed := [facet for facet in table.rays() if facet not in confirmed]:
        yield costs.READING_A_RAY * len(table)
        recent: list[Vector] = []
        for facet in unconfirmed:
            if len(recent) == costs.POINTS_BETWEEN_READINGS:
                break
            if any(dot(facet, point) < 0 for point in recent):
                continue
            if point := (yield from beyond(facet)):
                recent.append(point)
                hull.points.append(point)
                yield from table.insert(point)
                hull.history.append(costs.Stage(table.work, len(table)))
                yield table.report_work()
            else:
                confirmed.add(facet)
                hull.facets.append(facet)


class ConvexHullMethod:
    """Finds the extreme rays of a cone that has many rows.

    Nearly all are guessed first, since the hull of most of them can have far more facets than that
    of all. `facets_of` converts them. A facet needs no LP if it is a row of the cone, and every
    other one has a ray beyond it.
    """

    def __init__(self, cone: Cone, limits: Limits, most_rays: int, facets_of: Conversion) -> None:
        self._cone, self._limits, self._facets_of = cone, limits, facets_of
        self.most_rays, self.hull, self._guessed = most_rays, InnerHull(), list[Any]()

    @property
    def rays_found(self) -> int:
        return len(self.hull.points or self._guessed)

    def steps(self) -> Steps[Iterator[Vector]]:
        """Return the rays, or withdraw if there are over `most_rays`."""
        from pylrs.engine.prepare.oracle import Oracle
        from pylrs.linalg.signs import tight_sets

        cone, hull = self._cone, self.hull
        oracle, rows = Oracle(cone), set(cone.reduced.values())
        yield costs.conditioning(len(rows), cone.rank)
        hull.points = yield from oracle.likely_rays(self.most_rays, self._guessed)

        def beyond(row: Vector) -> Steps[Vector | None]:
            if cone.restricted([row])[0] in rows:
                return None
            ray = oracle.ray_beyond(row)
            yield oracle.report_work()
            if len(hull.points) > self.most_rays:
                raise Withdrawal("the result is too large for it")
            return ray

        basic_rows = BasisInverse.spanning([cone.rows[i] for i in cone.inverse.basic_rows])
        yield from _span(hull, basic_rows.null_space(hull.points), beyond)
        facets = (yield from self._facets_of(hull.points)) if hull.points else []
        hull.facets = [facet for facet, row in zip(facets, cone.restricted(facets)) if row in rows]
        if len(hull.facets) < len(facets):
            table = RayTable(facets, tight_sets(facets, hull.points), cone.rank, self._limits)
            yield costs.incidence(len(hull.points), len(facets))
            yield from _confirm_facets(hull, table, beyond)
        return iter(hull.points)
