"""The floating-point filter for many rows at once. It only rules rows out, where that is proved."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from pylrs.linalg.filter import EXACT_BELOW, UNDERFLOW, error_bound, rounded, scaled
from pylrs.numeric.arrays import Array

Integers = Sequence[int]


@dataclass
class RowFilter:
    numbers: Array
    rows: Array
    """Each ends in an extra 1, which records the power of two by which it is scaled."""
    largest: int
    """A bound on the entries before they were scaled."""

    @classmethod
    def of(cls, rows: Sequence[Integers]) -> "RowFilter":
        table = rounded(rows)
        if (size := abs(table).max()) < EXACT_BELOW:
            table = np.column_stack([table, np.ones(len(rows))])
            powers = np.frexp(abs(table).max(axis=1, keepdims=True))[1]
            return cls(np.arange(len(rows)), np.ldexp(table, -powers), max(1, int(size)))
        table = np.array([scaled([*row, 1]) for row in rows])
        return cls(np.arange(len(rows)), table, int(EXACT_BELOW))

    def subset(self, numbers: Sequence[int]) -> "RowFilter":
        chosen = np.array(numbers)
        return RowFilter(chosen, self.rows[chosen], self.largest)

    def maybe_below(self, y: Integers, bound: int, every: bool) -> list[int]:
        """Return the rows that may have row.y < bound.

        Unless `every`, one that surely has is enough.
        """
        low, high = self._intervals(y, -bound)
        worst = high.argmin()
        return self._listed(low < 0 if every or high[worst] >= 0 else [worst])

    def maybe_least(self, direction: Integers, interior: Integers) -> list[int]:
        """Return the rows that may minimise row.direction / row.interior, where the latter is
        positive.
        """
        tops, bottoms = self._intervals(direction), self._intervals(interior)
        if bottoms[0].min() <= UNDERFLOW:
            return self._listed(slice(None))
        ratios = np.array([top / bottom for top in tops for bottom in bottoms])
        least = ratios.max(axis=0).min()
        return self._listed(ratios.min(axis=0) <= least + error_bound(2, abs(least), 0))

    def maybe_outside(self, facets: Iterable[Integers]) -> list[int]:
        """Return all but the rows whose products with these vectors are surely positive."""
        return self._listed(~np.all([self._intervals(facet)[0] > 0 for facet in facets], axis=0))

    def _listed(self, index: Array | slice | list[np.intp]) -> list[int]:
        return list(self.numbers[index].tolist())

    def _intervals(self, y: Integers, constant: int = 0) -> tuple[Array, Array]:
        """Enclose row.y + constant in an interval for each row, up to a positive factor."""
        factors = np.array(scaled([*y, constant]))
        value = self.rows @ factors
        if self.largest * (sum(map(abs, y)) + abs(constant)) < EXACT_BELOW:
            return value, value
        error = error_bound(len(factors), np.abs(self.rows) @ np.abs(factors), 1)
        return value - error, value + error
