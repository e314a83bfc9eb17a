"""The double description method, in whichever of four sorted orders proves cheapest.

The order of the rows decides how many rays there are on the way, and no one order suits every
cone. So the order that has got furthest leads, and each other one gets a share of the leader's work
that depends on how it compares at the same row.
"""

from collections.abc import Iterator

from pylrs.engine.compiled.memory import MemoryBudgetError
from pylrs.engine.incremental.ray_table import RayTable
from pylrs.engine.limits import Limits
from pylrs.engine.prepare.cone import Cone
from pylrs.linalg.basis import Vector
from pylrs.rational import dot

LEAD = 3_000_000
"""The work that the first order does alone, which settles small inputs."""

EVEN_SHARE, TWIN_SHARE = 1 / 4, 1 / 100
TWIN_ROWS = 8
"""An order that held as many rays as another over so many rows probably mirrors it."""

SLICE = 300_000


class _Attempt:
    def __init__(self, cone: Cone, order: list[int], limits: Limits) -> None:
        self._cone, self._order, self._limits = cone, order, limits
        self.table: RayTable | None = None
        self.history: list[tuple[int, int]] = []
        """The work and the number of rays after each row."""
        self.steps = self._run()

    @property
    def work(self) -> int:
        return self.table.work if self.table else 0

    def _run(self) -> Iterator[bool]:
        frame, rows = self._cone.frame.unowned(), self._cone.rows
        frame.adopt(rows, self._order)
        self.table = table = RayTable.of_simplex(frame.axes, self._limits)
        owners, paused = set(frame.owners), 0
        yield True
        for i in (i for i in self._order if i not in owners):
            for _ in table.insert(rows[i]):
                yield True
            self.history.append((table.work, len(table)))
            if table.work > paused + max(SLICE, paused // 50):
                paused = table.work
                yield True

    def share_beside(self, leader: "_Attempt", ahead: list["_Attempt"]) -> float:
        if not (rows := len(self.history)):
            return EVEN_SHARE
        if rows >= TWIN_ROWS and any(self._last_sizes(rows) == x._last_sizes(rows) for x in ahead):
            return TWIN_SHARE
        (work, rays), (its_work, its_rays) = self.history[-1], leader.history[rows - 1]
        return min(2, EVEN_SHARE * its_rays / rays * (its_work / work) ** 3)

    def _last_sizes(self, rows: int) -> list[int]:
        return [rays for _, rays in self.history[rows - TWIN_ROWS : rows]]


class DoubleDescription:
    """Call `advance` until it returns the rays."""

    def __init__(self, cone: Cone, limits: Limits) -> None:
        self._limits, self._rows, self._abandoned = limits, len(cone.proper), 0
        self._attempts = [_Attempt(cone, order, limits) for order in _orders(cone)]

    @property
    def work(self) -> int:
        return self._abandoned + sum(attempt.work for attempt in self._attempts)

    @property
    def _leader(self) -> _Attempt:
        return max(self._attempts, key=lambda attempt: len(attempt.history))

    @property
    def progress(self) -> tuple[int, int]:
        """The rows inserted, and the rays held."""
        leader = self._leader
        return len(leader.history), len(leader.table or ())

    @property
    def is_swelling(self) -> bool:
        inserted, rays = self.progress
        return 3 * inserted < self._rows and rays > 20 * self._rows

    def advance(self) -> Iterator[Vector] | None:
        ranked = sorted(self._attempts, key=lambda attempt: -len(attempt.history))
        leader = chosen = ranked[0]
        for place, rival in enumerate(ranked[1:] if leader.work > LEAD else (), 1):
            if rival.work < rival.share_beside(leader, ranked[:place]) * leader.work:
                chosen = rival
        if table := chosen.table:
            others = (x.table.bytes for x in self._attempts if x.table and x is not chosen)
            table.bytes_elsewhere = sum(others)
        try:
            if next(chosen.steps, False):
                return None
        except MemoryBudgetError:
            self._abandoned += chosen.work
            self._attempts.remove(chosen)
            if not self._attempts:
                raise
            return None
        assert chosen.table is not None
        return map(chosen.table.ray, range(len(chosen.table)))


def _orders(cone: Cone) -> list[list[int]]:
    """Lexicographic from either end, up and down. Points count as themselves, however scaled."""
    keys: dict[int, tuple[float, ...]] = {i: cone.rows[i] for i in cone.proper}
    if max(abs(x) for row in keys.values() for x in (max(row), min(row))) > 2**32:
        heights = {i: dot(cone.rows[i], cone.interior) for i in cone.proper}
        keys = {i: tuple((x << 64) // heights[i] for x in cone.rows[i]) for i in cone.proper}
    forwards = sorted(keys, key=keys.__getitem__)
    backwards = sorted(keys, key=lambda i: keys[i][::-1])
    return [forwards, forwards[::-1], backwards, backwards[::-1]]
