"""A polyhedron as a cone of one more dimension, which makes both directions one problem."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from pylrs.engine.limits import AUTO, Limits
from pylrs.engine.prepare.cone import Cone
from pylrs.engine.prepare.redundancy import essential_rows
from pylrs.engine.results import RAYS, Request, Result, as_row
from pylrs.engine.reverse.dictionary import Job, Plan
from pylrs.engine.strategy.enumeration import Delivered, Enumeration
from pylrs.formats.description import Description, Kind
from pylrs.linalg.basis import Vector, modulo
from pylrs.rational import primitive

if TYPE_CHECKING:
    from pylrs.engine.incremental.quickhull import Hull

LEAST_ROWS_FOR_A_HULL = {3: 100, 4: 100, 5: 100, 6: 500, 7: 500, 8: 1000, 9: 1000}
"""By the size of a row. With fewer, a pivot is cheaper than a facet's exact normal."""

QUICK_HULL_SIZE = 4
"""Up to here a hull is no larger than its input, and quicker than any preparation."""

ENTRIES_WORTH_AN_LP = 3_000


class Conversion:
    """The given rows are the inequalities of a cone whose extreme rays are the rows wanted.

    The row (1, 0, ..., 0) is put first where it is implied: as 1 >= 0 among inequalities, and as
    the origin among rays that come without a point.
    """

    def __init__(self, given: Description, limits: Limits | None = None) -> None:
        self.given, self.limits = given, limits or Limits()
        self.kind: Kind = "V" if given.kind == "H" else "H"
        self.unit = (1,) + (0,) * (given.columns - 1)
        self.implied = [self.unit] if given.kind == "H" or given.implies_apex else []
        self._doubles: Any = getattr(given.rows, "table", None)
        self._found: list[Vector] | None = None
        self.is_search = False
        """Whether reverse search has proved to be the method for this input."""

    @cached_property
    def cone(self) -> Cone:
        given = self.given
        rows: Sequence[Any] = given.rows if self._doubles is None else self._doubles.tolist()
        one_sided = [row for i, row in enumerate(rows) if i not in given.linearity]
        return Cone(given.columns, self.implied + one_sided, given.two_sided)

    @cached_property
    def plan(self) -> Plan:
        return Plan.of(self.cone)

    @cached_property
    def hull(self) -> "Hull | None":
        """Of the cone's rows as they came, if that method suits them and they need no preparing."""
        given, first = self.given, len(self.implied)
        at_hand = self._doubles is not None and given.columns <= QUICK_HULL_SIZE + 1
        if given.linearity or not self._suits_a_hull(given.columns, len(given.rows), at_hand):
            return None
        from pylrs.engine.incremental.quickhull import hull_of

        rows: Any = given.rows if self._doubles is None else self._doubles

        def row(i: int) -> Vector:
            if i < first:
                return self.unit
            return primitive(rows[i - first] if self._doubles is None else rows[i - first].tolist())

        return hull_of(self.implied, rows, row, self.limits)

    @cached_property
    def _reduced_hull(self) -> "Hull | None":
        """The same within the cone's own span."""
        if self.cone.rank == self.cone.size or not self._suits_a_hull(
            self.cone.rank, len(self.cone.proper)
        ):
            return None
        from pylrs.engine.incremental.quickhull import hull_of

        rows = list(self.cone.reduced.values())
        return hull_of([], rows, rows.__getitem__, self.limits)

    def _suits_a_hull(self, size: int, rows: int, at_hand: bool = False) -> bool:
        free = self.limits.method == AUTO and self.limits.client is None
        return (
            free
            and size in LEAST_ROWS_FOR_A_HULL
            and rows >= (size if at_hand else LEAST_ROWS_FOR_A_HULL[size])
        )

    @property
    def quick_hull(self) -> "Hull | None":
        """The hull if it costs little now. It proves that there are no equations and no lines."""
        return self.hull if self.given.columns <= QUICK_HULL_SIZE or "hull" in vars(self) else None

    @cached_property
    def is_empty(self) -> bool:
        given = self.given
        if given.kind == "V" or self.quick_hull:
            return not given.rows
        if (
            "cone" in vars(self)
            or self._doubles is None
            or self._doubles.size < ENTRIES_WORTH_AN_LP
        ):
            return self.cone.vanishes(self.unit)
        from pylrs.geometry.measures.optimum import Support

        return Support(given).least([0] * given.columns).status == "infeasible"

    @property
    def contradiction(self) -> Vector:
        """-1 >= 0, the inequality of the empty set."""
        return (-1, *self.unit[1:])

    def two_sided(self, kind: Kind) -> list[Vector]:
        """A basis of the equations, or of the lines."""
        if self.is_empty or self.quick_hull:
            return []
        return self.cone.equations if kind == self.given.kind else self.cone.lines

    @property
    def dim(self) -> int:
        return -1 if self.is_empty else self.given.columns - 1 - len(self.two_sided("H"))

    def request(self, report: int = RAYS, text: bool = False) -> Request:
        return Request(report, facets=self.kind == "H", text=text)

    def _rays_at_once(self) -> Iterable[Vector] | None:
        if self._found is not None:
            return self._found
        if self.hull:
            return self.hull.rays
        if self.is_empty:
            return []
        return map(self.cone.lifted, self._reduced_hull.rays) if self._reduced_hull else None

    def enumeration(
        self, request: Request, jobs: list[Job] | None = None, delivered: Delivered | None = None
    ) -> Iterable[Result]:
        """The rows of the other description that `delivered` lacks. `jobs` is where to search."""
        if (rays := self._rays_at_once()) is not None:
            return (delivered or Delivered(request)).rest_of(rays)
        return Enumeration(self.cone, lambda: self.plan, request, self.limits, jobs, delivered)

    def converting(self, unless_streaming: bool = False) -> Iterator[int]:
        """Find and keep the other description, and yield the work done so far now and then."""
        found, results = list[Vector](), self.enumeration(self.request())
        for result in results:
            found += result.records
            if isinstance(results, Enumeration):
                self.is_search = results.is_search
                if unless_streaming and self.is_search and results.unfinished:
                    return
                yield results.work
        if isinstance(results, Enumeration):
            self.is_search, found = results.is_search, [*map(primitive, found)]
        self._found = found

    def knows(self, kind: Kind) -> bool:
        return kind == self.given.kind or self._found is not None

    @cached_property
    def essential(self) -> list[int]:
        """The rows of the cone that are facets, vertices or extreme rays of the polyhedron."""
        if hull := self.hull if self.given.columns <= QUICK_HULL_SIZE + 2 else self.quick_hull:
            rows = hull.essential
        elif self.is_empty:
            rows = []
        elif self.cone.rank <= QUICK_HULL_SIZE and self._reduced_hull:
            rows = [*map([*self.cone.reduced].__getitem__, self._reduced_hull.essential)]
        else:
            rows = essential_rows(self.cone)
        if self.given.kind == "V":
            return rows
        return [i for i in rows if any(self.canonical_row(i)[1:])]

    def canonical_row(self, i: int) -> Vector:
        hull = self.quick_hull
        return hull.row(i) if hull else modulo(self.cone.rows[i], self.cone.equations)

    def stream(self, kind: Kind) -> Iterator[Vector]:
        """The facets, or the vertices and rays, as they are found."""
        if kind == self.given.kind:
            yield from map(self.canonical_row, self.essential)
        else:
            for result in self.enumeration(self.request()):
                yield from result.records
        if kind == "H" and self.is_empty:
            yield self.contradiction

    def minimal(self, kind: Kind) -> list[Vector]:
        """The same, in coprime numbers and sorted, so that they depend on the set alone."""
        if kind != self.given.kind and self._found is None:
            for _ in self.converting():
                pass
        return self._facets if kind == "H" else self._generators

    def both(self) -> tuple[list[Vector], list[Vector]]:
        """The generators and the facets. Converting first may show which given rows matter."""
        self.minimal(self.kind)
        return self.minimal("V"), self.minimal("H")

    def has_listed(self, kind: Kind) -> bool:
        return ("_facets" if kind == "H" else "_generators") in vars(self)

    @cached_property
    def _generators(self) -> list[Vector]:
        rows = list(self.stream("V"))
        # Distinct fractions with denominators up to D differ by at least 1 / D^2.
        grain = 2 * max((row[0] for row in rows), default=1).bit_length()
        points = sorted(
            (r for r in rows if r[0]), key=lambda r: [(x << grain) // r[0] for x in r[1:]]
        )
        return points + sorted(row for row in rows if not row[0])

    @cached_property
    def _facets(self) -> list[Vector]:
        return sorted(self.stream("H"), key=lambda row: (row[1:], -row[0]), reverse=True)

    def description(self, kind: Kind, minimal: bool = False) -> Description:
        """The one at hand if it is of this kind, and otherwise the minimal one."""
        if kind == self.given.kind and not minimal:
            return self.given
        others, first = self.minimal(kind), self.two_sided(kind)
        rows = [as_row(row, kind == "V") for row in [*first, *others]]
        return Description(kind, self.given.columns, rows, frozenset(range(len(first))))


def first_to_finish(*tasks: Iterator[int]) -> int:
    """Give each task the same work, of which it yields its running total, until one ends."""
    spent: list[int | None] = [0] * len(tasks)
    while None not in spent:
        turn = min(range(len(tasks)), key=lambda k: spent[k] or 0)
        spent[turn] = next(tasks[turn], None)
    return spent.index(None)
