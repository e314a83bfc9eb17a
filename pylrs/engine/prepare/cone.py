"""Reduce any cone to a pointed one of full dimension, and find a first extreme ray."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from pylrs.engine.prepare.frame import FREE, Frame, Vector, echelon
from pylrs.rational import Rational, dot, primitive

if TYPE_CHECKING:
    from pylrs.engine.prepare.screen import Screen

ENTRIES_WORTH_NUMPY = 20_000

Rows = Iterable[Sequence[Rational]]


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

        self.frame = Frame.standard(size)
        self.frame.adopt(self._stated, range(len(self._stated)))
        self.frame.remove(set(self.frame.owners) - {FREE})
        self.frame.adopt(self.rows, self.proper)
        self.lines = echelon(self.frame.remove({FREE}))
        self.screen = screen_for(self.rows, ENTRIES_WORTH_NUMPY)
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
            answer = self.frame.satisfy(self.rows, dict.fromkeys(self.proper, 1), self.screen)
            if isinstance(answer, tuple):
                return answer
            self.frame.remove(answer)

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
