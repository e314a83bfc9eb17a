"""Reduce any cone to a pointed one of full dimension, and find a first extreme ray."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from pylrs.linalg.basis import FREE, WIDE, Frame, Vector, echelon
from pylrs.rational import Rational, dot, primitive

if TYPE_CHECKING:
    from pylrs.engine.prepare.screen import Screen

ENTRIES_WORTH_NUMPY = 20_000
PRODUCTS_WORTH_HIGHS = 500_000

Rows = Iterable[Sequence[Rational | float]]


class Cone:
    """{y : inequalities.y >= 0, equations.y = 0}, as the sum of `lines` and a pointed part.

    The pointed part spans `frame`. The rows numbered in `proper` are positive at `interior`;
    they are the first of each set of parallel rows. All others are zero on the whole cone, or
    repeat a proper row.
    """

    def __init__(self, size: int, inequalities: Rows, equations: Rows = ()) -> None:
        self.size = size
        self.rows = [primitive(row) for row in inequalities]
        self._stated = [primitive(row) for row in equations]
        first = {row: i for i, row in reversed(list(enumerate(self.rows)))}
        self.proper = sorted(first.values())

        self.frame = Frame.standard(size).within(self._stated, range(len(self._stated)))
        self.frame.adopt(self.rows, self.proper)
        self.lines = echelon(self.frame.remove({FREE}))
        self.hidden: list[int] = []
        self.interior = self._find_interior()

    def _find_interior(self) -> Vector:
        """Ask for every row to be positive. Rows that refuse together are hidden equations."""
        while True:
            vanishing = {i for i in self.proper if self.vanishes(self.rows[i])}
            self.hidden += sorted(vanishing)
            self.proper = [i for i in self.proper if i not in vanishing]
            if not self.proper:
                return (0,) * self.size
            equations = [*self._stated, *(self.rows[i] for i in self.hidden)]
            if not any(row[0] for row in equations) and all(
                self.rows[i][0] > 0 for i in self.proper
            ):
                return (1,) + (0,) * (self.size - 1)  # as for any set of points
            if self.rank > WIDE // 2 and len(self.proper) * self.rank**2 > PRODUCTS_WORTH_HIGHS:
                return self._find_interior_by_guessing()
            answer = self.frame.satisfy(self.rows, dict.fromkeys(self.proper, 1), self.screen)
            if isinstance(answer, tuple):
                return answer
            self.frame.remove(answer)

    def _find_interior_by_guessing(self) -> Vector:
        from pylrs.engine.prepare.interior import most_positive

        rows = [self.rows[i] for i in self.proper]
        point = most_positive(rows, self._stated, self.frame)
        if hidden := [i for i in self.proper if not dot(self.rows[i], point)]:
            self.hidden += hidden
            self.proper = sorted(set(self.proper) - set(hidden))
            self.frame = self.frame.within(self.rows, hidden)
            self.frame.adopt(self.rows, self.proper)
        return point

    @cached_property
    def screen(self) -> "Screen | None":
        return screen_for(self.rows, ENTRIES_WORTH_NUMPY)

    @cached_property
    def reduced(self) -> dict[int, Vector]:
        """The proper rows in the pointed part's own coordinates, less those that repeat there."""
        rows = [self.rows[i] for i in self.proper]
        if self.rank < self.size:
            rows = [*map(primitive, self.frame.table(rows))]
        first = dict(zip(reversed(rows), reversed(self.proper)))
        return dict(sorted(zip(first.values(), first)))

    def lifted(self, ray: Vector) -> Vector:
        """From the coordinates of `reduced` back to the cone's."""
        return primitive(self.frame.vector(ray)) if self.rank < self.size else ray

    def vanishes(self, row: Vector) -> bool:
        """Whether the row is zero on the pointed part."""
        return not any(dot(row, axis) for axis in self.frame.axes)

    @property
    def rank(self) -> int:
        """The dimension of the pointed part."""
        return len(self.frame.axes)

    @cached_property
    def equations(self) -> list[Vector]:
        """A basis of all equations that hold on the cone, stated or hidden."""
        return echelon(self._stated + [self.rows[i] for i in self.hidden])

    def search_order(self) -> list[int]:
        """The proper rows: first one that is positive on some ray, and last those that fix it."""
        frame, positive = self.frame.copy(), self.proper[0]
        frame.satisfy(self.rows, dict.fromkeys(self.proper, 0) | {positive: 1}, self.screen)
        last = sorted(set(frame.owners) - {positive})
        return [i for i in self.proper if i not in last] + last


def screen_for(rows: list[Vector], least_entries: int) -> "Screen | None":
    """None for so few numbers that importing NumPy would take longer than it saves."""
    if sum(map(len, rows)) <= least_entries:
        return None
    from pylrs.engine.prepare.screen import Screen

    return Screen(rows)
