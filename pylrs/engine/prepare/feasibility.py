"""Feasibility programs on the rows of a cone, by the dual simplex method (Lemke 1954)."""

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from pylrs import costs
from pylrs.caching import cached_property
from pylrs.linalg.basis import BasisInverse
from pylrs.numeric.homogeneous import Vector
from pylrs.numeric.rational import dot

if TYPE_CHECKING:
    from pylrs.engine.prepare.row_filter import RowFilter


class Solution(NamedTuple):
    point: Vector | None
    """Up to a positive factor."""
    farkas: set[int]
    """If there is no point: rows of which a positive combination is 0, or minus the target."""


class FeasibilityLP:
    """Exact feasibility LPs over one list of rows.

    Each starts from an inverse in which only its own rows are basic, and pivots that.
    """

    def __init__(self, rows: Sequence[Vector], entries_worth_a_filter: int) -> None:
        self.rows = rows
        self.has_filter = sum(map(len, rows)) > entries_worth_a_filter

    @cached_property
    def filter(self) -> "RowFilter":
        from pylrs.engine.prepare.row_filter import RowFilter

        return RowFilter.of(self.rows)

    def positive_on_all(self, inverse: BasisInverse, numbers: Sequence[int]) -> Solution:
        """Find a point at which each of these rows is positive."""
        return self._solve(inverse, numbers, 1, None)

    def positive_on(
        self, target: Vector, inverse: BasisInverse, numbers: Sequence[int]
    ) -> Solution:
        """Find an extreme ray of these rows' cone at which `target` is positive.

        In the inverse, the target goes by the number after that of the last row.
        """
        return self._solve(inverse, numbers, 0, target)

    def _solve(
        self, inverse: BasisInverse, numbers: Sequence[int], rhs: int, target: Vector | None
    ) -> Solution:
        """Find y with row.y >= rhs for the rows that are numbered, and target.y >= 1."""
        size, last, rows = len(self.rows[0]), len(self.rows), self.rows
        objective = _total([rows[i] for i in inverse.basic_rows], size)  # It is dual feasible.
        is_filtered = self.has_filter and len(numbers) > costs.ROWS_WORTH_A_FILTER
        chosen, stalled = self.filter.subset(numbers) if is_filtered else None, False
        while True:
            basic = zip(inverse.columns, inverse.basic_rows)
            y = _total([column for column, i in basic if rhs or i == last], size)
            bound = rhs * inverse.det
            suspects = chosen.maybe_below(y, bound, every=stalled) if chosen else numbers
            slacks = [(dot(rows[i], y) - bound, i) for i in suspects]
            slacks += [(dot(target, y) - inverse.det, last)] if target else []
            if not (violated := [(slack, i) for slack, i in slacks if slack < 0]):
                return Solution(y, set())
            # A cycle would consist of stalled steps, and Bland's rule allows no cycle.
            entering = min(i for _, i in violated) if stalled else min(violated)[1]
            products = inverse.products(target if target and entering == last else rows[entering])
            ratios = [
                (Fraction(dot(objective, inverse.columns[j]), x), inverse.basic_rows[j], j)
                for j, x in enumerate(products)
                if x > 0
            ]
            if not ratios:
                involved = (i for i, x in zip(inverse.basic_rows, products) if x)
                return Solution(None, {entering, *involved} - {last})
            ratio, _, j = min(ratios)
            stalled = ratio == 0
            inverse.pivot(j, entering, products)


def _total(vectors: Sequence[Vector], size: int) -> Vector:
    return tuple(map(sum, zip(*vectors))) if vectors else (0,) * size
