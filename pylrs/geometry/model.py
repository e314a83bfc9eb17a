"""A polyhedron as a cone of one more dimension, which makes both directions one problem."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

from pylrs.engine.prepare.cone import Cone
from pylrs.engine.prepare.frame import FREE, Frame, Vector
from pylrs.engine.prepare.redundancy import essential_rows
from pylrs.engine.reverse.plan import Job, Plan
from pylrs.engine.reverse.runner import Request, Result
from pylrs.engine.reverse.scheduler import Scheduler, check_workers
from pylrs.formats.description import Description, Kind, Row
from pylrs.rational import primitive


class Conversion:
    """The given rows are the inequalities of a cone whose extreme rays are the rows wanted.

    The row (1, 0, ..., 0) is put first where it is implied: as 1 >= 0 among inequalities, and as
    the origin among rays that come without a point.
    """

    def __init__(self, given: Description, workers: int | None = None, client: Any = None) -> None:
        check_workers(workers)
        self.given, self.workers, self.client = given, workers, client
        self.kind: Kind = "V" if given.kind == "H" else "H"
        self.unit = (1,) + (0,) * (given.columns - 1)
        implied = given.kind == "H" or given.implies_apex
        self._implied: list[Row] = [self.unit] if implied else []

    @cached_property
    def cone(self) -> Cone:
        return Cone(self.given.columns, self._implied + self.given.one_sided, self.given.two_sided)

    @cached_property
    def plan(self) -> Plan:
        return Plan.of(self.cone)

    @property
    def is_empty(self) -> bool:
        return self.cone.vanishes(self.unit) if self.given.kind == "H" else not self.given.rows

    @property
    def contradiction(self) -> Vector:
        """-1 >= 0, the inequality of the empty set."""
        return (-1, *self.unit[1:])

    @property
    def equations(self) -> list[Vector]:
        if self.is_empty:
            return []
        return self.cone.equations if self.given.kind == "H" else self.cone.lines

    @property
    def lines(self) -> list[Vector]:
        if self.is_empty:
            return []
        return self.cone.lines if self.given.kind == "H" else self.cone.equations

    @property
    def dim(self) -> int:
        return -1 if self.is_empty else self.given.columns - 1 - len(self.equations)

    def request(self, report: int, text: bool = False) -> Request:
        return Request(report, facets=self.kind == "H", text=text)

    def search(self, request: Request, jobs: Iterable[Job] | None = None) -> Scheduler:
        """The polyhedron must not be empty."""
        return Scheduler(self.plan, request, self.workers, self.client, jobs)

    def results(self, request: Request) -> Iterator[Result]:
        return iter(()) if self.is_empty else iter(self.search(request))

    @cached_property
    def essential(self) -> list[int]:
        """The rows of the cone that are facets, vertices or extreme rays of the polyhedron."""
        if self.is_empty:
            return []
        return [i for i in essential_rows(self.cone) if i > 0 or self.given.kind == "V"]

    def without_redundancy(self) -> Description:
        """The given rows that matter, in their order. Hidden equations and lines are marked so."""
        given = self.given
        droppable = given.options.redund or frozenset(range(len(given.rows)))
        fixed = [i for i in range(len(given.rows)) if i not in droppable]
        if self.is_empty:
            rows = [*(given.rows[i] for i in fixed), *[self.contradiction] * (given.kind == "H")]
            return replace(given, rows=rows, linearity=frozenset())

        # Of equivalent rows the first survives, so those that must stay go first.
        numbers = [i for i in [*fixed, *sorted(droppable)] if i not in given.linearity]
        ordered = [given.rows[i] for i in numbers] + given.two_sided
        linearity = frozenset(range(len(numbers), len(ordered)))
        twin = Conversion(replace(given, rows=ordered, linearity=linearity))
        origin = -1
        number = [origin] * len(self._implied) + numbers
        candidates = sorted(given.linearity) + [number[i] for i in twin.cone.hidden]
        two_sided = _independent(given.rows, candidates) | (given.linearity - droppable)
        kept = sorted({*fixed, *two_sided, *(number[i] for i in twin.essential)})
        return replace(
            given,
            rows=[self.unit if i == origin else given.rows[i] for i in kept],
            linearity=frozenset(position for position, i in enumerate(kept) if i in two_sided),
        )


def _independent(rows: list[Row], candidates: list[int]) -> set[int]:
    if not candidates:
        return set()
    frame = Frame.standard(len(rows[0]))
    frame.adopt([primitive(rows[i]) for i in candidates], range(len(candidates)))
    return {candidates[owner] for owner in frame.owners if owner != FREE}
