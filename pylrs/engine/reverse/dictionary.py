"""The root of a search, and the pieces into which the search is cut."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import lcm
from typing import NamedTuple

from pylrs.engine.prepare.cone import Cone
from pylrs.engine.reverse.lattice import Lattice
from pylrs.engine.reverse.layout import UNVISITED
from pylrs.linalg.basis import Vector

TIE_WORK = 25
"""Roughly the nanoseconds for each column and each basic variable that is zero."""


class Job(NamedTuple):
    """A position in the depth-first walk, and how much of the walk from there is to be done.

    The job is the subtrees of the node `cobasis` from `column` on, and then the later subtrees
    of its `depth` nearest ancestors. The lowest `skip` of these levels belong to another job.
    """

    cobasis: tuple[int, ...]
    column: int
    skip: int
    depth: int

    def split(self) -> tuple["Job", "Job"]:
        """The highest level, and the rest. Needs depth > skip."""
        return self._replace(skip=self.depth), self._replace(depth=self.depth - 1)


@dataclass(frozen=True)
class Plan:
    """The first dictionary of a pointed cone's cross-section.

    Variable k is the slack of the cone's row `order[k]`. Variable 0 is the objective, and the
    last n - 1 are the root's cobasis. These n are independent, so setting their sum to 1 cuts a
    polytope out of the cone, with a vertex on each extreme ray.

    A column has an entry for each basic variable (the objective first), for each coordinate,
    and for the constant 1, whose right-hand side is therefore the determinant.
    """

    order: tuple[int, ...]
    columns: tuple[Vector, ...]
    coordinates: int
    volume_scale: int
    """The true determinant of a basis, divided by the one in its dictionary."""

    @classmethod
    def of(cls, cone: Cone, order: Sequence[int] | None = None) -> "Plan":
        order = tuple(order or cone.search_order())
        basic = order[: len(order) - cone.rank + 1]
        root = (order[0], *order[len(basic) :])
        frame = cone.frame.unowned()
        frame.adopt(cone.rows, root)
        frame.axes = [frame.axes[frame.owners.index(i)] for i in root]

        slacks = [frame.values(cone.rows[i]) for i in basic]
        coordinates = list(zip(*frame.axes))
        axes_determinant = frame.scale ** (cone.rank - 1)
        lattice = Lattice(slacks, cone.rank, frame.scale, least=axes_determinant)
        index = lattice.determinant // axes_determinant
        # Only the ratios of the coordinates matter, so they can be scaled into the lattice.
        multiple = lcm(*map(lattice.order, coordinates)) if index > 1 else 1
        forms = [*slacks, *([multiple * x for x in row] for row in coordinates)]
        forms.append([frame.scale] * cone.rank)
        rhs = tuple(form[0] // index for form in forms)
        cobasic = (
            tuple((form[0] - form[j]) // index for form in forms) for j in range(1, len(root))
        )
        return cls(order, (*cobasic, rhs), cone.size, index)

    @property
    def rows(self) -> int:
        """The number of basic variables."""
        return len(self.order) - len(self.columns) + 1

    @property
    def root(self) -> Job:
        return Job(tuple(range(self.rows, len(self.order))), UNVISITED, 0, 0)

    @cached_property
    def node_work(self) -> int:
        """Roughly the nanoseconds that a compiled search spends on one basis."""
        limbs, entries = 1 + self.bits // 64, len(self.columns) * len(self.columns[0])
        return 200 + int(entries * (0.5 if limbs == 1 else 2 + limbs**2))

    @cached_property
    def bits(self) -> int:
        return max(max(max(column), -min(column)) for column in self.columns).bit_length()
