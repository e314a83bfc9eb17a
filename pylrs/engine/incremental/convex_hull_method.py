"""A cone that is known only through linear programs, found by growing a hull inside it.

Each facet of the inner hull is either confirmed, or gives way to a point beyond it. The cost so
follows the size of the result, however many rays lie on the way for the other methods. This is
the primal-dual idea of Bremner, Fukuda and Marzetta, and also the convex hull method of projection.
"""

from collections.abc import Callable, Iterator

from pylrs.engine.incremental.ray_table import RayTable
from pylrs.engine.limits import Limits
from pylrs.engine.prepare.cone import ENTRIES_WORTH_NUMPY, Cone, screen_for
from pylrs.linalg.basis import Frame, Vector
from pylrs.rational import dot, primitive

Oracle = Callable[[Vector], tuple[Vector | None, int]]
"""Gives an element of the cone on which this row is negative, if any, and the work that it took."""

_STALE_AFTER = 20


class GrownHull:
    """Call `advance` until it returns False."""

    def __init__(self, size: int, beyond: Oracle, limits: Limits) -> None:
        self._size, self._oracle, self._limits, self._own_work = size, beyond, limits, 0
        self._table: RayTable | None = None
        self.points: list[Vector] = []
        self.equations: list[Vector] = []
        self.facets: list[Vector] = []
        self._steps = self._run()

    @property
    def work(self) -> int:
        return self._own_work + (self._table.work if self._table else 0)

    def advance(self) -> bool:
        return next(self._steps, False)

    def _beyond(self, row: Vector) -> Vector | None:
        point, work = self._oracle(row)
        self._own_work += work
        if point:
            self.points.append(point)
        return point

    def _run(self) -> Iterator[bool]:
        unknown = Frame.standard(self._size)
        while unknown.axes:  # each is perpendicular to every point and equation so far
            row = primitive(unknown.axes[0])
            point = self._beyond(row) or self._beyond(tuple(-x for x in row))
            self.equations += [] if point else [row]
            unknown = unknown.within([point or row], [0])
            yield True
        if self.points:
            span = Frame.standard(self._size).within(self.equations, range(len(self.equations)))
            span.adopt(self.points, range(len(self.points)))
            self._table = RayTable.of_simplex(span.axes, self._limits)
            yield from self._grow(self._table)

    def _grow(self, table: RayTable) -> Iterator[bool]:
        confirmed: set[Vector] = set()
        while doubted := [f for f in map(table.ray, range(len(table))) if f not in confirmed]:
            self._own_work += 2000 * len(table)
            recent: list[Vector] = []
            for facet in doubted:
                if len(recent) == _STALE_AFTER:
                    break
                self._own_work += 1000 * len(recent)
                if any(dot(facet, point) < 0 for point in recent):
                    continue
                if point := self._beyond(facet):
                    recent.append(point)
                    yield from (True for _ in table.insert(point))
                else:
                    confirmed.add(facet)
                    self.facets.append(facet)
                yield True


class RayOracle:
    """The extreme rays of a cone, in its `reduced` coordinates, by the dual simplex method."""

    def __init__(self, cone: Cone) -> None:
        self._cone = cone
        self._rows: list[Vector] = []

    def _prepare(self) -> None:
        self._rows = list(self._cone.reduced.values())
        self._known, self._frame = set(self._rows), Frame.standard(self._cone.rank)
        self._frame.adopt(self._rows, range(len(self._rows)))
        self._screen = screen_for(self._rows, 10 * ENTRIES_WORTH_NUMPY)
        self._rows.append(())

    def __call__(self, row: Vector) -> tuple[Vector | None, int]:
        if not self._rows:
            self._prepare()
        if row in self._known:
            return None, 2000
        m, rank = len(self._rows) - 1, len(row)
        self._rows[m] = tuple(-x for x in row)
        if self._screen:
            self._screen.replace_last(self._rows[m])
        frame = self._frame.copy()
        answer = frame.satisfy(self._rows, dict.fromkeys(range(m), 0) | {m: 1}, self._screen)
        work = frame.exchanges * ((5 if self._screen else 60) * m * rank + 200 * rank**2)
        return primitive(answer) if isinstance(answer, tuple) else None, work
