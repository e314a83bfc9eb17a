"""Sparse rows in doubles, each of which can also be had exactly."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from pylrs.caching import cached_property
from pylrs.linalg.filter import error_bound, rounded
from pylrs.numeric.arrays import Array
from pylrs.numeric.rational import Rational, clear_denominators, to_fraction


class Row(NamedTuple):
    """The constraint entries . x[columns] <= bound, or =, after multiplication by `scale`."""

    columns: list[int]
    entries: list[int]
    bound: int
    scale: int


class Matrix:
    """The rows (a, b), stored as compressed rows of doubles or of rationals.

    Only the rows that decide a proof are ever converted, so a million rows cost little.
    """

    def __init__(self, width: int, starts: Array, columns: Array, entries: Array, b: Array) -> None:
        self.width, self.starts, self.columns = width, starts, columns
        self._entries, self._b = entries, b
        self._rows: dict[int, Row] = {}

    @classmethod
    def of_dense(cls, A: Array, b: Array) -> "Matrix":
        rows, columns = np.nonzero(A)
        starts = np.searchsorted(rows, np.arange(len(A) + 1))
        return cls(A.shape[1], starts, columns, A[rows, columns], b)

    @classmethod
    def of_rows(cls, width: int, rows: Sequence[dict[int, Any]], b: Sequence[Any]) -> "Matrix":
        columns = np.array([j for row in rows for j in row], dtype=int)
        entries = np.array([x for row in rows for x in row.values()], dtype=object)
        starts = np.cumsum([0, *map(len, rows)])
        return cls(width, starts, columns, entries, np.array(b, dtype=object))

    def above(self, other: "Matrix") -> "Matrix":
        starts = np.concatenate([self.starts, other.starts[1:] + self.starts[-1]])
        pairs = (self.columns, other.columns), (self._entries, other._entries), (self._b, other._b)
        joined = (np.concatenate([x for x in pair if x.size] or pair) for pair in pairs)
        return Matrix(self.width, starts, *joined)

    def with_constant_rows(self, signs: Array) -> "Matrix":
        """Replace each row whose sign is not zero by the row 0 <= sign."""
        if not signs.any():
            return self
        kept = signs[self._row_of_entry] == 0
        starts = np.concatenate([[0], np.cumsum(kept)])[self.starts]
        b = np.where(signs, signs, self._b)
        return Matrix(self.width, starts, self.columns[kept], self._entries[kept], b)

    def __len__(self) -> int:
        return len(self._b)

    def row(self, i: int) -> Row:
        if i not in self._rows:
            span = slice(self.starts[i], self.starts[i + 1])
            (*entries, bound), scale = clear_denominators(
                [*self._entries[span].tolist(), self._b.item(i)]
            )
            self._rows[i] = Row(self.columns[span].tolist(), entries, bound, scale)
        return self._rows[i]

    def dense(self, exact: bool) -> tuple[Array, Array]:
        if not exact:
            A = np.zeros((len(self), self.width))
            A[self._row_of_entry, self.columns] = self.entries
            return A, self.b
        A = np.full((len(self), self.width), Fraction(0), dtype=object)
        A[self._row_of_entry, self.columns] = [*map(to_fraction, self._entries.tolist())]
        return A, np.array([*map(to_fraction, self._b.tolist())], dtype=object)

    @cached_property
    def entries(self) -> Array:
        return rounded(self._entries)

    @cached_property
    def b(self) -> Array:
        return rounded(self._b)

    @cached_property
    def _row_of_entry(self) -> Array:
        return np.repeat(np.arange(len(self)), np.diff(self.starts))

    def row_sums(self, terms: Array) -> Array:
        """Sum the terms of each row, given a term for each entry."""
        return np.bincount(self._row_of_entry, terms, len(self)).astype(float)

    def combination(self, y: Array) -> tuple[Array, Array]:
        """Compute A'y in doubles, and the sum of the sizes of each entry's terms."""
        terms = self.entries * y[self._row_of_entry]
        total, size = (np.bincount(self.columns, t, self.width) for t in (terms, abs(terms)))
        return total, size

    def maybe_tight_or_violated(self, x: Sequence[Rational], weight: int) -> Array:
        """Return the rows for which doubles cannot prove a.x < weight b, the likeliest violation
        first.
        """
        with np.errstate(all="ignore"):
            point = rounded(x)[self.columns]
            terms = self.entries * point
            excess = self.row_sums(terms) - weight * self.b
            size = self.row_sums(abs(terms)) + weight * abs(self.b)
            factors = self.row_sums(abs(self.entries) + abs(point))
            doubtful = np.flatnonzero(~(excess < -error_bound(self.width + 1, size, factors)))
            return np.asarray(doubtful[np.argsort(-excess[doubtful] / size[doubtful])])
