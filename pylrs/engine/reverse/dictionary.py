"""The dictionary at the root of a search."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import lcm

from pylrs import costs
from pylrs.caching import cached_property
from pylrs.engine.prepare.cone import Cone
from pylrs.engine.results import Job
from pylrs.engine.reverse.lattice import Lattice
from pylrs.engine.reverse.layout import UNVISITED
from pylrs.numeric.homogeneous import Vector


@dataclass(frozen=True)
class InitialDictionary:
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
    def of(cls, cone: Cone, order: Sequence[int] | None = None) -> "InitialDictionary":
        order = tuple(order or cone.search_order())
        basic = order[: len(order) - cone.rank + 1]
        root = (order[0], *order[len(basic) :])
        inverse = cone.inverse.freed()
        inverse.complete(cone.rows, root)
        inverse.columns = [*map(inverse.column_of, root)]

        slacks = [inverse.products(cone.rows[i]) for i in basic]
        coordinates = list(zip(*inverse.columns))
        inverse_determinant = inverse.det ** (cone.rank - 1)
        lattice = Lattice(slacks, cone.rank, inverse.det, least=inverse_determinant)
        index = lattice.determinant // inverse_determinant
        # Only the ratios of the coordinates matter, so they can be scaled into the lattice.
        multiple = lcm(*map(lattice.order, coordinates)) if index > 1 else 1
        forms = [*slacks, *([multiple * x for x in row] for row in coordinates)]
        forms.append([inverse.det] * cone.rank)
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

    def work(self, bases: int, ties: int) -> int:
        """Estimate the work of a compiled search that has visited so many bases."""
        each = costs.basis(len(self.columns) * len(self.columns[0]), 1 + self.bits // 64)
        return int(bases * each) + ties * len(self.columns) * costs.TIE

    @cached_property
    def bits(self) -> int:
        return max(max(max(column), -min(column)) for column in self.columns).bit_length()
