"""Exact elimination on whole numbers, by fraction-free pivoting (Edmonds 1967; Bareiss 1968)."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass

from pylrs import costs
from pylrs.numeric.homogeneous import Vector, negated
from pylrs.numeric.rational import dot, primitive

FREE = -1
"""In the place of a basic row, for a column that has none."""


@dataclass
class BasisInverse:
    """Columns that span a subspace, and are the inverse of some rows there, times `det`.

    The row numbered `basic_rows[j]` has the product `det` with column j, and 0 with every other.
    All entries are minors of the rows brought in so far, which is why the divisions are exact.
    """

    columns: list[Vector]
    basic_rows: list[int]
    det: int = 1
    pivots: int = 0

    @classmethod
    def spanning(cls, columns: Sequence[Vector]) -> "BasisInverse":
        return cls(list(columns), [FREE] * len(columns))

    @classmethod
    def identity(cls, size: int) -> "BasisInverse":
        return cls.spanning([(0,) * j + (1,) + (0,) * (size - j - 1) for j in range(size)])

    @classmethod
    def of(cls, rows: Sequence[Vector], size: int) -> "BasisInverse":
        """Make the inverse for a largest independent set of the rows."""
        inverse = cls.identity(size)
        inverse.complete(rows)
        return inverse

    def copy(self) -> "BasisInverse":
        return BasisInverse(self.columns.copy(), self.basic_rows.copy(), self.det)

    def freed(self) -> "BasisInverse":
        """Return a copy with the same columns, in which no row is basic."""
        return BasisInverse(self.columns.copy(), [FREE] * len(self.columns), self.det)

    @property
    def free_columns(self) -> list[Vector]:
        """The columns that span the subspace on which all basic rows are zero."""
        return [column for column, row in zip(self.columns, self.basic_rows) if row == FREE]

    def column_of(self, row: int) -> Vector:
        return self.columns[self.basic_rows.index(row)]

    def products(self, row: Vector) -> list[int]:
        return [dot(row, column) for column in self.columns]

    def coordinates(self, rows: Sequence[Vector]) -> list[Vector]:
        """Return the `products` of many rows, which are their coordinates on the subspace."""
        is_large = len(rows) * len(self.columns) > costs.ENTRIES_WORTH_NUMPY
        if rows and (is_large or len(self.columns) > costs.COLUMNS_WORTH_FLINT_PRODUCTS):
            from pylrs.linalg.dense import products

            return products(rows, self.columns)
        return [tuple(self.products(row)) for row in rows]

    def combination(self, weights: Sequence[int]) -> Vector:
        return tuple(dot(weights, entries) for entries in zip(*self.columns))

    def pivot(self, j: int, row: int, products: Sequence[int]) -> None:
        """Make the row that has these products basic, in column j."""
        new, old = abs(products[j]), self.det
        kept = self.columns[j] if products[j] > 0 else negated(self.columns[j])
        for k, product in enumerate(products):
            if k != j and (product or new != old):
                pairs = zip(self.columns[k], kept)
                self.columns[k] = tuple([(new * x - product * y) // old for x, y in pairs])
        self.columns[j], self.basic_rows[j], self.det = kept, row, new
        self.pivots += 1

    def complete(self, rows: Sequence[Vector], candidates: Sequence[int] | None = None) -> None:
        """Give each free column, in order, to the first candidate that is not zero on it."""
        candidates = range(len(rows)) if candidates is None else candidates
        free = [j for j, row in enumerate(self.basic_rows) if row == FREE]
        if free and candidates and len(self.columns) > costs.COLUMNS_WORTH_FLINT_PIVOTS:
            from pylrs.linalg.dense import block_pivot

            chosen = [rows[i] for i in candidates]
            self.columns, self.det, places = block_pivot(self.columns, self.det, free, chosen)
            for k, j in places:
                self.basic_rows[j] = candidates[k]
            return
        for j in free:
            row = next((i for i in candidates if dot(rows[i], self.columns[j])), None)
            if row is not None:
                self.pivot(j, row, self.products(rows[row]))

    def drop(self, rows: Container[int]) -> None:
        """Take out these rows' columns, which leaves the subspace on which they are zero."""
        kept = [j for j, row in enumerate(self.basic_rows) if row not in rows]
        self.columns = [self.columns[j] for j in kept]
        self.basic_rows = [self.basic_rows[j] for j in kept]

    def null_space(self, rows: Sequence[Vector]) -> "BasisInverse":
        """Return free columns that span the part of the subspace on which these rows are zero."""
        inverse = self.freed()
        inverse.complete(rows)
        inverse.drop(range(len(rows)))
        return inverse


def echelon(vectors: Sequence[Vector]) -> list[Vector]:
    """Return the one basis of the vectors' span that is in reduced echelon form, in coprime
    numbers.

    Pivots are taken from the last entry backwards, so the homogenising one is a pivot only if it
    must be.
    """
    if not vectors:
        return []
    inverse, size = BasisInverse.spanning(vectors), len(vectors[0])
    inverse.complete(BasisInverse.identity(size).columns, range(size)[::-1])
    return [primitive(inverse.column_of(j)) for j in sorted(set(inverse.basic_rows) - {FREE})]


def echelon_pivot(vector: Vector) -> int:
    """Return the pivot column of a vector of an `echelon` basis: its last nonzero entry."""
    return max(j for j, x in enumerate(vector) if x)


def modulo(vectors: Iterable[Vector], basis: Sequence[Vector]) -> list[Vector]:
    """Return the representatives that are zero at the pivots of an `echelon` basis."""
    reduced = list(vectors)
    for other in basis:
        j = echelon_pivot(other)
        for i, vector in enumerate(reduced):
            if vector[j]:
                reduced[i] = primitive(
                    [other[j] * x - vector[j] * y for x, y in zip(vector, other)]
                )
    return reduced


def independent(rows: dict[int, Vector]) -> set[int]:
    """Select a largest independent set of these numbered rows, and return their numbers."""
    if not rows:
        return set()
    numbers, vectors = list(rows), list(rows.values())
    return {numbers[k] for k in BasisInverse.of(vectors, len(vectors[0])).basic_rows if k != FREE}
