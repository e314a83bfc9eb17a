"""An affine map, as a matrix of whole numbers that acts on homogeneous rows."""

from collections.abc import Sequence
from fractions import Fraction

from pylrs.caching import cached_property
from pylrs.linalg.basis import BasisInverse
from pylrs.numeric.homogeneous import Vector
from pylrs.numeric.rational import Rational, clear_denominators, dot, primitive


class Affine:
    def __init__(self, rows: list[Vector]) -> None:
        self.rows, self.size = rows, len(rows[0])
        self._columns = list(zip(*rows))

    @classmethod
    def of(cls, M: Sequence[Sequence[Rational]], t: Sequence[Rational]) -> "Affine":
        """Make the map x -> M x + t."""
        size = len(M[0]) + 1
        lifted = (x for row, shift in zip(M, t) for x in (shift, *row))
        entries = clear_denominators([1, *[0] * (size - 1), *lifted])[0]
        return cls([tuple(entries[k : k + size]) for k in range(0, len(entries), size)])

    @classmethod
    def onto(cls, coordinates: Sequence[int], dimension: int) -> "Affine":
        identity = BasisInverse.identity(1 + dimension).columns
        return cls([identity[0], *(identity[1 + k] for k in coordinates)])

    @classmethod
    def translation(cls, t: Sequence[Rational]) -> "Affine":
        return cls.of(BasisInverse.identity(len(t)).columns, t)

    @property
    def coefficients(self) -> list[list[Fraction]]:
        """The rows (t_i, M_i) of the map x -> M x + t."""
        return [[Fraction(x, self.rows[0][0]) for x in row] for row in self.rows[1:]]

    def forwards(self, generator: Vector) -> Vector:
        return primitive([dot(row, generator) for row in self.rows])

    def backwards(self, inequality: Vector) -> Vector:
        return primitive([dot(column, inequality) for column in self._columns])

    @cached_property
    def _transposed(self) -> BasisInverse:
        return BasisInverse.of(self._columns, len(self.rows))

    @property
    def is_injective(self) -> bool:
        return (
            self.size <= len(self.rows) and len(self.range_equations) == len(self.rows) - self.size
        )

    @property
    def range_equations(self) -> list[Vector]:
        return [*map(primitive, self._transposed.free_columns)]

    @cached_property
    def inverse(self) -> "Affine":
        """Return a left inverse, for a map that is injective."""
        return Affine([*map(self._transposed.column_of, range(self.size))])
