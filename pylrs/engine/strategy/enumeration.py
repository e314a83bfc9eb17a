"""The extreme rays of a cone, by whichever method gets there first.

Reverse search streams its rows, while double description and the grown hull deliver theirs at the
end. They take turns. The dearer a row of the search has been so far, the larger the others' share.
Turns are measured in work counted, never in time, so one worker always gives the same order.
"""

from collections.abc import Callable, Generator, Iterable, Iterator
from functools import cached_property
from itertools import islice

from pylrs.engine.compiled.memory import MemoryBudgetError
from pylrs.engine.incremental.convex_hull_method import GrownHull, RayOracle
from pylrs.engine.incremental.double_description import DoubleDescription
from pylrs.engine.limits import AUTO, REVERSE_SEARCH, Limits
from pylrs.engine.prepare.cone import Cone
from pylrs.engine.results import COUNT, Request, Result, Totals
from pylrs.engine.reverse.dictionary import TIE_WORK, Job, Plan
from pylrs.engine.reverse.scheduler import Scheduler
from pylrs.linalg.basis import Vector
from pylrs.progress import progress_bar
from pylrs.rational import primitive

EVEN_ROW_WORK = 300_000
"""At this work per row, the search and the other methods get equal shares."""

LARGEST_SHARE = 32

HELD_ROWS, HELD_BYTES = 50_000, 2**23
"""Rows are remembered so that no other method repeats them. A cheap search soon forgets."""

WORK_BESIDE_A_CLUSTER = 10**10

_BLOCK = 4096
_SLICE_WORK = 20_000_000


class Delivered:
    """What has gone out already."""

    def __init__(self, request: Request, earlier: Iterable[Result] = ()) -> None:
        self._request, self.totals, self.bytes = request, Totals(), 0
        self._results: list[Result] = []
        for result in earlier:
            self.add(result)

    def add(self, result: Result) -> None:
        self.totals = self.totals.plus(result.totals)
        if result.text or result.records:
            self._results.append(result)
            self.bytes += len(result.text) + sum(50 + 40 * len(ray) for ray in result.records)

    def rest_of(self, rays: Iterable[Vector]) -> Iterator[Result]:
        """Given all the rays, each in coprime numbers."""
        request, remaining = self._request, iter(rays)
        if request.report == COUNT:
            total = Result.of_rays(remaining, request).totals
            yield Result(None, Totals(0, *(a - b for a, b in zip(total[1:], self.totals[1:]))))
            return
        lines = {line for r in self._results for line in r.text.splitlines(keepends=True)}
        records = {primitive(ray) for r in self._results for ray in r.records}
        while block := list(islice(remaining, _BLOCK)):
            result = Result.of_rays((ray for ray in block if ray not in records), request)
            if lines:
                new = (line for line in result.text.splitlines(keepends=True) if line not in lines)
                result = Result.of_text(b"".join(new))
            yield result


class Enumeration:
    """Iterate over this for the results. Some are empty, and only mark that work has been done."""

    def __init__(
        self,
        cone: Cone,
        plan: Callable[[], Plan],
        request: Request,
        limits: Limits,
        jobs: list[Job] | None = None,
        delivered: Delivered | None = None,
    ) -> None:
        self._cone, self._plan, self._request, self._limits = cone, plan, request, limits
        self._jobs, self._delivered = jobs, delivered or Delivered(request)
        self._searched, self._spent = Totals(), 0
        self._rivals = None if limits.method == REVERSE_SEARCH else _Rivals(cone, limits)
        self._is_delivering = self._is_done = False

    @property
    def is_search(self) -> bool:
        """Whether reverse search is the one method left, or the one that has finished."""
        return self._rivals is None

    @property
    def unfinished(self) -> list[Job] | None:
        """Exactly the search that the results so far leave to do. None while there is no such."""
        return None if self._is_delivering else [] if self._is_done else self._search.unfinished

    @property
    def work(self) -> int:
        return self._search_work + (self._rivals.work if self._rivals else 0)

    @cached_property
    def _search(self) -> Scheduler:
        return Scheduler(self._plan(), self._request, self._limits, self._jobs)

    @cached_property
    def _results(self) -> Iterator[Result]:
        return iter(self._search)

    def __iter__(self) -> Iterator[Result]:
        if self._rivals and (rays := (yield from self._race(self._rivals))) is not None:
            self._is_delivering = True
            yield from self._delivered.rest_of(rays)
            self._is_delivering, self._is_done = False, True
            yield Result(None)
            return
        self._rivals, self._delivered, self._search.quota = None, Delivered(self._request), None
        for result in self._results:
            self._note(result)
            yield result

    def _race(self, rivals: "_Rivals") -> Generator[Result, None, Iterator[Vector] | None]:
        forced = self._limits.method != AUTO
        if self._limits.client is not None and not self._looks_degenerate():
            return None
        with progress_bar("double description", len(self._cone.proper), "rows") as bar:
            while forced or not self._should_forget(rivals):
                if forced or self._limits.client or rivals.work <= self._share * self._search_work:
                    inserted = rivals.inserted
                    try:
                        if (rays := rivals.advance()) is not None:
                            return rays
                    except MemoryBudgetError:
                        if forced:
                            raise
                        return None
                    bar.update(rivals.inserted - inserted)
                    yield Result(None)
                elif not (yield from self._search_for_a_while()):
                    return None
        return None

    def _search_for_a_while(self) -> Generator[Result, None, bool]:
        """Returns whether there is more to search."""
        most = _SLICE_WORK * (1 + self._searched.bases) // (self._plan().node_work + self._spent)
        self._search.quota = max(2, min(most, max(5, self._searched.bases // 4)))
        while self._search.quota > 0:
            if (result := next(self._results, None)) is None:
                return False
            self._note(result)
            self._delivered.add(result)
            yield result
        return True

    def _note(self, result: Result) -> None:
        self._searched = self._searched.plus(result.totals)
        self._spent += result.totals.bases * self._plan().node_work
        self._spent += result.ties * self._cone.rank * TIE_WORK

    def _looks_degenerate(self) -> bool:
        """A cluster is for the search, so the others run only if a short local one is dear."""
        probe = Scheduler(self._plan(), self._request._replace(report=COUNT, text=False), Limits(1))
        probe.quota = 300
        for result in probe:
            self._note(result)
            if probe.quota <= 0:
                break
        return bool(probe.unfinished) and self._searched.bases > 20 * (1 + self._searched.rays)

    def _should_forget(self, rivals: "_Rivals") -> bool:
        if self._limits.client is not None:
            return rivals.work > WORK_BESIDE_A_CLUSTER
        held = self._delivered
        many = held.totals.rays > HELD_ROWS or held.bytes > HELD_BYTES
        return (many and self._share < 1) or 8 * held.bytes > self._limits.bytes

    @property
    def _search_work(self) -> int:
        """With that of setting it up: a linear program, which may stall, and the dictionary."""
        m = len(self._cone.proper)
        return m * self._cone.rank * (300 + 60 * self._cone.size + m) + self._spent

    @property
    def _share(self) -> float:
        if not self._searched.bases:
            return 1  # the others first get as much work as it takes to set the search up
        plan, rows = self._plan(), self._searched.rays
        # Long numbers cost the other methods more, since they are then combined in Python.
        even = EVEN_ROW_WORK + (plan.bits > 40) * 30 * self._cone.size * (800 + plan.bits**2 // 100)
        return min(LARGEST_SHARE, (self._spent / (1 + rows) / even) ** 3)


class _Rivals:
    """Double description, and beside it the grown hull if the result could be the smaller side."""

    def __init__(self, cone: Cone, limits: Limits) -> None:
        self._cone, self._limits, self._dropped = cone, limits, 0
        self._main = DoubleDescription(cone, limits)
        hopeful = limits.method == AUTO and len(cone.proper) > 3 * cone.rank
        self._grown = GrownHull(cone.rank, RayOracle(cone), limits) if hopeful else None

    @property
    def work(self) -> int:
        return self._main.work + self._dropped + (self._grown.work if self._grown else 0)

    @property
    def inserted(self) -> int:
        return self._main.progress[0]

    def advance(self) -> Iterator[Vector] | None:
        grown, main = self._grown, self._main
        share = 2 if main.is_swelling else 1 / 20
        if not grown or grown.work + _SLICE_WORK >= share * main.work:
            return main.advance()
        if not grown.advance():
            return map(self._cone.lifted, grown.points)
        if len(grown.points) > 2 * len(self._cone.proper):
            self._dropped, self._grown = grown.work, None
        return None
