"""Reduce any cone to a pointed one of full dimension, and find a first extreme ray."""

from collections.abc import Iterable, Sequence

from pylrs import costs
from pylrs.caching import cached_property
from pylrs.engine.prepare.feasibility import FeasibilityLP
from pylrs.linalg.basis import FREE, BasisInverse, echelon
from pylrs.numeric.homogeneous import Vector, origin
from pylrs.numeric.rational import Rational, dot, primitive

Rows = Iterable[Sequence[Rational | float]]


class Cone:
    """{y : inequalities.y >= 0, equations.y = 0}, as the sum of `lines` and a pointed part.

    The columns of `inverse` span the pointed part. The rows numbered in `implicit` are zero on the
    whole cone, and those in `nonimplicit` are positive at `interior`. Of rows that are equal, only
    the first is in either list.
    """

    def __init__(self, size: int, inequalities: Rows, equations: Rows = ()) -> None:
        self.size = size
        self.rows = [primitive(row) for row in inequalities]
        self._stated = [primitive(row) for row in equations]
        self.lp = FeasibilityLP(self.rows, costs.ENTRIES_WORTH_NUMPY)
        self.nonimplicit = [*_distinct(range(len(self.rows)), self.rows)]
        self.implicit: list[int] = []

        self.inverse = BasisInverse.identity(size).null_space(self._stated)
        self.inverse.complete(self.rows, self.nonimplicit)
        self.lines = echelon(self.inverse.free_columns)
        self.inverse.drop({FREE})
        self.interior = self._find_interior()

    def _find_interior(self) -> Vector:
        """Ask for every row to be positive. Rows that cannot be so together are equations."""
        while True:
            self._mark_implicit([i for i in self.nonimplicit if self.vanishes(self.rows[i])])
            if not self.nonimplicit:
                return (0,) * self.size
            if self._is_interior(origin(self.size)):  # So it is for any set of points.
                return origin(self.size)
            if costs.interior_is_worth_guessing(len(self.nonimplicit), self.rank):
                return self._find_interior_by_guessing()
            point, farkas = self.lp.positive_on_all(self.inverse, self.nonimplicit)
            if point:
                return point
            self.inverse.drop(farkas)

    def _find_interior_by_guessing(self) -> Vector:
        from pylrs.engine.prepare.interior import most_positive

        rows = [self.rows[i] for i in self.nonimplicit]
        point = most_positive(rows, self._stated, self.inverse)
        if zero := [i for i in self.nonimplicit if not dot(self.rows[i], point)]:
            self._mark_implicit(zero)
            self.inverse = self.inverse.null_space([self.rows[i] for i in zero])
            self.inverse.complete(self.rows, self.nonimplicit)
        return point

    def _mark_implicit(self, numbers: list[int]) -> None:
        self.implicit += numbers
        self.nonimplicit = sorted(set(self.nonimplicit).difference(numbers))

    def _is_interior(self, point: Vector) -> bool:
        on_equations = not any(dot(row, point) for row in self.equation_rows)
        return on_equations and all(dot(self.rows[i], point) > 0 for i in self.nonimplicit)

    @cached_property
    def reduced(self) -> dict[int, Vector]:
        """The nonimplicit rows in coordinates of the pointed part, less those that repeat there."""
        return _distinct(
            self.nonimplicit, self.restricted([self.rows[i] for i in self.nonimplicit])
        )

    def restricted(self, rows: list[Vector]) -> list[Vector]:
        """Convert coprime rows to the coordinates of `reduced`."""
        return [*map(primitive, self.inverse.coordinates(rows))] if self.rank < self.size else rows

    def lifted(self, ray: Vector) -> Vector:
        """Convert a ray from the coordinates of `reduced` to those of the cone."""
        return primitive(self.inverse.combination(ray)) if self.rank < self.size else ray

    def vanishes(self, row: Vector) -> bool:
        """Tell whether the row is zero on the pointed part."""
        return not any(dot(row, column) for column in self.inverse.columns)

    @property
    def rank(self) -> int:
        """The dimension of the pointed part."""
        return len(self.inverse.columns)

    @property
    def equation_rows(self) -> list[Vector]:
        """The rows that hold as equations on the cone, whether stated or implicit."""
        return self._stated + [self.rows[i] for i in self.implicit]

    @cached_property
    def equations(self) -> list[Vector]:
        """A basis of `equation_rows`."""
        return echelon(self.equation_rows)

    def search_order(self) -> list[int]:
        """Order the nonimplicit rows for reverse search.

        The first is positive on some ray, and the last ones are those that fix that ray.
        """
        inverse = self.inverse.copy()
        self.lp.positive_on(self.rows[self.nonimplicit[0]], inverse, self.nonimplicit)
        last = sorted(set(inverse.basic_rows).intersection(self.nonimplicit))
        return [i for i in self.nonimplicit if i not in last] + last


def _distinct(numbers: Sequence[int], rows: Sequence[Vector]) -> dict[int, Vector]:
    """Return each distinct row, keyed by the first of its numbers."""
    first = dict(zip(reversed(rows), reversed(numbers)))
    return dict(sorted(zip(first.values(), first)))
